package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.Shared;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The folder that release 0.2.0 wrote by a crawl of a pod with 20 notes. */
@NeedsShared
class ReleasedCacheTest {
  private static final String ORIGIN = "http://localhost:3050";
  private static final String NOTES =
      "SELECT ?s ?title (STR(?rank) AS ?r) (STR(?v) AS ?value) ?name { ?s :title ?title ; :rank ?rank ; :tag/:v ?v ; :by/foaf:name ?name }";

  @TempDir Path folder;

  @Test
  void itOpensWholeOfflineAndStaysWholeUnderASync() throws Exception {
    try (Stream<Path> files =
        Files.list(Shared.unpacked("released/0.2.0/cache.tar.xz").resolve("cache"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    List<String> expected = Jena.quickBag(NOTES, Jena.dataset(crawledDocuments()));
    assertThat(expected).hasSize(20);
    assertOfflineNotes(expected);

    try (var pod = new DatedPod(DatedPod.Dates.MILLISECONDS);
        Podwalk engine = Podwalk.builder().onlyOrigin(pod.url("")).cacheDirectory(folder).build()) {
      pod.put("/new/1", "<#it> :number 1 .");
      assertThat(engine.sync(pod.url("/")).stream().toList()).contains(pod.url("/new/1"));
      assertThat(engine.select("SELECT * { ?s <urn:x:number> ?n }").stream()).hasSize(1);
    }
    assertOfflineNotes(expected);
  }

  private void assertOfflineNotes(List<String> expected) {
    try (Podwalk engine =
        Podwalk.builder().onlyOrigin(ORIGIN).offline(true).cacheDirectory(folder).build()) {
      for (Follow follow : List.of(Follow.MATCH, Follow.GUIDED)) {
        Query query =
            engine
                .query(TestWeb.PREFIXES + NOTES)
                .seed(ORIGIN + "/wren/profile/card#me")
                .follow(follow);
        assertThat(query.select().stream().map(Outcome::text).sorted())
            .as("by %s", follow)
            .isEqualTo(expected);
      }
    }
  }

  private static Map<String, String> crawledDocuments() throws IOException {
    Path pods = Shared.path("released/0.2.0/pods");
    Map<String, String> documents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(pods)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        documents.put(
            ORIGIN + "/" + pods.relativize(file).toString().replaceFirst("\\.ttl$", ""),
            Files.readString(file));
      }
    }
    return documents;
  }
}
