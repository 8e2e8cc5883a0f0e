package dev.podwalk.internal.web.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.parse.DocumentParser;
import dev.podwalk.internal.web.parse.Parsing;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheDecisionTest {
  private static final String URL = "http://localhost/notes/";

  private static Fetched.Rdf response(String control, String turtle) {
    var head =
        new Head(
            URL,
            200,
            HttpHeaders.of(Map.of("Cache-Control", List.of(control)), (name, value) -> true));
    var triples =
        DocumentParser.parse(turtle.getBytes(UTF_8), "text/turtle", null, Parsing.local(URL));
    return new Fetched.Rdf(head, triples.statements(), List.of(), 0, 0);
  }

  private static String listing(String date) {
    return "<> <http://www.w3.org/ns/ldp#contains> <a>, <b/> . <a> %s . <b/> %s ."
        .formatted(date, date);
  }

  @ParameterizedTest
  @CsvSource({
    // stored, dated listing, evidence, max-stale, offline, decision
    ",           false, NONE,     0,  false, FETCH",
    ",           false, NONE,     0,  true,  FAIL",
    "private,    false, NONE,     0,  false, REVALIDATE",
    "private,    true,  NONE,     0,  false, FETCH",
    "max-age=60, true,  NONE,     0,  false, USE",
    "private,    false, NONE,     60, false, USE",
    "private,    false, NONE,     5,  false, REVALIDATE",
    "no-cache,   false, NONE,     60, false, REVALIDATE",
    "private,    false, NONE,     0,  true,  USE",
    "no-cache,   false, NONE,     0,  true,  FAIL",
    "no-cache,   false, LISTING,  0,  false, USE",
    "private,    true,  THIS_RUN, 0,  false, USE",
    "no-cache,   false, REPLICA,  0,  true,  USE"
  })
  void aCopyOfTenSeconds(
      String control,
      boolean dated,
      CacheDecision.Evidence evidence,
      int maxStale,
      boolean offline,
      CacheDecision expected) {
    DocumentCache.Copy copy = null;
    if (control != null) {
      Fetched stored =
          response(
              control, dated ? listing("<http://www.w3.org/ns/posix/stat#mtime> 1900000001") : "");
      copy =
          new DocumentCache.Copy(
              stored, Freshness.of(stored.head(), Instant.EPOCH, Instant.EPOCH), 0, null);
    }
    assertThat(
            CacheDecision.of(
                copy, Duration.ofSeconds(10), evidence, Duration.ofSeconds(maxStale), offline))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<http://purl.org/dc/terms/modified> '2030-03-17T17:46:41.250Z' | 2030-03-17T17:46:41.255Z | 2030-03-17T17:46:41.300Z",
        "<http://purl.org/dc/terms/modified> '2030-03-17T17:46:41Z'     | 2030-03-17T17:46:41.900Z | 2030-03-17T17:46:42.100Z",
        "<http://www.w3.org/ns/posix/stat#mtime> 1900000001.25          | 2030-03-17T17:46:41.255Z | 2030-03-17T17:46:41.300Z",
        "<http://www.w3.org/ns/posix/stat#mtime> 1900000001000          | 2030-03-17T17:46:41.900Z | 2030-03-17T17:46:42.100Z"
      },
      quoteCharacter = '"')
  void aDateConfirmsOnlyACopyThatWasReadAfterItsTick(
      String date, Instant tooEarly, Instant lateEnough) {
    Map<String, ListedDate> dates = MemberDates.of(response("private", listing(date)));
    assertThat(dates).containsOnlyKeys(URL + "a");
    assertThat(dates.get(URL + "a").isOverBy(tooEarly)).isFalse();
    assertThat(dates.get(URL + "a").isOverBy(lateEnough)).isTrue();
  }
}
