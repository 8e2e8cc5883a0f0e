package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.SyncWatch;
import dev.podwalk.testing.Eventually;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Where the login goes for notifications, how long a channel lasts, and what is said without one.
 */
class PrivateNotificationsTest {
  private static final String NOTIFY = "http://www.w3.org/ns/solid/notifications#";
  private static final String DESCRIBED =
      "</about>; rel=\"http://www.w3.org/ns/solid/terms#storageDescription\"";

  @AutoClose private final TestWeb pod = new TestWeb();
  @AutoClose private final TestWeb issuer = new TestWeb();
  @AutoClose private final TestWeb elsewhere = new TestWeb();
  private final Queue<String> authorizations = new ConcurrentLinkedQueue<>();

  @AutoClose
  private final Podwalk engine =
      Podwalk.builder()
          .onlyOrigin(pod.url("/"))
          .onlyOrigin(issuer.url("/"))
          .onlyOrigin(elsewhere.url("/"))
          .authenticator(new FixedLogin(pod.url("/mine/card#me"), issuer.url("/")))
          .poll(Duration.ofHours(1))
          .build();

  private record FixedLogin(String webId, String issuer) implements Login {
    @Override
    public Map<String, String> headers(String method, URI uri) {
      return Map.of("Authorization", "secret");
    }

    @Override
    public String export() {
      throw new UnsupportedOperationException();
    }

    @Override
    public void saveTo(Path file) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void logOut() {}
  }

  private Follower watch(String path, String header, String value) {
    pod.put("/mine/card", "<#me> pim:storage </mine/> .");
    pod.handle(
        path,
        exchange -> {
          exchange.getResponseHeaders().set(header, value);
          TestWeb.respond(exchange, 200, "text/turtle", "<#it> <urn:x:title> 'sow' .");
        });
    return new Follower(engine.query("SELECT ?t { ?s <urn:x:title> ?t }").seed(pod.url(path)));
  }

  private void refuse(TestWeb server) {
    server.handle(
        "/channels",
        exchange -> {
          authorizations.add(
              String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
          TestWeb.respond(exchange, 403, "text/plain", "no");
        });
  }

  private void nameService(TestWeb server) {
    pod.put(
        "/about",
        "<%s> <%schannelType> <%2$sWebSocketChannel2023> ."
            .formatted(server.url("/channels"), NOTIFY));
  }

  @ParameterizedTest
  @CsvSource({"/mine/a, true, secret", "/mine/a, false, null", "/neighbour/a, true, null"})
  void onlyTheUsersOwnStorageSendsTheLoginToTheIssuer(String path, boolean atIssuer, String sent) {
    TestWeb service = atIssuer ? issuer : elsewhere;
    refuse(service);
    nameService(service);
    try (var tasks = watch(path, "Link", DESCRIBED)) {
      Eventually.holds(() -> assertThat(authorizations).hasSizeGreaterThan(1));
      assertThat(authorizations).containsOnly(sent);
      assertThat(tasks.watch.fallbacks())
          .singleElement()
          .asString()
          .contains("polling", "/channels answered 403");
    }
  }

  @ParameterizedTest
  @CsvSource({"true, secret", "false, null"})
  void anUpdatesViaHandshakeCarriesTheLoginOnlyToATrustedOrigin(boolean atPod, String sent) {
    TestWeb server = atPod ? pod : elsewhere;
    refuse(server);
    try (var tasks =
        watch("/mine/a", "Updates-Via", server.url("/channels").replace("http", "ws"))) {
      Eventually.holds(
          () ->
              assertThat(tasks.watch.fallbacks()).singleElement().asString().contains("HTTP 403"));
      assertThat(authorizations).containsOnly(sent);
    }
  }

  @Test
  void aSyncSubscribesOnTheSocketThatItsStoredCopiesDoNotName(@TempDir Path folder) {
    refuse(pod);
    pod.handle(
        "/a",
        exchange -> {
          exchange
              .getResponseHeaders()
              .set("Updates-Via", pod.url("/channels").replace("http", "ws"));
          TestWeb.respond(exchange, 200, "text/turtle", "<#it> <urn:x:title> 'sow' .");
        });
    try (Podwalk syncing =
            Podwalk.builder()
                .onlyOrigin(pod.url("/"))
                .cacheDirectory(folder)
                .poll(Duration.ofHours(1))
                .build();
        SyncWatch sync = syncing.prepareSync().seed(pod.url("/a")).watch()) {
      Eventually.holds(
          () -> assertThat(sync.fallbacks()).singleElement().asString().contains("HTTP 403"));
    }
  }

  @Test
  void aServerWithoutNotificationsIsSaidToBePolled() {
    try (var tasks = watch("/mine/a", "Vary", "Accept")) {
      Eventually.holds(
          () ->
              assertThat(tasks.watch.fallbacks())
                  .singleElement()
                  .asString()
                  .contains("offers no notifications"));
    }
  }

  @Test
  void aChannelIsRenewedByTheEndThatItsServerGives() throws IOException {
    try (var silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      String socket = "://localhost:" + silent.getLocalPort() + "/";
      nameService(issuer);
      issuer.handle(
          "/channels",
          exchange ->
              TestWeb.respond(
                  exchange,
                  200,
                  "application/ld+json",
                  "{\"receiveFrom\": \"ws%s\", \"endAt\": \"%s\"}"
                      .formatted(socket, Instant.now().plusSeconds(2))));
      pod.handle(
          "/a",
          exchange -> {
            exchange.getResponseHeaders().set("Link", DESCRIBED);
            TestWeb.respond(exchange, 200, "text/turtle", "");
          });
      // The socket never answers and never times out, so only the end can cause another
      // subscription.
      try (Podwalk patient =
              Podwalk.builder()
                  .onlyOrigin(pod.url("/"))
                  .onlyOrigin(issuer.url("/"))
                  .onlyOrigin("http" + socket)
                  .requestTimeout(Duration.ofHours(1))
                  .build();
          var unused = patient.query("SELECT * { ?s ?p ?o }").seed(pod.url("/a")).watch()) {
        Eventually.holds(() -> assertThat(issuer.requests()).hasSizeGreaterThan(1));
      }
    }
  }
}
