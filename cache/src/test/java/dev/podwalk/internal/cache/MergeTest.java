package dev.podwalk.internal.cache;

import static dev.podwalk.internal.cache.Documents.POD;
import static dev.podwalk.internal.cache.Documents.crawl;
import static dev.podwalk.internal.cache.Documents.names;
import static dev.podwalk.internal.cache.Documents.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.index.QuadIndex;
import java.io.IOException;
import java.net.http.HttpHeaders;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The index of quads, as two caches on one folder see it through edits and merges. */
@Timeout(60)
class MergeTest {
  private final Path folder;
  @AutoClose private final DiskCache cache;
  @AutoClose private final DiskCache other;
  private final UserCache userCache;

  MergeTest(@TempDir Path folder) {
    this.folder = folder;
    cache = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT);
    other = DiskCache.open(folder, DiskCache.DEFAULT_LIMIT);
    userCache = cache.userCache(null);
  }

  private static void name(UserCache userCache, String url, String name) {
    userCache.put(UserCache.DOCUMENT, Documents.of(url, "<#it> :name '" + name + "' ."));
  }

  @Test
  void anEditMasksOneDocumentAndKeepsTheSegment() {
    crawl(userCache, 50);
    QuadIndex before = userCache.quads();
    assertThat(before.newer()).isEmpty();

    name(other.userCache(null), POD + 7, "seven");
    other.userCache(null).optimize();

    QuadIndex after = userCache.quads();
    assertThat(after.segment()).isSameAs(before.segment());
    assertThat(after.replaced().cardinality()).isOne();
    assertThat(after.newer()).hasSize(1);
    assertThat(names(after)).hasSize(50).contains(POD + "7 seven");
    assertThat(names(before)).hasSize(50).contains(POD + "7 7");
  }

  @Test
  void a304OrTheSameBodyChangesNothing() {
    crawl(userCache, 50);
    QuadIndex before = userCache.quads();

    userCache.refresh(UserCache.DOCUMENT, numbered(1));
    userCache.put(UserCache.DOCUMENT, numbered(2));
    userCache.put(
        UserCache.DOCUMENT, withHeaders(numbered(3), Map.of("ETag", List.of("\"other\""))));
    name(cache.userCache(POD + "me"), POD + 4, "of another user");
    cache.flush();

    assertThat(userCache.quads()).isSameAs(before);
    assertThat(Documents.triples(Documents.get(userCache, POD + 3))).hasSize(2);
  }

  @Test
  void a304ThatForbidsStaleUseShowsInTheIndex() {
    crawl(userCache, 50);
    Map<String, List<String>> headers =
        new HashMap<>(numbered(1).response().head().headers().map());
    headers.put("Cache-Control", List.of("no-cache"));

    userCache.refresh(UserCache.DOCUMENT, withHeaders(numbered(1), headers));
    cache.flush();

    assertThat(userCache.quads().newer())
        .singleElement()
        .matches(newer -> newer.document().mustRevalidate());
    assertThat(names(userCache.quads())).hasSize(50);
  }

  private static StoredResponse withHeaders(
      StoredResponse stored, Map<String, List<String>> headers) {
    var document = (Fetched.Rdf) stored.response();
    var head = new Head(document.url(), 200, HttpHeaders.of(headers, (name, value) -> true));
    return new StoredResponse(
        document.withHead(head),
        stored.requested(),
        stored.received(),
        stored.credentials(),
        100,
        false);
  }

  @Test
  void aQueryMergesFirstIfTooManyAreNewer() {
    for (int n = 0; n < 1100; n++) {
      name(userCache, POD + n, "x");
    }
    assertThat(userCache.quads().newer()).isEmpty();
    assertThat(names(userCache.quads())).hasSize(1100);
  }

  @Test
  void aCommandThatStoredManyMergesBeforeItEnds() {
    for (int n = 0; n < 250; n++) {
      name(userCache, POD + n, "x");
    }
    cache.close();
    assertThat(other.userCache(null).quads().newer()).isEmpty();
    assertThat(other.info().bytes()).isGreaterThan(new Folder(folder).file(1).toFile().length());
  }

  @Test
  void anEarlierVersionGoesWithItsDocumentButARunningQueryKeepsIt() throws IOException {
    name(userCache, POD + "diary", "confidential");
    crawl(userCache, 20);
    QuadIndex running = userCache.quads();

    cache.invalidate(POD + "diary");
    userCache.remove(POD + "diary");
    cache.close();

    assertThat(Documents.contents(folder)).doesNotContain("confidential").doesNotContain("diary");
    assertThat(names(running)).contains(POD + "diary confidential");
  }

  @Test
  void clearingTakesTheSegmentsToo() throws IOException {
    name(userCache, POD + "diary", "confidential");
    crawl(userCache, 20);
    cache.clear(POD + "diary");
    assertThat(Documents.contents(folder)).doesNotContain("confidential");
    cache.clear("");
    assertThat(Folder.list(folder, Folder.INDEX_PREFIX)).isEmpty();
  }

  @Test
  void afterAnyChangesBothCachesGiveWhatIsStored() {
    var random = new Random(26);
    Map<String, String> stored = new HashMap<>();
    for (int step = 0; step < 400; step++) {
      DiskCache writer = random.nextBoolean() ? cache : other;
      int document = random.nextInt(40);
      String url = POD + document + (random.nextBoolean() ? "é" : "%C3%A9");
      int action = random.nextInt(100);
      if (action < 70) {
        name(writer.userCache(null), url, "n" + step);
        stored.put(Urls.identity(url), url + " n" + step);
      } else if (action < 85) {
        writer.userCache(null).remove(url);
        stored.remove(Urls.identity(url));
      } else if (action < 97) {
        writer.userCache(null).optimize();
      } else {
        String prefix = action == 99 ? "" : POD + document;
        writer.clear(prefix);
        stored.keySet().removeIf(key -> key.startsWith(prefix));
      }
      writer.flush();
      if (random.nextInt(3) == 0) {
        assertThat(names((random.nextBoolean() ? cache : other).userCache(null).quads()))
            .as("step %d", step)
            .containsExactlyInAnyOrderElementsOf(stored.values());
      }
    }
    assertThat(userCache.warnings()).isEmpty();
  }
}
