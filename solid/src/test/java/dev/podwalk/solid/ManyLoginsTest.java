package dev.podwalk.solid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.podwalk.Follow;
import dev.podwalk.Results;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.query.BindingSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The server invites a mix-up: all users read {@code /diary}, which differs for each under one ETag
 * and without {@code Vary}. It links to the user's own secret, and to the next user's.
 */
@Timeout(300)
class ManyLoginsTest {
  private static final int USERS = 200;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, Integer> usersByAuthorization = new ConcurrentHashMap<>();
  private final AtomicInteger diariesServed = new AtomicInteger();
  private HttpServer server;
  private String root;
  private Logins logins;
  private List<Login> users;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), USERS);
    root = "http://localhost:" + server.getAddress().getPort() + "/";
    server.createContext("/", this::serve);
    server.start();
    logins = Podwalk.builder().onlyOrigin(root).logins();
    users =
        IntStream.range(0, USERS)
            .mapToObj(user -> logins.clientCredentials(root, "" + user, "secret"))
            .toList();
  }

  @AfterEach
  void stop() {
    logins.close();
    server.stop(0);
    threads.shutdownNow();
  }

  @Test
  void noneSeesAnothersRowsFromTheMemoryCache() throws Exception {
    try (Podwalk engine = builder().build()) {
      assertEachSeesOnlyTheirOwn(engine);
      assertEachSeesOnlyTheirOwn(engine);
    }
    assertThat(diariesServed).as("the second round is from the cache").hasValue(USERS);
  }

  @Test
  void noneSeesAnothersRowsFromACacheFolder(@TempDir Path folder) throws Exception {
    for (int run = 0; run < 2; run++) {
      try (Podwalk engine = builder().cacheDirectory(folder).build()) {
        assertEachSeesOnlyTheirOwn(engine);
      }
    }
    assertThat(diariesServed).as("the second engine reads the folder").hasValue(USERS);
  }

  private Podwalk.Builder builder() {
    return Podwalk.builder().onlyOrigin(root).follow(Follow.ALL).seed(root + "diary");
  }

  private void assertEachSeesOnlyTheirOwn(Podwalk engine) throws Exception {
    var together = new CyclicBarrier(USERS);
    List<Future<List<String>>> answers =
        threads.invokeAll(
            users.stream()
                .<Callable<List<String>>>map(
                    user ->
                        () -> {
                          together.await();
                          return values(engine.query(MockProvider.VALUES).authenticator(user));
                        })
                .toList());
    for (int user = 0; user < USERS; user++) {
      assertThat(answers.get(user).get())
          .containsExactlyInAnyOrder("diary " + user, "secret " + user);
    }
    assertThat(values(engine.query(MockProvider.VALUES))).containsExactly("public");
  }

  private static List<String> values(Query query) {
    try (Results<BindingSet> rows = query.select()) {
      return rows.stream().map(row -> row.getValue("o").stringValue()).toList();
    }
  }

  private void serve(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    String authorization = String.valueOf(exchange.getRequestHeaders().getFirst("Authorization"));
    Integer user = usersByAuthorization.get(authorization);
    if (path.equals("/.well-known/openid-configuration")) {
      String json = "{\"issuer\": \"@\", \"token_endpoint\": \"@token\"}".replace("@", root);
      send(exchange, 200, "application/json", json);
    } else if (path.equals("/token")) {
      send(exchange, 200, "application/json", grant(authorization));
    } else if (path.startsWith("/card/")) {
      send(exchange, 200, "text/turtle", "");
    } else if (path.equals("/diary") && user == null) {
      send(exchange, 200, "text/turtle", "<> <urn:x:p> 'public' ; <urn:x:see> </secret/0> .");
    } else if (path.equals("/diary")) {
      diariesServed.incrementAndGet();
      String turtle = "<> <urn:x:p> 'diary %d' ; <urn:x:see> </secret/%d>, </secret/%d> .";
      send(exchange, 200, "text/turtle", turtle.formatted(user, user, (user + 1) % USERS));
    } else if (path.equals("/secret/" + user)) {
      send(exchange, 200, "text/turtle", "<> <urn:x:p> 'secret " + user + "' .");
    } else {
      send(exchange, user == null ? 401 : 403, "text/plain", "no");
    }
  }

  private String grant(String basic) {
    String pair = new String(Base64.getDecoder().decode(basic.replace("Basic ", "")), UTF_8);
    int user = Integer.parseInt(pair.replace(":secret", ""));
    var claims = new JWTClaimsSet.Builder().claim("webid", root + "card/" + user + "#me");
    String token = new PlainJWT(claims.build()).serialize();
    usersByAuthorization.put("DPoP " + token, user);
    return "{\"access_token\": \"%s\", \"token_type\": \"DPoP\", \"expires_in\": 3600}"
        .formatted(token);
  }

  private static void send(HttpExchange exchange, int status, String type, String text)
      throws IOException {
    try (exchange) {
      byte[] body = (text + "\n").getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", type);
      exchange.getResponseHeaders().set("Cache-Control", "max-age=3600");
      exchange.getResponseHeaders().set("ETag", "\"same\"");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
