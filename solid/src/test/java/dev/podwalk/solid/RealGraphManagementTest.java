package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.testing.TestWeb;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RealGraphManagementTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static void update(String folder, String text) {
    try (Podwalk engine = Podwalk.builder().onlyOrigin(folder).build()) {
      engine.prepareUpdate(TestWeb.PREFIXES + text).base(folder).run();
    }
  }

  private static HttpResponse<String> get(String url) throws Exception {
    return CLIENT.send(
        HttpRequest.newBuilder(URI.create(url)).header("Accept", "text/turtle").build(),
        HttpResponse.BodyHandlers.ofString());
  }

  @ParameterizedTest
  @EnumSource(names = {"CSS_FILE", "NSS", "JSS"})
  void documentsAndContainersAreMadeMovedAndDropped(RealServer server) throws Exception {
    String folder = server.newContainer();
    update(
        folder,
        "CREATE GRAPH <box/> ; CREATE GRAPH <empty.ttl> ; INSERT DATA { <a.ttl#it> :p [ :q 'kept' ] }");
    assertThat(get(folder + "empty.ttl").statusCode()).isEqualTo(200);
    update(folder, "MOVE <a.ttl> TO <box/b.ttl>");
    assertThat(get(folder + "a.ttl").statusCode()).isEqualTo(404);
    assertThat(get(folder + "box/b.ttl").body()).contains("kept");
    assertThatThrownBy(() -> update(folder, "DROP GRAPH <box/>")).hasMessageContaining("members");
    update(folder, "DROP GRAPH <box/b.ttl> ; DROP GRAPH <box/>");
    assertThat(get(folder + "box/").statusCode()).isEqualTo(404);
  }

  @Test
  void aPhotosCaptionIsReplacedInItsDescription() throws Exception {
    String folder = RealServer.CSS_FILE.newContainer();
    CLIENT.send(
        HttpRequest.newBuilder(URI.create(folder + "lake.png"))
            .header("Content-Type", "image/png")
            .PUT(HttpRequest.BodyPublishers.ofString("picture"))
            .build(),
        HttpResponse.BodyHandlers.discarding());
    update(folder, "INSERT DATA { <lake.png> :caption 'Pond' }");
    update(
        folder,
        "DELETE { <lake.png> :caption ?old } INSERT { <lake.png> :caption 'Loch' } WHERE { <lake.png> :caption ?old }");
    assertThat(get(folder + "lake.png.meta").body()).contains("Loch").doesNotContain("Pond");
    update(folder, "DELETE DATA { <lake.png> :caption 'Loch' }");
    assertThat(get(folder + "lake.png.meta").body()).doesNotContain("Loch");
  }

  @Test
  void anAccessListIsMadeWithControlAndDroppedForTheInheritedOne() throws Exception {
    String folder = RealServer.CSS_FILE.newContainer();
    String list =
        "PREFIX acl: <http://www.w3.org/ns/auth/acl#> INSERT DATA { <a.acl#all> a acl:Authorization ; acl:accessTo <a> ; acl:agentClass foaf:Agent ; acl:mode %s }";
    update(folder, "CREATE GRAPH <a>");
    assertThatThrownBy(() -> update(folder, list.formatted("acl:Read")))
        .hasMessageContaining("acl:Control");
    update(folder, list.formatted("acl:Control"));
    assertThat(get(folder + "a").statusCode()).isEqualTo(401);
    update(folder, "DROP GRAPH <a.acl>");
    assertThat(get(folder + "a").statusCode()).isEqualTo(200);
  }
}
