package dev.podwalk.internal.web.http;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * What is left of a wait that an origin has asked for with {@code Retry-After}.
 *
 * @param status of the response that asked for it
 * @param roundsWhileDown see {@link AdaptiveRate#roundsWhileDown}
 */
record Pause(long nanos, int status, int roundsWhileDown) {
  /** The failure of a request that does not wait. */
  FetchException failure(String url) {
    long seconds = (nanos + 999_999_999) / 1_000_000_000;
    Instant end = Instant.now().plusSeconds(seconds).truncatedTo(ChronoUnit.SECONDS);
    return FetchException.failed(
        url,
        "HTTP " + status,
        "has to wait: its server answered %d and asked for no requests for another %d s, until %s. Try again then, or allow for the wait with timeout()"
            .formatted(status, seconds, end));
  }
}
