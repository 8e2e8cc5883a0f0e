package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.UpdateReport;
import dev.podwalk.testing.TestWeb;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The known faults of real servers, which an update has to steer round. */
class RealServerFaultsTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private String folder;
  private Podwalk engine;

  private void on(RealServer server) throws Exception {
    folder = server.newContainer();
    engine = Podwalk.builder().onlyOrigin(folder).build();
  }

  @AfterEach
  void close() {
    if (engine != null) {
      engine.close();
    }
  }

  private void put(String name, String turtle) throws Exception {
    var request =
        HttpRequest.newBuilder(URI.create(folder + name))
            .header("Content-Type", "text/turtle")
            .PUT(
                HttpRequest.BodyPublishers.ofString(
                    TestWeb.PREFIXES.replaceAll("PREFIX (\\S+ \\S+)", "@prefix $1 .") + turtle));
    assertThat(CLIENT.send(request.build(), HttpResponse.BodyHandlers.discarding()).statusCode())
        .isBetween(200, 299);
  }

  private String get(String name) throws Exception {
    return CLIENT
        .send(
            HttpRequest.newBuilder(URI.create(folder + name))
                .header("Accept", "text/turtle")
                .build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }

  private UpdateReport update(String text) {
    return engine.prepareUpdate(TestWeb.PREFIXES + text).base(folder).run();
  }

  @Test
  void nodeSolidServerKeepsNumbersAndBooleansThroughSeveralPatches() throws Exception {
    on(RealServer.NSS);
    put("a.ttl", "<#it> :done \"true\"^^xsd:boolean ; :costs 1.50 .");
    assertThat(update("INSERT DATA { <a.ttl#it> :id 9007199254740993 }").warnings()).isEmpty();
    assertThat(update("INSERT DATA { <a.ttl#it> :note 'paid' }").warnings()).isEmpty();
    assertThat(get("a.ttl")).contains("true", "1.50", "9007199254740993", "paid");
  }

  @Test
  void nodeSolidServerIsNotSentWhatWouldBreakADocument() throws Exception {
    on(RealServer.NSS);
    put("a.ttl", "<#it> :is 1 .");
    assertThatThrownBy(() -> update("INSERT DATA { <a.ttl#it> :is 'INF'^^xsd:double }"))
        .hasMessageContaining("would corrupt");
    assertThat(get("a.ttl")).doesNotContain("INF");
  }

  @Test
  void aRewriteKeepsTheDescription() throws Exception {
    on(RealServer.CSS_FILE);
    put("a", "<#it> :step [ :is 1 ] .");
    update("INSERT DATA { GRAPH <a.meta> { <a> :licence 'open' } }");
    update("INSERT { ?step :is 2 } WHERE { <a#it> :step ?step }");
    assertThat(get("a.meta")).contains("open");
  }

  @ParameterizedTest
  @EnumSource(names = {"CSS_FILE", "CSS_717"})
  void aColonInANameLeavesTheDocumentsReadable(RealServer server) throws Exception {
    on(server);
    put("09%3A30", "<#it> :is 1 .");
    put("day", "<#it> :is 1 .");
    update("INSERT DATA { <./09:30#it> :is 2 . <day#it> :has <./09:30#it> }");
    update("INSERT DATA { <./09%3A30#it> :is 3 . <day#it> :is 4 }");
    assertThat(
            RDFParser.fromString(get("09%3A30"), Lang.TURTLE)
                .base(folder + "09%3A30")
                .toGraph()
                .size())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"CSS_FILE", "CSS_717"})
  void appendAccessIsEnoughToAppendBlankNodes(RealServer server) throws Exception {
    on(server);
    put("chat", "<#m1> :text 'hello' ; :by [ :name 'é' ] .");
    put(
        ".acl",
        "@prefix acl: <http://www.w3.org/ns/auth/acl#> . <#all> a acl:Authorization ; acl:agentClass foaf:Agent ; acl:accessTo <./> ; acl:default <./> ; acl:mode acl:Read, acl:Append .");
    assertThat(update("INSERT DATA { <chat#m2> :with [ :name 'map' ] }").warnings()).isEmpty();
    assertThat(update("INSERT DATA { <chat#m3> :with [ :name 'plan' ] }").warnings()).isEmpty();
    assertThat(get("chat")).contains("hello", "map", "plan");
  }

  @Test
  void aNewContainerIsMadeAndDescribed() throws Exception {
    on(RealServer.CSS_FILE);
    update("INSERT DATA { <drafts/> :title 'Drafts' . <drafts/a#it> :is 1 }");
    assertThat(get("drafts/")).contains("Drafts", "contains");
  }
}
