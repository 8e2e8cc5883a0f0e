package dev.podwalk.internal.source.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.podwalk.Event;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.source.service.AdaptiveJoin.Pair;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdaptiveJoinTest {
  private static final String JSON = "application/sparql-results+json";
  private static final String HEAD =
      "{\"head\":{\"vars\":[\"k\",\"j\"]},\"results\":{\"bindings\":[";
  private static final int KEYS = 19;

  @AutoClose private final TestWeb web = new TestWeb();

  /** A scan of a thousand rows a second, of which a bind join would leave the given part. */
  private static Pair pair(int scan, double scanSeconds, double bindSeconds) {
    return new Pair(
        scan,
        new RemainingTime(1_000 * scanSeconds, 0, 1_000 * bindSeconds, 0, 0, 50, 50, 0.001, 0));
  }

  @Test
  void theSlowestScanSwitchesThoughAnotherBindJoinIsQuicker() {
    assertThat(AdaptiveJoin.best(List.of(pair(1, 4, 1), pair(0, 9, 2)), 9, 4)).hasValue(1);
  }

  @Test
  void aScanTakesTheKeysThatFinishItSoonest() {
    assertThat(AdaptiveJoin.best(List.of(pair(0, 9, 5), pair(0, 9, 2), pair(0, 9, 3)), 9))
        .hasValue(1);
  }

  @Test
  void behindASlowerScanTheQuickestBindJoinWins() {
    assertThat(AdaptiveJoin.best(List.of(pair(0, 9, 2), pair(1, 4, 1)), 9, 4, 60)).hasValue(1);
  }

  @Test
  void noPairSwitchesThatSavesLessThanAFifthOfItsScan() {
    assertThat(AdaptiveJoin.best(List.of(pair(0, 10, 9), pair(1, 4, 5)), 10, 4)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"100000, 1000000000, /j, /k", "1000000000, 100000, /k, /j"})
  void theLongerScanSwitchesFirstWhereverItStandsInTheQuery(
      long kRows, long jRows, String first, String second) {
    var answers = new Semaphore(0);
    serveKeysInStepWith(answers);
    serveEndlessScan("k", kRows);
    serveEndlessScan("j", jRows);
    List<String> switched = new ArrayList<>();
    SettingsBuilder settings = TestEngine.from(web.url("/"));
    settings.seeds = List.of();
    settings.listener =
        event -> {
          if (event instanceof Event.RowFound) {
            answers.release();
          } else if (event instanceof Event.PlanChanged change) {
            switched.add(change.reason().replaceFirst(" switched to .*", ""));
          }
        };
    String query =
        "SELECT ?k { SERVICE <%s> { ?k :p ?j } SERVICE <%s> { ?k :q 1 } SERVICE <%s> { ?j :r 1 } }"
            .formatted(web.url("/keys"), web.url("/k"), web.url("/j"));

    try (var engine = new TestEngine()) {
      assertThat(engine.select(query, settings).rows()).hasSize(KEYS).doesNotHaveDuplicates();
    }
    assertThat(switched).containsExactly(web.url(first), web.url(second));
  }

  /**
   * Sends a key only when the one before has joined, so that it ends once both scans are sampled.
   */
  private void serveKeysInStepWith(Semaphore answers) {
    web.handle(
        "/keys",
        exchange -> {
          if (asks(exchange, "COUNT")) {
            TestWeb.respond(exchange, 200, JSON, count(KEYS));
            return;
          }
          OutputStream body = begin(exchange);
          for (int key = 0; key < KEYS - 1; key++) {
            write(body, "{" + cell("k", key) + "," + cell("j", key) + "},");
            answers.acquireUninterruptibly();
          }
          write(body, "{" + cell("k", KEYS - 1) + "," + cell("j", KEYS - 1) + "}]}}");
          exchange.close();
        });
  }

  /** The scan stalls after 59 rows, of which the last 19 have the keys. */
  private void serveEndlessScan(String variable, long rows) {
    web.handle(
        "/" + variable,
        exchange -> {
          if (asks(exchange, "COUNT")) {
            TestWeb.respond(exchange, 200, JSON, count(rows));
          } else if (asks(exchange, "VALUES") || exchange.getRequestMethod().equals("POST")) {
            TestWeb.respond(exchange, 200, JSON, HEAD + rows(variable, 0) + "]}}");
          } else {
            write(begin(exchange), rows(variable, -40) + ",");
          }
        });
  }

  private static boolean asks(HttpExchange exchange, String keyword) {
    return String.valueOf(exchange.getRequestURI().getQuery()).contains(keyword);
  }

  private static OutputStream begin(HttpExchange exchange) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", JSON);
    exchange.sendResponseHeaders(200, 0);
    write(exchange.getResponseBody(), HEAD);
    return exchange.getResponseBody();
  }

  private static void write(OutputStream body, String text) throws IOException {
    body.write(text.getBytes(UTF_8));
    body.flush();
  }

  private static String rows(String variable, int from) {
    return IntStream.range(from, KEYS)
        .mapToObj(key -> "{" + cell(variable, key) + "}")
        .collect(joining(","));
  }

  private static String cell(String variable, int key) {
    return "'%s':{'type':'uri','value':'urn:x:%d'}".formatted(variable, key).replace('\'', '"');
  }

  private static String count(long rows) {
    return "{'head':{'vars':['x_']},'results':{'bindings':[{'x_':{'type':'literal','value':'%d'}}]}}"
        .formatted(rows)
        .replace('\'', '"');
  }
}
