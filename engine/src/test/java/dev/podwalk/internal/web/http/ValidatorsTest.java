package dev.podwalk.internal.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpHeaders;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidatorsTest {
  private static final Instant CHANGED = Instant.ofEpochSecond(1_900_000_000);

  private static Head head(String tag, int secondsLater, String encoding) {
    var format = DateTimeFormatter.RFC_1123_DATE_TIME.withZone(ZoneOffset.UTC);
    return new Head(
        "http://localhost/a",
        200,
        HttpHeaders.of(
            Map.of(
                "ETag",
                List.of(tag),
                "Content-Encoding",
                List.of(encoding),
                "Last-Modified",
                List.of(format.format(CHANGED)),
                "Date",
                List.of(format.format(CHANGED.plusSeconds(secondsLater)))),
            (name, value) -> true));
  }

  @ParameterizedTest
  @CsvSource({
    "\"1900000000000-text/turtle\", 0, false",
    "\"1900000000000-text/turtle\", 1, false",
    "\"1900000000000-text/turtle\", 2, true",
    "\"1900000000123-text/turtle\", 0, true",
    "\"1800000000123-text/turtle\", 0, false",
    "\"713fb300-2a\", 0, false"
  })
  void aTagFromTheSecondOfTheChangeIsTrustedOnlyIfItShowsMilliseconds(
      String tag, int later, boolean trusted) {
    Request read =
        Validators.ifChanged(
            Request.get("http://localhost/a", null, "*/*"), head(tag, later, "identity"));
    assertThat(read.headers().containsKey("If-None-Match")).isEqualTo(trusted);
  }

  @ParameterizedTest
  @CsvSource({
    "\"7\", identity, \"7\"",
    "W/\"7\", identity,",
    "W/\"7\", gzip, \"7\"",
    "\"7-gzip\", gzip, \"7\""
  })
  void aWriteIsGuardedByTheTagThatTheServerItselfGave(String tag, String encoding, String guard) {
    assertThat(Validators.strongTag(head(tag, 5, encoding))).isEqualTo(guard);
  }
}
