package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.settings.PacingSettings;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How many requests an origin gets at once, if the user has not said. It compares the median of
 * each few response times with the best such median: while they are alike, the time goes in the
 * network, and more requests cost the server nothing; once they rise, requests queue there. Not
 * thread-safe.
 */
final class AdaptiveLimit {
  private static final int WINDOW = 8;
  private static final int MOST = 64;

  /** Slow answers alone never take the limit below this, since they may just be large. */
  private static final int LEAST_WHEN_SLOW = 8;

  /** The limit grows only for a server this slow; a quicker one is kept busy by the initial one. */
  private static final long DISTANT_NANOS = Duration.ofMillis(15).toNanos();

  private static final long NOISE_NANOS = Duration.ofMillis(20).toNanos();

  /** After a refusal the limit stays for a while, and then grows slowly for a longer while. */
  private static final long HOLD_NANOS = Duration.ofSeconds(5).toNanos();

  private static final long CAUTION_NANOS = Duration.ofMinutes(5).toNanos();

  private final long[] window = new long[WINDOW];
  private int limit = PacingSettings.FIRST_PER_ORIGIN;
  private int step = 2 * WINDOW;
  private int samples;
  private int mostInFlight;
  private long bestMedian = Long.MAX_VALUE;
  private @Nullable Long refusedAt;

  int limit() {
    return limit;
  }

  boolean isDistant() {
    return bestMedian >= DISTANT_NANOS
        && (bestMedian < Long.MAX_VALUE || (samples > 0 && window[samples - 1] >= DISTANT_NANOS));
  }

  void answered(long nanos, int inFlight, long now) {
    window[samples++] = nanos;
    mostInFlight = Math.max(mostInFlight, inFlight);
    if (samples == WINDOW) {
      Arrays.sort(window);
      adapt(window[WINDOW / 2], refusedAt == null ? Long.MAX_VALUE : now - refusedAt);
      samples = 0;
      mostInFlight = 0;
    }
  }

  private void adapt(long median, long sinceRefusal) {
    bestMedian = Math.min(bestMedian, median);
    if (median > 2 * bestMedian + NOISE_NANOS) {
      // If it stays slow with few requests, this is how fast the origin now is.
      if (limit <= LEAST_WHEN_SLOW) {
        bestMedian = median;
        step = 2;
      }
      limit = Math.min(limit, Math.max(LEAST_WHEN_SLOW, limit - 2));
    } else if (2 * mostInFlight >= limit && sinceRefusal > HOLD_NANOS) {
      boolean isQuick = median <= bestMedian + bestMedian / 3 && bestMedian >= DISTANT_NANOS;
      int ceiling =
          isQuick ? MOST : median <= 2 * bestMedian ? PacingSettings.FIRST_PER_ORIGIN : limit;
      limit = Math.max(limit, Math.min(ceiling, limit + (sinceRefusal > CAUTION_NANOS ? step : 1)));
    }
  }

  /** Halves the limit after a refusal. Refusals of requests that were sent together count once. */
  void refused(long sentAt, int inFlight, long now) {
    if (refusedAt == null || sentAt - refusedAt > 0) {
      limit = Math.max(1, Math.min(limit, Math.max(inFlight, LEAST_WHEN_SLOW)) / 2);
      refusedAt = now;
      samples = 0;
    }
  }
}
