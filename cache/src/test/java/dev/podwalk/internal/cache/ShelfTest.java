package dev.podwalk.internal.cache;

import static dev.podwalk.internal.cache.Documents.POD;
import static dev.podwalk.internal.cache.Documents.crawl;
import static dev.podwalk.internal.cache.Documents.get;
import static dev.podwalk.internal.cache.Documents.named;
import static dev.podwalk.internal.cache.Documents.names;
import static dev.podwalk.internal.cache.Documents.numbered;
import static dev.podwalk.internal.cache.Documents.triples;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.Shelf;
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.index.QuadIndex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Models;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShelfTest {
  private final Path folder;
  @AutoClose private final DiskCache cache;
  private final Shelf shelf;

  ShelfTest(@TempDir Path temporary) {
    folder = temporary.resolve("cache");
    cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT);
    shelf = cache.shelf(null);
  }

  @Test
  void everyKindOfTermComesBackAsItWas() {
    StoredResponse stored =
        Documents.of(
            POD + "é/a",
            """
        <#a> a :C, <#a>, <../è/😀>, <../è/b> ; :p 'x'@en-GB, 'x'@en-gb, '', '😀', '\\uD800', 01, 1, 'no'^^<http://www.w3.org/2001/XMLSchema#int>, 'x'^^:C .
        :g { <> :p :C }
        """);
    shelf.put(Shelf.DOCUMENT, stored);
    cache.flush();
    StoredResponse loaded = requireNonNull(get(shelf, POD + "é/a"));
    assertThat(triples(loaded).toString()).isEqualTo(triples(stored).toString());
    assertThat(loaded.response())
        .isEqualTo(((Fetched.Rdf) stored.response()).withHead(loaded.response().head()));
    assertThat(((Fetched.Rdf) loaded.response()).warnings()).isNotEmpty();
  }

  @Test
  void blankNodesKeepTheirShapeAndAreNeverShared() {
    String text = "_:a :p _:b . _:b :p _:a, [] .";
    shelf.put(Shelf.DOCUMENT, Documents.of(POD + "a", text));
    shelf.put(Shelf.DOCUMENT, Documents.of(POD + "b", text));
    List<Statement> first = triples(get(shelf, POD + "a"));
    assertThat(Models.isomorphic(first, triples(Documents.of(POD, text)))).isTrue();
    assertThat(first).doesNotContainAnyElementsOf(triples(get(shelf, POD + "b")));
  }

  @Test
  void theIndexFollowsEachWriteAtOnce() {
    shelf.put(Shelf.DOCUMENT, Documents.of(POD + "a", "<#a> :name 'old', 'both' ."));
    shelf.put(Shelf.DOCUMENT, Documents.of(POD + "b", "<#b> :name 'both' ; :q 1 ."));
    assertThat(shelf.holds(POD + "a")).isTrue();
    assertThat(named(shelf, "both")).containsExactlyInAnyOrder(POD + "a", POD + "b");
    assertThat(names(shelf.quads())).hasSize(3);

    shelf.put(Shelf.DOCUMENT, Documents.of(POD + "a", "<#a> :name 'new' ."));
    shelf.remove(POD + "b");
    assertThat(get(shelf, POD + "b")).isNull();
    assertThat(shelf.holds(POD + "b")).isFalse();
    assertThat(names(shelf.quads())).containsExactly(POD + "a new");
  }

  @Test
  void aRefreshChangesOnlyTheAgeAndRestoresWhatWasCleared() {
    shelf.put(Shelf.DOCUMENT, numbered(1));
    StoredResponse known = numbered(1);
    Instant later = Instant.ofEpochSecond(50);
    var emptied = new Fetched.Rdf(known.response().head(), List.of(), List.of(), 0, 0);
    shelf.refresh(
        Shelf.DOCUMENT, new StoredResponse(emptied, later, later, known.credentials(), 100, false));
    cache.flush();
    assertThat(shelf.oldestKnowledge()).contains(later);
    assertThat(triples(get(shelf, POD + 1))).isEqualTo(triples(known));

    cache.clear("");
    shelf.refresh(Shelf.DOCUMENT, known);
    cache.flush();
    assertThat(named(shelf, 1)).containsExactly(POD + 1);
  }

  @Test
  void eachUserHasAShelf() {
    crawl(cache.shelf(POD + "me"), 2);
    for (Shelf other : List.of(shelf, cache.shelf(POD + "you"))) {
      assertThat(get(other, POD + 1)).isNull();
      assertThat(named(other, 1)).isEmpty();
      assertThat(other.crawled().isEmpty()).isTrue();
      assertThat(other.urls("")).isEmpty();
      assertThat(other.quads()).isEqualTo(QuadIndex.EMPTY);
    }
    assertThat(cache.info().identities()).containsExactly(new DiskCache.Identity(POD + "me", 2));
  }

  @Test
  void onlyTheOwnerMayReadTheFiles() throws IOException {
    crawl(shelf, 20);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)))
        .isEqualTo("rwx------");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files)
          .hasSize(6)
          .allSatisfy(
              file ->
                  assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                      .isEqualTo("rw-------"));
    }
  }

  @Test
  void clearingEndsOnlyTheCoverageThatItTouches() throws IOException {
    crawl(shelf, 12);
    shelf.put(
        Shelf.DOCUMENT, Documents.of("https://other.example/a", "<#a> :name 'confidential' ."));
    assertThat(cache.clear("https://other.example/")).isOne();
    assertThat(Documents.contents(folder)).doesNotContain("confidential");
    assertThat(shelf.crawled().covers(POD + 3)).isTrue();
    assertThat(cache.clear(POD + 1)).isEqualTo(3);
    assertThat(shelf.crawled().isEmpty()).isTrue();
    assertThat(shelf.warnings()).singleElement().asString().contains("rows may be missing");
    assertThat(shelf.urls(POD)).hasSize(9);
  }

  @Test
  void aCrawlThatLostADocumentOnTheWayCoversNothing() {
    shelf.beginCrawl(POD);
    shelf.put(Shelf.DOCUMENT, numbered(1));
    cache.flush();
    try (DiskCache other = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT)) {
      other.clear(POD + 1);
    }
    assertThat(shelf.finishCrawl(List.of(POD))).containsExactly(POD);
    assertThat(shelf.crawled().isEmpty()).isTrue();
  }

  @Test
  void theOldestDocumentsAreEvictedAndTheirCrawlWithThem() {
    crawl(shelf, 100);
    cache.close();
    try (DiskCache small = DiskCache.open(folder, 300_000)) {
      Shelf filled = small.shelf(null);
      for (int n = 100; n < 600; n++) {
        filled.put(Shelf.DOCUMENT, numbered(n));
      }
      assertThat(filled.crawled().isEmpty()).isTrue();
      assertThat(named(filled, 0)).isEmpty();
      assertThat(named(filled, 599)).containsExactly(POD + 599);
      assertThat(names(filled.quads())).hasSameSizeAs(filled.urls("")).hasSizeGreaterThan(100);
    }
    assertThat(new Folder(folder).bytes()).isLessThanOrEqualTo(300_000);
  }

  @Test
  void anInvalidatedUrlIsUnindexedUntilItIsReadAgain() {
    crawl(shelf, 2);
    Stream.of(POD + 1, POD + "new", "https://other.example/").forEach(cache::invalidate);
    assertThat(get(shelf, POD + 1)).isNull();
    assertThat(shelf.unindexed(shelf.crawled())).containsExactlyInAnyOrder(POD + 1, POD + "new");
    shelf.put(Shelf.DOCUMENT, numbered(1));
    shelf.remove(POD + "new");
    assertThat(shelf.unindexed(shelf.crawled())).isEmpty();
    assertThat(shelf.crawled().covers(POD + 1)).isTrue();
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    Files.createFile(folder.resolve("podwalk-v3-1.db"));
    assertThatThrownBy(() -> DiskCache.open(folder, 1))
        .isInstanceOf(PodwalkException.class)
        .hasMessageContaining("has format 3");
  }

  @Test
  void theLimitOfASyncOutranksTheDefaultOfALaterQuery() throws SQLException {
    try (DiskCache sync = DiskCache.open(folder, 3 * DiskCache.DEFAULT_LIMIT)) {
      sync.shelf(null).putNote("replica", "synced");
      crawl(sync.shelf(null), 20);
    }
    // Stands in for a replica of twice the default limit.
    try (var sql = new Sql(new Folder(folder).file(1))) {
      sql.update("UPDATE indexes SET bytes = ?", 2 * DiskCache.DEFAULT_LIMIT);
    }
    shelf.put(Shelf.DOCUMENT, numbered(20));
    assertThat(shelf.urls(POD)).hasSize(21);

    try (DiskCache smaller = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT + 1)) {
      smaller.shelf(null).put(Shelf.DOCUMENT, numbered(21));
    }
    assertThat(shelf.urls(POD)).hasSizeLessThan(12);
  }
}
