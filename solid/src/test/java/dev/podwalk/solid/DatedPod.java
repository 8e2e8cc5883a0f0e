package dev.podwalk.solid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.podwalk.testing.Eventually;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * A pod whose listings give the dates of their members. As on the Community Solid Server, neither
 * the tag nor the date of a container changes when a member is edited. Thread-safe.
 */
final class DatedPod implements AutoCloseable {
  enum Dates {
    MILLISECONDS,
    SECONDS,
    NONE
  }

  private record Version(String turtle, Instant modified) {}

  private static final Instant LONG_AGO = Instant.parse("2020-01-01T00:00:00Z");

  final TestWeb web = new TestWeb();
  volatile Runnable onRequest = () -> {};

  volatile Dates dates;
  private final Map<String, Version> documents = new TreeMap<>();
  private final Set<String> withdrawn = new TreeSet<>();
  private int backdated;

  DatedPod(Dates dates) {
    this.dates = dates;
    web.otherwise(this::respond);
  }

  String url(String path) {
    return web.url(path);
  }

  /**
   * Gives the document a new date that is long past, so that a listing can vouch for it at once.
   */
  synchronized void put(String path, String turtle) {
    documents.put(path, new Version(turtle, LONG_AGO.plusSeconds(++backdated)));
  }

  synchronized void put(String path, String turtle, Instant date) {
    documents.put(path, new Version(turtle, date));
  }

  /** Dates the document now, so that the next change may fall within the same second. */
  synchronized void putNow(String path, String turtle) {
    documents.put(path, new Version(turtle, Instant.now()));
  }

  /** Changes a document as a server would that forgets to change its date. */
  synchronized void putKeepingDate(String path, String turtle) {
    documents.put(path, new Version(turtle, documents.get(path).modified()));
  }

  /** Deletes a document, or a container with all below it. */
  synchronized void delete(String path) {
    documents.keySet().removeIf(each -> covers(path, each));
  }

  /** Moves a document or a container. Dates stay, as they do in a file system. */
  synchronized void rename(String from, String to) {
    for (String path : paths(from)) {
      documents.put(to + path.substring(from.length()), documents.remove(path));
    }
  }

  /** Has a document, or a container and all below it, answer 403. */
  synchronized void withdraw(String path) {
    withdrawn.add(path);
  }

  synchronized void restoreAccess() {
    withdrawn.clear();
  }

  /** The documents at or below a path. */
  synchronized List<String> paths(String path) {
    return documents.keySet().stream().filter(each -> covers(path, each)).toList();
  }

  /** Turtle by URL, of the documents that may be read. */
  synchronized Map<String, String> readable() {
    return documents.keySet().stream()
        .filter(path -> !isWithdrawn(path))
        .collect(Collectors.toMap(this::url, path -> documents.get(path).turtle()));
  }

  /** Forgets the requests so far, and returns those until a listing has been polled so often. */
  List<String> requestsDuring(int polls, String listing) {
    web.forgetRequests();
    Eventually.holds(
        () ->
            assertThat(Collections.frequency(web.requests(), listing))
                .isGreaterThanOrEqualTo(polls));
    return web.requests();
  }

  private static boolean covers(String path, String other) {
    return path.endsWith("/") ? other.startsWith(path) : other.equals(path);
  }

  private boolean isWithdrawn(String path) {
    return withdrawn.stream().anyMatch(each -> covers(each, path));
  }

  private List<String> members(String container) {
    return paths(container).stream()
        .map(path -> container + path.substring(container.length()).replaceFirst("/.*", "/"))
        .distinct()
        .toList();
  }

  private Instant dateOf(String path) {
    Instant modified = path.endsWith("/") ? LONG_AGO : documents.get(path).modified();
    return modified.truncatedTo(dates == Dates.SECONDS ? ChronoUnit.SECONDS : ChronoUnit.MILLIS);
  }

  private String listing(String container) {
    var format =
        new DateTimeFormatterBuilder()
            .appendInstant(dates == Dates.SECONDS ? 0 : 3)
            .toFormatter(Locale.ROOT);
    var turtle = new StringBuilder("<> a ldp:Container .\n");
    for (String member : members(container)) {
      turtle.append("<> ldp:contains <%s> .\n".formatted(member));
      if (dates != Dates.NONE) {
        turtle.append(
            "<%s> <http://purl.org/dc/terms/modified> '%s'^^xsd:dateTime .\n"
                .formatted(member, format.format(dateOf(member))));
      }
    }
    return turtle.toString();
  }

  private String tagOf(String path) {
    String content = path.endsWith("/") ? members(path).toString() : documents.get(path).turtle();
    return "\"" + UUID.nameUUIDFromBytes(content.getBytes(UTF_8)) + "\"";
  }

  private void respond(HttpExchange exchange) throws IOException {
    onRequest.run();
    String path = exchange.getRequestURI().getPath();
    String sent = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    String turtle = "";
    int status;
    synchronized (this) {
      status = statusOf(path, exchange, sent);
      if (status == 200) {
        turtle =
            TestWeb.PREFIXES + (path.endsWith("/") ? listing(path) : documents.get(path).turtle());
      }
    }
    if (path.equals("/")) {
      exchange
          .getResponseHeaders()
          .set("Link", "<http://www.w3.org/ns/pim/space#Storage>; rel=\"type\"");
    }
    TestWeb.respond(exchange, status, "text/turtle", turtle);
  }

  /** Also makes the change, for a PUT or a DELETE. */
  private int statusOf(String path, HttpExchange exchange, String sent) {
    String method = exchange.getRequestMethod();
    if (isWithdrawn(path)) {
      return 403;
    } else if (method.equals("PATCH")) {
      return 405;
    } else if (method.equals("PUT")) {
      putNow(path, sent);
      return 205;
    } else if (paths(path).isEmpty()) {
      return 404;
    } else if (method.equals("DELETE")) {
      delete(path);
      return 205;
    }
    exchange.getResponseHeaders().set("ETag", tagOf(path));
    return tagOf(path).equals(exchange.getRequestHeaders().getFirst("If-None-Match")) ? 304 : 200;
  }

  @Override
  public void close() {
    web.close();
  }
}
