package dev.podwalk.internal.cache;

import static dev.podwalk.internal.cache.Documents.NAME;
import static dev.podwalk.internal.cache.Documents.POD;
import static dev.podwalk.internal.cache.Documents.crawl;
import static dev.podwalk.internal.cache.Documents.get;
import static dev.podwalk.internal.cache.Documents.named;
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
  void aChangedByteInTheIndexEndsAllCoverage() throws IOException, SQLException {
    Path file = crawledFile();
    String block;
    try (var sql = new Sql(file)) {
      block =
          sql.first(
                  "SELECT substr(block, 500, 40) FROM keys_data ORDER BY length(block) DESC",
                  row -> new String(Sql.bytes(row, 1), ISO_8859_1))
              .orElseThrow();
    }
    String flipped = (char) (block.charAt(0) ^ 1) + block.substring(1);
    Files.writeString(file, Files.readString(file, ISO_8859_1).replace(block, flipped), ISO_8859_1);
    try (DiskCache cache = open()) {
      Shelf shelf = cache.shelf(null);
      assertThat(shelf.crawled().isEmpty()).isTrue();
      assertThat(shelf.warnings()).singleElement().asString().contains("is damaged");
    }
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
      for (int n = 0; n < DOCUMENTS; n += 7) {
        assertThat(!covered || named(shelf, n).contains(POD + n))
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
          .commit(transaction -> transaction.sql.number("PRAGMA max_page_count=34"));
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
      assertThat(cache.shelf(null).counts(NAME).triples()).isEqualTo(80);
    }
  }
}
