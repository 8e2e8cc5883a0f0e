package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.podwalk.testing.Eventually;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Notes in containers on a {@link TestWeb}, whose listings give dates, and keep their ETag when a
 * note is edited.
 */
final class DatedNotes implements AutoCloseable {
  static final String TITLES = TestWeb.PREFIXES + "SELECT ?title { ?note :title ?title }";

  private record Note(String title, Instant date) {}

  final TestWeb web = new TestWeb();

  /** By path, or by {@code *} for all. */
  final Map<String, Integer> statuses = new ConcurrentHashMap<>();

  volatile boolean listsDates = true;
  private final NavigableMap<String, Note> notes = new ConcurrentSkipListMap<>();
  private long edits;

  DatedNotes() {
    web.otherwise(this::respond);
  }

  /** Its date is long past, so that it is not too close to any reading. */
  void put(String path, String title) {
    put(path, title, Instant.ofEpochMilli(1_600_000_000_001L + edits++));
  }

  void put(String path, String title, Instant date) {
    notes.put(path, new Note(title, date));
  }

  void delete(String path) {
    notes.remove(path);
  }

  String[] titles() {
    return notes.values().stream().map(Note::title).toArray(String[]::new);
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

  private void respond(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    Note note = notes.get(path);
    boolean isListing = path.endsWith("/");
    int status =
        statuses.getOrDefault(
            path, statuses.getOrDefault("*", isListing || note != null ? 200 : 404));
    if (status != 200) {
      TestWeb.respond(exchange, status, "text/plain", "");
      return;
    }
    String tag = "\"" + (isListing ? members(path).hashCode() : note.hashCode()) + "\"";
    exchange.getResponseHeaders().set("ETag", tag);
    if (tag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"))) {
      TestWeb.respond(exchange, 304, "text/turtle", "");
    } else {
      TestWeb.respond(
          exchange,
          200,
          "text/turtle",
          TestWeb.PREFIXES + (isListing ? listing(path) : "<#it> :title '" + note.title() + "' ."));
    }
  }

  private List<String> members(String container) {
    return notes.subMap(container, container + "~").keySet().stream()
        .map(
            path ->
                path.indexOf('/', container.length()) < 0
                    ? path
                    : path.substring(0, path.indexOf('/', container.length()) + 1))
        .distinct()
        .toList();
  }

  private String listing(String container) {
    var turtle = new StringBuilder("<> a ldp:Container .\n");
    for (String member : members(container)) {
      turtle.append("<> ldp:contains <" + member + "> .\n");
      Note note = notes.get(member);
      if (listsDates && note != null) {
        turtle.append(
            "<" + member + "> <http://purl.org/dc/terms/modified> '" + note.date() + "' .\n");
      }
    }
    return turtle.toString();
  }

  @Override
  public void close() {
    web.close();
  }
}
