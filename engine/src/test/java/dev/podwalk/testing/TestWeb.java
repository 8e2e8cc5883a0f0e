package dev.podwalk.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;

/** A Web of Turtle documents on loopback, which remembers what was asked for. */
public final class TestWeb implements AutoCloseable {
  public static final String PREFIXES =
      """
      PREFIX : <urn:x:> PREFIX foaf: <http://xmlns.com/foaf/0.1/> PREFIX ldp: <http://www.w3.org/ns/ldp#>
      PREFIX pim: <http://www.w3.org/ns/pim/space#> PREFIX solid: <http://www.w3.org/ns/solid/terms#>
      PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX void: <http://rdfs.org/ns/void#>
      PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
      """;

  static {
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();
  private final Queue<String> requests = new ConcurrentLinkedQueue<>();
  private volatile HttpHandler otherwise = exchange -> respond(exchange, 404, "text/plain", "");
  private volatile ToIntFunction<String> delayMillis = path -> 0;

  public TestWeb() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 512);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          requests.add(path);
          LockSupport.parkNanos(1_000_000L * delayMillis.applyAsInt(path));
          handlers.getOrDefault(path, otherwise).handle(exchange);
        });
    server.start();
  }

  public static void respond(HttpExchange exchange, int status, String type, String body)
      throws IOException {
    respond(exchange, status, type, body.getBytes(UTF_8));
  }

  public static void respond(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    try (exchange) {
      exchange.getResponseHeaders().set("Content-Type", type);
      boolean empty = body.length == 0 || exchange.getRequestMethod().equals("HEAD");
      exchange.sendResponseHeaders(status, empty ? -1 : body.length);
      exchange.getResponseBody().write(body, 0, empty ? 0 : body.length);
    }
  }

  public String url(String path) {
    return "http://localhost:" + server.getAddress().getPort() + path;
  }

  public TestWeb put(String path, String turtle) {
    return handle(path, exchange -> respond(exchange, 200, "text/turtle", PREFIXES + turtle));
  }

  public TestWeb handle(String path, HttpHandler handler) {
    handlers.put(path, handler);
    return this;
  }

  public void otherwise(HttpHandler handler) {
    otherwise = handler;
  }

  /** A chain without end: each {@code /n} has a number and links to the next two. */
  public TestWeb endless() {
    otherwise(
        exchange -> {
          long number = Long.parseLong(exchange.getRequestURI().getPath().substring(1));
          respond(
              exchange,
              200,
              "text/turtle",
              PREFIXES
                  + "<> :number %d ; :next <%d>, <%d> .".formatted(number, number + 1, number + 2));
        });
    return this;
  }

  public void delay(ToIntFunction<String> millis) {
    delayMillis = millis;
  }

  /** Makes documents arrive in an order that depends on the seed. */
  public void shuffle(long seed) {
    delay(path -> new Random(seed * 31 + path.hashCode()).nextInt(4));
  }

  public List<String> requests() {
    return List.copyOf(requests);
  }

  public void forgetRequests() {
    requests.clear();
  }

  public void clear() {
    handlers.clear();
    requests.clear();
  }

  /** Fails if requests go on coming, once those already sent have had time to land. */
  public void assertQuiet() throws InterruptedException {
    Thread.sleep(200);
    int landed = requests.size();
    Thread.sleep(400);
    assertThat(requests).hasSize(landed);
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
