package dev.podwalk.solid.internal.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The loopback address to which a provider sends the browser back (RFC 8252). */
final class Callback implements AutoCloseable {
  private record Visit(HttpExchange exchange, Map<String, String> parameters) {}

  /**
   * node-solid-server adds the origin of each callback to the user's public profile, and Nextcloud
   * keeps a client for each. So a port of the system's choice, which is 0, comes last.
   */
  private static final List<Integer> PORTS = List.of(11_791, 11_792, 11_793, 0);

  private final HttpServer server;
  private final CompletableFuture<Visit> visit = new CompletableFuture<>();

  private volatile @Nullable AuthorizationRequest expected;

  Callback() throws IOException {
    server = bind();
    server.createContext("/", this::visited);
    server.start();
  }

  private static HttpServer bind() throws IOException {
    for (int i = 0; ; i++) {
      try {
        return HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), PORTS.get(i)), 0);
      } catch (IOException taken) {
        if (i == PORTS.size() - 1) {
          throw taken;
        }
      }
    }
  }

  void expect(AuthorizationRequest login) {
    expected = login;
  }

  URI uri() {
    InetSocketAddress address = server.getAddress();
    String host = address.getAddress().getAddress().length == 4 ? "127.0.0.1" : "[::1]";
    return URI.create("http://" + host + ":" + address.getPort() + "/callback");
  }

  /** Any page can send the browser here, so a wrong state neither logs in nor ends the wait. */
  private void visited(HttpExchange exchange) throws IOException {
    Map<String, String> parameters = AuthorizationRequest.parametersOf(exchange.getRequestURI());
    AuthorizationRequest login = expected;
    if (login == null
        || !login.isAnsweredBy(parameters)
        || !visit.complete(new Visit(exchange, parameters))) {
      respond(exchange, 400, "This is not the login that Podwalk is waiting for.");
    }
  }

  /** Returns the provider's parameters. The browser waits for {@link #tell}. */
  Map<String, String> await(Duration patience) throws InterruptedException, TimeoutException {
    try {
      return visit.get(patience.toMillis(), TimeUnit.MILLISECONDS).parameters();
    } catch (ExecutionException e) {
      throw new AssertionError(e);
    }
  }

  void tell(int status, String outcome) {
    try {
      if (visit.isDone()) {
        respond(visit.join().exchange(), status, outcome);
      }
    } catch (IOException e) {
      // The user has closed the tab, which changes nothing.
    }
  }

  private static void respond(HttpExchange exchange, int status, String text) throws IOException {
    try (exchange) {
      byte[] body = (text + "\n").getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
      exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
      exchange.getResponseHeaders().set("Cache-Control", "no-store");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
