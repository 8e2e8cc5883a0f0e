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
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.fetch.UserCache;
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

class SqliteUserCacheTest {
  private final Path folder;
  @AutoClose private final DiskCache cache;
  private final UserCache userCache;

  SqliteUserCacheTest(@TempDir Path temporary) {
    folder = temporary.resolve("cache");
    cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT);
    userCache = cache.userCache(null);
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
    userCache.put(UserCache.DOCUMENT, stored);
    cache.flush();
    StoredResponse loaded = requireNonNull(get(userCache, POD + "é/a"));
    assertThat(triples(loaded).toString()).isEqualTo(triples(stored).toString());
    assertThat(loaded.response())
        .isEqualTo(((Fetched.Rdf) stored.response()).withHead(loaded.response().head()));
    assertThat(((Fetched.Rdf) loaded.response()).warnings()).isNotEmpty();
  }

  @Test
  void blankNodesKeepTheirShapeAndAreNeverShared() {
    String text = "_:a :p _:b . _:b :p _:a, [] .";
    userCache.put(UserCache.DOCUMENT, Documents.of(POD + "a", text));
    userCache.put(UserCache.DOCUMENT, Documents.of(POD + "b", text));
    List<Statement> first = triples(get(userCache, POD + "a"));
    assertThat(Models.isomorphic(first, triples(Documents.of(POD, text)))).isTrue();
    assertThat(first).doesNotContainAnyElementsOf(triples(get(userCache, POD + "b")));
  }

  @Test
  void theIndexFollowsEachWriteAtOnce() {
    userCache.put(UserCache.DOCUMENT, Documents.of(POD + "a", "<#a> :name 'old', 'both' ."));
    userCache.put(UserCache.DOCUMENT, Documents.of(POD + "b", "<#b> :name 'both' ; :q 1 ."));
    assertThat(userCache.holds(POD + "a")).isTrue();
    assertThat(named(userCache, "both")).containsExactlyInAnyOrder(POD + "a", POD + "b");
    assertThat(names(userCache.quads())).hasSize(3);

    userCache.put(UserCache.DOCUMENT, Documents.of(POD + "a", "<#a> :name 'new' ."));
    userCache.remove(POD + "b");
    assertThat(get(userCache, POD + "b")).isNull();
    assertThat(userCache.holds(POD + "b")).isFalse();
    assertThat(names(userCache.quads())).containsExactly(POD + "a new");
  }

  @Test
  void aRefreshChangesOnlyTheAgeAndRestoresWhatWasCleared() {
    userCache.put(UserCache.DOCUMENT, numbered(1));
    StoredResponse known = numbered(1);
    Instant later = Instant.ofEpochSecond(50);
    var emptied = new Fetched.Rdf(known.response().head(), List.of(), List.of(), 0, 0);
    userCache.refresh(
        UserCache.DOCUMENT,
        new StoredResponse(emptied, later, later, known.credentials(), 100, false));
    cache.flush();
    assertThat(userCache.oldestKnowledge()).contains(later);
    assertThat(triples(get(userCache, POD + 1))).isEqualTo(triples(known));

    cache.clear("");
    userCache.refresh(UserCache.DOCUMENT, known);
    cache.flush();
    assertThat(named(userCache, 1)).containsExactly(POD + 1);
  }

  @Test
  void eachUserHasOwnDocuments() {
    crawl(cache.userCache(POD + "me"), 2);
    for (UserCache other : List.of(userCache, cache.userCache(POD + "you"))) {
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
    crawl(userCache, 20);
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
    crawl(userCache, 12);
    userCache.put(
        UserCache.DOCUMENT, Documents.of("https://other.example/a", "<#a> :name 'confidential' ."));
    assertThat(cache.clear("https://other.example/")).isOne();
    assertThat(Documents.contents(folder)).doesNotContain("confidential");
    assertThat(userCache.crawled().covers(POD + 3)).isTrue();
    assertThat(cache.clear(POD + 1)).isEqualTo(3);
    assertThat(userCache.crawled().isEmpty()).isTrue();
    assertThat(userCache.warnings()).singleElement().asString().contains("rows may be missing");
    assertThat(userCache.urls(POD)).hasSize(9);
  }

  @Test
  void aCrawlThatLostADocumentOnTheWayCoversNothing() {
    userCache.beginCrawl(POD);
    userCache.put(UserCache.DOCUMENT, numbered(1));
    cache.flush();
    try (DiskCache other = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT)) {
      other.clear(POD + 1);
    }
    assertThat(userCache.finishCrawl(List.of(POD))).containsExactly(POD);
    assertThat(userCache.crawled().isEmpty()).isTrue();
  }

  @Test
  void theOldestDocumentsAreEvictedAndTheirCrawlWithThem() {
    crawl(userCache, 100);
    cache.close();
    try (DiskCache small = DiskCache.open(folder, 300_000)) {
      UserCache filled = small.userCache(null);
      for (int n = 100; n < 600; n++) {
        filled.put(UserCache.DOCUMENT, numbered(n));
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
    crawl(userCache, 2);
    Stream.of(POD + 1, POD + "new", "https://other.example/").forEach(cache::invalidate);
    assertThat(get(userCache, POD + 1)).isNull();
    assertThat(userCache.unindexed(userCache.crawled()))
        .containsExactlyInAnyOrder(POD + 1, POD + "new");
    userCache.put(UserCache.DOCUMENT, numbered(1));
    userCache.remove(POD + "new");
    assertThat(userCache.unindexed(userCache.crawled())).isEmpty();
    assertThat(userCache.crawled().covers(POD + 1)).isTrue();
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
      sync.userCache(null).putNote("replica", "synced");
      crawl(sync.userCache(null), 20);
    }
    // Stands in for a replica of twice the default limit.
    try (var sql = new Sql(new Folder(folder).file(1))) {
      sql.update("UPDATE indexes SET bytes = ?", 2 * DiskCache.DEFAULT_LIMIT);
    }
    userCache.put(UserCache.DOCUMENT, numbered(20));
    assertThat(userCache.urls(POD)).hasSize(21);

    try (DiskCache smaller = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT + 1)) {
      smaller.userCache(null).put(UserCache.DOCUMENT, numbered(21));
    }
    assertThat(userCache.urls(POD)).hasSizeLessThan(12);
  }
}
