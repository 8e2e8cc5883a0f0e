package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.Results;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Linked Web Storage, interoperability registries and event streams, in traversal and in sync. */
class OtherLayoutsTest {
  private static final String PREFIXES =
      "PREFIX tree: <https://w3id.org/tree#> PREFIX i: <http://www.w3.org/ns/solid/interop#> "
          + "PREFIX xs: <http://www.w3.org/2001/XMLSchema#> ";
  private static final String TITLES = "SELECT ?t { ?n a :Note ; :title ?t }";

  enum Way {
    MATCH,
    GUIDED,
    SYNC
  }

  @AutoClose private final TestWeb web = new TestWeb();
  @TempDir Path folder;

  private List<String> rows(Way way, String seed, String sparql) {
    Podwalk.Builder builder = Podwalk.builder().onlyOrigin(web.url("/"));
    try (Podwalk engine = (way == Way.SYNC ? builder.cacheDirectory(folder) : builder).build()) {
      Query query = engine.query(TestWeb.PREFIXES + PREFIXES + sparql);
      if (way == Way.SYNC) {
        try (Results<String> sync = engine.sync(web.url(seed))) {
          sync.forEach(url -> {});
        }
        return Outcome.of(query.select()).bag();
      }
      return Outcome.of(query.seed(web.url(seed)).follow(Follow.valueOf(way.name())).select())
          .bag();
    }
  }

  private void put(String path, String turtle) {
    web.put(path, PREFIXES + turtle);
  }

  private void note(String path, String title) {
    put(path, "<#it> a :Note ; :title '" + title + "' .");
  }

  private void page(String path, String next, String items) {
    String json =
        "{'@context': 'https://www.w3.org/ns/lws/v1', 'id': '/box/', 'type': 'Container', 'items': ["
            + items
            + "]}";
    web.handle(
        path,
        exchange -> {
          if (!next.isEmpty()) {
            exchange.getResponseHeaders().set("Link", "<" + next + ">; rel=next");
          }
          TestWeb.respond(exchange, 200, "application/lws+json", json.replace('\'', '"'));
        });
  }

  @ParameterizedTest
  @EnumSource
  void aLinkedWebStorageListingIsReadThroughOpaquePagesWithoutItsMedia(Way way) {
    page("/box/", "/p/empty", "{'id': '/r/1'}, {'id': '/box/film', 'mediaType': 'video/mp4'}");
    page("/p/empty", "/p/last", "");
    page(
        "/p/last",
        "",
        "{'id': '/r/2', 'format': 'text/turtle'}, {'id': '/r/photo', 'format': 'image/png'}");
    note("/r/1", "ash");
    note("/r/2", "beech");
    assertThat(rows(way, "/box/", TITLES)).containsExactly("t='ash'", "t='beech'");
    assertThat(web.requests()).doesNotContain("/box/film", "/r/photo");
  }

  @Test
  void aListingCannotHideADocumentElsewhereByCallingItAVideo() {
    put("/", "<> ldp:contains <box/>, <notes/> .");
    page("/box/", "", "{'id': '/notes/deep/1', 'mediaType': 'video/mp4'}");
    put("/notes/", "<> ldp:contains <deep/> .");
    put("/notes/deep/", "<> ldp:contains <1> .");
    note("/notes/deep/1", "ash");
    assertThat(rows(Way.MATCH, "/", TITLES)).containsExactly("t='ash'");
  }

  @ParameterizedTest
  @EnumSource
  void registriesLeadFromAProfileToItsData(Way way) {
    put("/card", "<#me> i:hasRegistrySet </set> .");
    put("/set", "<> i:hasDataRegistry </home>, </work> .");
    put("/home", "<> i:hasDataRegistration </a/> .");
    put("/work", "<> i:hasDataRegistration </b/> .");
    put("/a/", "<> ldp:contains <1> .");
    put("/b/", "<> ldp:contains <1> .");
    note("/a/1", "ash");
    note("/b/1", "beech");
    assertThat(rows(way, "/card#me", TITLES)).containsExactly("t='ash'", "t='beech'");
  }

  private void streamInContainers(String bound) {
    put("/about", "<#s> tree:view </s/> .");
    put(
        "/s/",
        "<> ldp:contains <new/> ; tree:relation [ a tree:GreaterThanOrEqualToRelation ; tree:node <new/> ; tree:path :at ; tree:value '"
            + bound
            + "'^^xs:dateTime ] .");
    put("/s/new/", "<> ldp:contains <1> .");
    put(
        "/s/new/1",
        "</about#s> tree:member <#it> . <#it> :title 'ebb' ; :at '2030-01-02T00:30:00+14:00'^^xs:dateTime .");
  }

  private String membersBefore(String limit) {
    return "SELECT ?t { <%s> tree:member ?m . ?m :title ?t ; :at ?at FILTER(?at < '%s'^^xs:dateTime) }"
        .formatted(web.url("/about#s"), limit);
  }

  @ParameterizedTest
  @EnumSource
  void aStreamInContainersIsReadAlthoughItsBoundHasNoZone(Way way) {
    streamInContainers("2030-01-02T00:00:00");
    assertThat(rows(way, "/about#s", membersBefore("2030-01-01T11:00:00Z")))
        .containsExactly("t='ebb'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2030-01-02T00:00:00", "2030-01-02T00:00:00+14:00"})
  void aContainerThatNoZoneCouldBringWithinTheFilterIsSkipped(String bound) {
    streamInContainers(bound);
    assertThat(rows(Way.GUIDED, "/about#s", membersBefore("2030-01-01T10:00:00Z"))).isEmpty();
    assertThat(web.requests()).doesNotContain("/s/new/");
  }
}
