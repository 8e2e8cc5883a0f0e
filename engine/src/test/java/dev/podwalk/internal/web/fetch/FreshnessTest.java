package dev.podwalk.internal.web.fetch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Validators;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreshnessTest {
  private static final Instant NOON = Instant.parse("2024-03-01T12:00:00Z");

  private static Head head(int status, String lines) {
    Map<String, List<String>> headers = new HashMap<>();
    for (String line : lines.split(" & ", -1)) {
      String[] parts = line.split(": ", 2);
      headers.put(parts[0], List.of(parts[1]));
    }
    return new Head("https://a.test/", status, HttpHeaders.of(headers, (name, value) -> true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Cache-Control: max-age=60 | 58",
        "Cache-Control: max-age=60 & Age: 10, 20 | 48",
        "Cache-Control: max-age=60 & Age: 10 & Date: Fri, 01 Mar 2024 11:59:30 GMT | 30",
        "Cache-Control: max-age=60 & Date: Friday, 01-Mar-24 11:59:30 GMT | 30",
        "Cache-Control: max-age=60 & Date: Fri, 01 Mar 2024 13:00:00 GMT | 58",
        "Cache-Control: max-age=60 & Age: 99999999999999999999 | 0",
        "Cache-Control: x=\"a, max-age=9\", Max-Age=\"60\" | 58",
        "Cache-Control: max-age=soon & Expires: Fri, 01 Mar 2024 12:01:00 GMT | 0",
        "Expires: Fri Mar  1 12:01:00 2024 | 58",
        "Expires: 0 | 0"
      })
  void theAgeCountsFromTheDateTheAgeAndTheTimeOnTheWay(String headers, int secondsLeft) {
    Freshness freshness = Freshness.of(head(200, headers), NOON.minusSeconds(2), NOON);
    assertThat(
            IntStream.range(-5, 100)
                .filter(
                    seconds -> freshness.allowsReuse(Duration.ofSeconds(seconds), Duration.ZERO)))
        .hasSize(secondsLeft);
  }

  @Test
  void aNotModifiedReplacesOnlyWhatItRestates() {
    var known =
        new Fetched.Other(
            head(200, "Cache-Control: no-cache & Link: <old> & Age: 9 & Content-Length: 5"));
    assertThat(Revalidation.refreshed(known, head(304, "link: <new> & Content-Length: 0")).head())
        .isEqualTo(head(200, "Cache-Control: no-cache & Link: <new> & Content-Length: 5"));
  }

  @Test
  void aNotModifiedForAnotherVersionConfirmsNothing() {
    assertThat(!Validators.tagsDiffer(head(304, "ETag: \"1\""), head(200, "ETag: W/\"1\"")))
        .isTrue();
    assertThat(!Validators.tagsDiffer(head(304, "ETag: \"2\""), head(200, "ETag: \"1\"")))
        .isFalse();
  }
}
