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
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.fetch.UserCache;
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
      crawl(cache.userCache(null), DOCUMENTS);
    }
    return new Folder(folder).file(1);
  }

  @Test
  void aChangedByteInADocumentLeavesItUnindexed() throws IOException {
    Path file = crawledFile();
    Files.writeString(
        file, Files.readString(file, ISO_8859_1).replace("words words", "words wordz"), ISO_8859_1);
    try (DiskCache cache = open()) {
      UserCache userCache = cache.userCache(null);
      assertThat(get(userCache, POD + 7)).isNull();
      assertThat(userCache.unindexed(userCache.crawled())).containsExactly(POD + 7);
      assertThat(userCache.warnings()).singleElement().asString().contains("damaged copy");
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
        UserCache userCache = cache.userCache(null);
        assertThat(names(userCache.quads())).hasSize(DOCUMENTS).contains(POD + "7 7");
        assertThat(userCache.quads().newer()).isEmpty();
        assertThat(userCache.crawled().covers(POD)).isTrue();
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
      UserCache userCache = cache.userCache(null);
      assertThat(names(userCache.quads())).hasSize(DOCUMENTS - 1);
      assertThat(userCache.unindexed(userCache.crawled())).containsExactly(POD + 7);
      assertThat(userCache.warnings()).singleElement().asString().contains("damaged copy");
    }
  }

  @Test
  void aLostRemovalIsNoticedAndGivesNoOldRow() throws SQLException {
    Path file = crawledFile();
    try (DiskCache cache = open()) {
      cache.userCache(null).put(UserCache.DOCUMENT, Documents.of(POD + 7, "<#it> :name 'new' ."));
    }
    try (var sql = new Sql(file)) {
      sql.update("DELETE FROM removals");
    }
    try (DiskCache cache = open()) {
      assertThat(names(cache.userCache(null).quads()))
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
      UserCache userCache = cache.userCache(null);
      assertThat(userCache.quads().newer()).hasSize(DOCUMENTS);
      userCache.put(UserCache.DOCUMENT, Documents.of(POD + 7, "<#it> :name 'new' ."));
      assertThat(names(userCache.quads())).hasSize(DOCUMENTS).contains(POD + "7 new");
      assertThat(userCache.warnings())
          .singleElement()
          .asString()
          .contains("could not write its index");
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
      assertThat(get(cache.userCache(null), POD + "other")).isNull();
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
        checkAll(cache.userCache(null));
        cache.clear("");
        crawl(cache.userCache(null), 1);
      }
    }
  }

  private static void checkAll(UserCache userCache) {
    try {
      boolean covered = userCache.crawled().covers(POD);
      List<String> names = names(userCache.quads());
      List<String> unindexed = userCache.unindexed(userCache.crawled());
      for (int n = 0; n < DOCUMENTS; n += 7) {
        assertThat(!covered || names.contains(POD + n + " " + n) || unindexed.contains(POD + n))
            .as("document %d is found", n)
            .isTrue();
        StoredResponse stored = get(userCache, POD + n);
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
      var userCache = (SqliteUserCache) cache.userCache(null);
      userCache.beginCrawl(POD);
      userCache.put(UserCache.DOCUMENT, numbered(0));
      // Beyond this limit, SQLite fails as it does on a full disk.
      requireNonNull(userCache.opened)
          .writes
          .commit(transaction -> transaction.sql.number("PRAGMA max_page_count=40"));
      for (int n = 1; n < DOCUMENTS; n++) {
        userCache.put(UserCache.DOCUMENT, numbered(n));
      }
      assertThat(userCache.finishCrawl(List.of(POD))).containsExactly(POD);
      assertThat(userCache.warnings())
          .singleElement()
          .asString()
          .contains("could not be written", "full");
      assertThat(triples(get(userCache, POD + 0))).isEqualTo(triples(numbered(0)));
      crawl(cache.userCache(null), DOCUMENTS);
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
                            UserCache userCache = cache.userCache(null);
                            for (int n = 0; n < 50; n++) {
                              userCache.put(UserCache.DOCUMENT, numbered(n + 10 * writer));
                              assertThat(named(userCache, n + 10 * writer)).hasSize(1);
                            }
                            return userCache.warnings();
                          }
                        },
                        task -> new Thread(task).start()))
            .toList();
    assertThat(writers).allSatisfy(writer -> assertThat(writer.join()).isEmpty());
    try (DiskCache cache = open()) {
      assertThat(names(cache.userCache(null).quads())).hasSize(80);
    }
  }
}
