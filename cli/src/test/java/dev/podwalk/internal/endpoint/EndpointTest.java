package dev.podwalk.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.podwalk.Authenticator;
import dev.podwalk.Follow;
import dev.podwalk.LoginException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.internal.web.http.Revocable;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EndpointTest {
  private static final String ONE = "SELECT (1 AS ?n) {}";
  private static final String ENDLESS = "SELECT (COUNT(*) AS ?n) { ?s <urn:x:next> ?o }";

  @AutoClose private final TestWeb web = new TestWeb().endless();
  @AutoClose private Podwalk engine;
  @AutoClose private HttpServer server;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private void start(UnaryOperator<Podwalk.Builder> options) {
    engine = options.apply(Podwalk.builder().onlyOrigin(web.url("/")).seed(web.url("/0"))).build();
    server =
        new HttpServer(
            HttpServer.LOOPBACK,
            0,
            new Endpoint(
                engine,
                new Endpoint.Setup(
                    Set.of(),
                    Set.of("https://app.example"),
                    1,
                    1,
                    1_000,
                    Map.of(),
                    false,
                    Optional::empty)));
  }

  @Test
  void aWatchComesAsEventsAndLeavesThePlacesOfQueriesFree() throws Exception {
    start(builder -> builder.seed(web.url("/live")));
    web.put("/0", "").put("/live", "<#it> :p 1 .");
    String query = "SELECT ?n { <" + web.url("/live#it") + "> <urn:x:p> ?n }";
    HttpResponse<Stream<String>> response =
        client.send(
            get(query).header("Accept", "text/event-stream").build(),
            HttpResponse.BodyHandlers.ofLines());
    assertThat(response.headers().firstValue("Content-Type")).hasValue("text/event-stream");
    try (Stream<String> lines = response.body()) {
      Iterator<String> settled = lines.filter(line -> line.contains("\"settled\":true")).iterator();
      assertThat(settled.next()).startsWith("data: {\"added\":[");
      assertThat(client.send(get(query).build(), HttpResponse.BodyHandlers.ofString()).statusCode())
          .isEqualTo(200);
      web.put("/live", "<#it> :p 2 .");
      engine.invalidate(web.url("/live"));
      assertThat(settled.next()).matches("data: .*added.*\"2\".*removed.*\"1\".*");
    }
  }

  private HttpRequest.Builder get(String query) {
    return HttpRequest.newBuilder(
        URI.create(
            server.url() + "sparql" + (query.isEmpty() ? "" : "?query=" + Urls.encode(query))));
  }

  private HttpRequest.Builder post(String type, String body) {
    return get("").header("Content-Type", type).POST(HttpRequest.BodyPublishers.ofString(body));
  }

  private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  private Socket open(String query, String host) throws IOException {
    var socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort());
    socket
        .getOutputStream()
        .write(
            ("GET /sparql?query=" + Urls.encode(query) + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n")
                .getBytes(UTF_8));
    return socket;
  }

  @Test
  void theMetadataSaysWhatMayBeMissing() throws Exception {
    web.put("/0", "<#me> foaf:name 'Wren'; foaf:knows <gone.ttl> .")
        .handle("/gone.ttl", exchange -> TestWeb.respond(exchange, 403, "text/plain", ""));
    start(builder -> builder);
    JsonNode metadata =
        new ObjectMapper()
            .readTree(send(get("SELECT ?who { ?s foaf:knows ?f; foaf:nmae ?n }")).body())
            .get("metadata");
    assertThat(metadata.get("complete").asBoolean()).isTrue();
    assertThat(metadata.at("/failedDocuments/0/url").asText()).isEqualTo(web.url("/gone.ttl"));
    assertThat(metadata.at("/warnings/0").asText()).contains("?who");
    assertThat(metadata.get("whyEmpty").asText()).contains("foaf:nmae", "0.1/name>");
  }

  @Test
  void aClientCannotNameAFile(@TempDir Path folder) throws Exception {
    String file =
        Files.writeString(folder.resolve("a.ttl"), "<#it> <#is> 'Secret' .").toUri().toString();
    start(builder -> builder.follow(Follow.NONE));
    String all = "query=" + Urls.encode("SELECT * { ?s ?p ?o }");
    for (String target :
        List.of(
            "sparql?" + all + "&default-graph-uri=" + Urls.encode(file),
            "walk?" + all + "&seeds=" + Urls.encode(file),
            "sparql?query=" + Urls.encode("SELECT * FROM <" + file + "> { ?s ?p ?o }"))) {
      assertThat(send(HttpRequest.newBuilder(URI.create(server.url() + target))).body())
          .contains("http")
          .doesNotContain("Secret");
    }
  }

  @Test
  void allThreeFormsOfRequestWork() throws Exception {
    start(builder -> builder.follow(Follow.NONE));
    for (HttpRequest.Builder request :
        List.of(
            get(ONE),
            post("application/sparql-query", ONE),
            post("application/x-www-form-urlencoded", "query=" + Urls.encode(ONE)))) {
      assertThat(send(request).body())
          .contains("\"value\":\"1\"")
          .endsWith("\"metadata\":{\"httpRequests\":1,\"complete\":true}}\n");
    }
    assertThat(send(get("")).body()).contains("a sd:Service", server.url() + "sparql");
    assertThat(
            send(post(
                    "application/x-www-form-urlencoded",
                    "default-graph-uri="
                        + web.url("/7")
                        + "&query="
                        + Urls.encode("ASK { ?s ?p 7 }")))
                .body())
        .contains("\"boolean\":true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SELECT * {}     | text/csv;q=0.5, application/sparql-results+xml | 200 | application/sparql-results+xml",
        "SELECT * {}     | text/html, */*;q=0.1                           | 200 | application/sparql-results+json",
        "SELECT * {}     | text/*, text/csv;q=0                           | 200 | text/tab-separated-values",
        "CONSTRUCT {} {} | */*                                            | 200 | text/turtle",
        "SELECT * {}     | image/png                                      | 406 | text/plain",
        "SELECT          | */*                                            | 400 | text/plain"
      })
  void contentIsNegotiated(String query, String accept, int status, String type) throws Exception {
    start(builder -> builder.follow(Follow.NONE));
    HttpResponse<String> response = send(get(query).header("Accept", accept));
    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(response.headers().firstValue("Content-Type").orElseThrow()).startsWith(type);
  }

  @Test
  void badRequestsSayWhatIsWrong() throws Exception {
    start(builder -> builder);
    assertThat(send(get("SELECT * {\n ?s }")).body()).startsWith("line 2, column 5");
    assertThat(send(post("application/sparql-update", "CLEAR ALL")).body()).contains("read-only");
    assertThat(send(post("text/plain", ONE)).statusCode()).isEqualTo(415);
    assertThat(send(post("application/sparql-query", " ".repeat(10_000))).statusCode())
        .isEqualTo(413);
    assertThat(send(get(ONE).DELETE()).statusCode()).isEqualTo(405);
  }

  @Test
  void aResultThatWasCutShortNeverLooksWhole() throws Exception {
    start(builder -> builder.maxDocuments(3));
    assertThat(send(get(ENDLESS)).body()).contains("\"complete\":false");
    for (String type : List.of("text/csv", "application/sparql-results+xml")) {
      assertThatThrownBy(() -> send(get(ENDLESS).header("Accept", type)))
          .isInstanceOf(IOException.class);
    }
  }

  @Test
  void aClientThatLeavesCancelsItsQueryAndFreesItsPlace() throws Exception {
    start(builder -> builder);
    try (Socket unused = open(ENDLESS, "localhost")) {
      while (web.requests().isEmpty()) {
        Thread.sleep(10);
      }
      assertThat(send(get(ONE)).statusCode()).isEqualTo(503);
    }
    Thread.sleep(300);
    web.assertQuiet();
    assertThat(send(get("ASK { ?s ?p ?o }")).statusCode()).isEqualTo(200);
  }

  @Test
  void foreignHostsAndOriginsAreRefusedUnlessAllowed() throws Exception {
    start(builder -> builder.follow(Follow.NONE));
    try (Socket rebound = open(ONE, "attacker.example")) {
      assertThat(new String(rebound.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 403");
    }
    assertThat(send(get(ONE).header("Origin", "https://other.example")).statusCode())
        .isEqualTo(403);
    assertThat(send(get(ONE).header("Sec-Fetch-Site", "cross-site")).statusCode()).isEqualTo(403);
    assertThat(send(get(ONE)).headers().firstValue("Access-Control-Allow-Origin")).isEmpty();
    assertThat(
            send(get(ONE).header("Origin", "https://app.example"))
                .headers()
                .firstValue("Access-Control-Allow-Origin"))
        .contains("https://app.example");
  }

  @Test
  void clientsThatFitTheLimitAreNeverRefused() throws Exception {
    start(builder -> builder.follow(Follow.NONE));
    for (int i = 0; i < 300; i++) {
      // The next request leaves as soon as the head of this one has come.
      assertThat(
              client.send(get(ONE).build(), HttpResponse.BodyHandlers.ofInputStream()).statusCode())
          .isEqualTo(200);
    }
  }

  @Test
  void afterALogoutQueriesGet401WithTheWayOut() throws Exception {
    class LoggedOut implements Authenticator, Revocable {
      @Override
      public String webId() {
        return web.url("/card#me");
      }

      @Override
      public Map<String, String> headers(String method, URI url) {
        return Map.of();
      }

      @Override
      public boolean challenged(URI url, HttpHeaders headers) {
        return false;
      }

      @Override
      public void checkLoggedIn() {
        throw new LoginException("you have logged out. Log in", web.url("/"), 0);
      }
    }
    start(builder -> builder.authenticator(new LoggedOut()));
    for (String type : List.of("application/sparql-results+json", "text/csv")) {
      HttpResponse<String> response =
          client.send(
              get(ENDLESS).header("Accept", type).build(), HttpResponse.BodyHandlers.ofString());
      assertThat(response.statusCode()).as(type).isEqualTo(401);
      assertThat(response.headers().firstValue("WWW-Authenticate")).isPresent();
      assertThat(response.body()).startsWith("you have logged out");
    }
  }
}
