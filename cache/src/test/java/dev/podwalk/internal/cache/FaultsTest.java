package dev.podwalk.internal.cache;

import static dev.podwalk.internal.cache.Documents.POD;
import static dev.podwalk.internal.cache.Documents.crawl;
import static dev.podwalk.internal.cache.Documents.get;
import static dev.podwalk.internal.cache.Documents.named;
import static dev.podwalk.internal.cache.Documents.names;
import static dev.podwalk.internal.cache.Documents.numbered;
import static dev.podwalk.internal.cache.Documents.triples;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.Shelf;
import dev.podwalk.internal.web.fetch.StoredResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FaultsTest {
  private static final int DOCUMENTS = 300;

  private final Path folder;

  FaultsTest(@TempDir Path folder) {
    this.folder = folder;
  }

  private DiskCache open() {
    return DiskCache.open(folder, DiskCache.DEFAULT_LIMIT);
  }

  private Path crawledFile() {
    try (DiskCache cache = open()) {
      crawl(cache.shelf(null), DOCUMENTS);
    }
    return new Folder(folder).file(1);
  }

  @Test
  void aChangedByteInADocumentLeavesItUnindexed() throws IOException {
    Path file = crawledFile();
    Files.writeString(
        file, Files.readString(file, ISO_8859_1).replace("words words", "words wordz"), ISO_8859_1);
    try (DiskCache cache = open()) {
      Shelf shelf = cache.shelf(null);
      assertThat(get(shelf, POD + 7)).isNull();
      assertThat(shelf.unindexed(shelf.crawled())).containsExactly(POD + 7);
      assertThat(shelf.warnings()).singleElement().asString().contains("damaged copy");
    }
  }

  @Test
  void aDamagedOrMissingSegmentIsRebuiltFromTheDocuments() throws IOException {
    crawledFile();
    for (int fault = 0; fault < 6; fault++) {
      Path file =
          Folder.list(folder, Folder.INDEX_PREFIX).stream().sorted().toList().get(fault % 2);
      byte[] bytes = Files.readAllBytes(file);
      bytes[bytes.length / 2] ^= 1;
      switch (fault / 2) {
        case 0 -> Files.write(file, bytes);
        case 1 -> Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
        default -> Files.delete(file);
      }
      try (DiskCache cache = open()) {
        Shelf shelf = cache.shelf(null);
        assertThat(names(shelf.quads())).hasSize(DOCUMENTS).contains(POD + "7 7");
        assertThat(shelf.quads().newer()).isEmpty();
        assertThat(shelf.crawled().covers(POD)).isTrue();
      }
    }
  }

  @Test
  void aRebuildLeavesADamagedDocumentUnindexed() throws IOException, SQLException {
    try (var sql = new Sql(crawledFile())) {
      sql.update(
          "UPDATE bodies SET body = x'0102030405' WHERE id = (SELECT id FROM entries WHERE url = ?)",
          POD + 7);
    }
    Files.delete(Folder.list(folder, Folder.INDEX_PREFIX).get(0));
    try (DiskCache cache = open()) {
      Shelf shelf = cache.shelf(null);
      assertThat(names(shelf.quads())).hasSize(DOCUMENTS - 1);
      assertThat(shelf.unindexed(shelf.crawled())).containsExactly(POD + 7);
      assertThat(shelf.warnings()).singleElement().asString().contains("damaged copy");
    }
  }

  @Test
  void aLostRemovalIsNoticedAndGivesNoOldRow() throws SQLException {
    Path file = crawledFile();
    try (DiskCache cache = open()) {
      cache.shelf(null).put(Shelf.DOCUMENT, Documents.of(POD + 7, "<#it> :name 'new' ."));
    }
    try (var sql = new Sql(file)) {
      sql.update("DELETE FROM removals");
    }
    try (DiskCache cache = open()) {
      assertThat(names(cache.shelf(null).quads()))
          .contains(POD + "7 new")
          .doesNotContain(POD + "7 7");
    }
  }

  @Test
  void whereNoSegmentCanBeWrittenTheDocumentsAreGivenAsNewer() throws IOException {
    crawledFile();
    Files.delete(Folder.list(folder, Folder.INDEX_PREFIX).get(0));
    // A folder in the place of the lease makes each merge fail.
    Files.delete(folder.resolve("podwalk-lease.lock"));
    Files.createDirectory(folder.resolve("podwalk-lease.lock"));
    try (DiskCache cache = open()) {
      Shelf shelf = cache.shelf(null);
      assertThat(shelf.quads().newer()).hasSize(DOCUMENTS);
      shelf.put(Shelf.DOCUMENT, Documents.of(POD + 7, "<#it> :name 'new' ."));
      assertThat(names(shelf.quads())).hasSize(DOCUMENTS).contains(POD + "7 new");
      assertThat(shelf.warnings()).singleElement().asString().contains("could not write its index");
    }
  }

  @Test
  void whatAKilledMergeHasLeftIsDeleted() throws IOException {
    crawledFile();
    List<Path> sound = Folder.list(folder, "");
    Files.writeString(folder.resolve(Folder.INDEX_PREFIX + "0-0"), "never listed");
    Files.writeString(new Folder(folder).emptyWorkFolder().resolve("half"), "written");
    open().close();
    assertThat(Folder.list(folder, "")).containsExactlyInAnyOrderElementsOf(sound);
  }

  @Test
  void aBodyInTheRowOfAnotherUrlIsNotBelieved() throws SQLException {
    try (var sql = new Sql(crawledFile())) {
      sql.update("UPDATE entries SET url = ? WHERE url = ?", POD + "other", POD + 7);
    }
    try (DiskCache cache = open()) {
      assertThat(get(cache.shelf(null), POD + "other")).isNull();
    }
  }

  @Test
  void aRuinedPageOrACutFileGivesNoWrongDocumentAndNoFalseCoverage() throws IOException {
    byte[] sound = Files.readAllBytes(crawledFile());
    var random = new Random(1);
    for (int page = 0; page < sound.length / 4096; page++) {
      byte[] damaged = Arrays.copyOf(sound, page % 10 == 9 ? page * 4096 : sound.length);
      for (int i = page * 4096; i < Math.min(damaged.length, (page + 1) * 4096); i++) {
        damaged[i] = (byte) (page % 2 == 0 ? random.nextInt() : 0);
      }
      Path copy = folder.resolve("page" + page);
      Files.write(new Folder(copy).file(1), damaged);
      try (DiskCache cache = DiskCache.open(copy, DiskCache.DEFAULT_LIMIT)) {
        checkAll(cache.shelf(null));
        cache.clear("");
        crawl(cache.shelf(null), 1);
      }
    }
  }

  private static void checkAll(Shelf shelf) {
    try {
      boolean covered = shelf.crawled().covers(POD);
      List<String> names = names(shelf.quads());
      List<String> unindexed = shelf.unindexed(shelf.crawled());
      for (int n = 0; n < DOCUMENTS; n += 7) {
        assertThat(!covered || names.contains(POD + n + " " + n) || unindexed.contains(POD + n))
            .as("document %d is found", n)
            .isTrue();
        StoredResponse stored = get(shelf, POD + n);
        if (stored != null) {
          assertThat(triples(stored)).isEqualTo(triples(numbered(n)));
        }
      }
    } catch (PodwalkException e) {
      assertThat(e).hasMessageContaining("is damaged");
    }
  }

  @Test
  void aFullDiskIsAWarningAndEndsTheCrawlButNotTheCache() {
    try (DiskCache cache = open()) {
      var shelf = (SqliteShelf) cache.shelf(null);
      shelf.beginCrawl(POD);
      shelf.put(Shelf.DOCUMENT, numbered(0));
      // Beyond this limit, SQLite fails as it does on a full disk.
      requireNonNull(shelf.store)
          .writes
          .commit(transaction -> transaction.sql.number("PRAGMA max_page_count=40"));
      for (int n = 1; n < DOCUMENTS; n++) {
        shelf.put(Shelf.DOCUMENT, numbered(n));
      }
      assertThat(shelf.finishCrawl(List.of(POD))).containsExactly(POD);
      assertThat(shelf.warnings())
          .singleElement()
          .asString()
          .contains("could not be written", "full");
      assertThat(triples(get(shelf, POD + 0))).isEqualTo(triples(numbered(0)));
      crawl(cache.shelf(null), DOCUMENTS);
    }
  }

  @Test
  void severalCachesMakeAndFillOneFolderAtOnce() {
    List<CompletableFuture<List<String>>> writers =
        IntStream.range(0, 4)
            .mapToObj(
                writer ->
                    CompletableFuture.supplyAsync(
                        () -> {
                          try (DiskCache cache = open()) {
                            Shelf shelf = cache.shelf(null);
                            for (int n = 0; n < 50; n++) {
                              shelf.put(Shelf.DOCUMENT, numbered(n + 10 * writer));
                              assertThat(named(shelf, n + 10 * writer)).hasSize(1);
                            }
                            return shelf.warnings();
                          }
                        },
                        task -> new Thread(task).start()))
            .toList();
    assertThat(writers).allSatisfy(writer -> assertThat(writer.join()).isEmpty());
    try (DiskCache cache = open()) {
      assertThat(names(cache.shelf(null).quads())).hasSize(80);
    }
  }
}
