package dev.podwalk.internal.web.fetch;

import java.time.Duration;
import java.time.Instant;

/**
 * When a listing says that one of its members last changed.
 *
 * @param version all that the listing says of the member's date and size; any change of it is an
 *     edit
 * @param time the most exact of its dates
 */
public record ListedDate(String version, Instant time) {
  /** A file's time comes from a clock that lags by some milliseconds. */
  private static final Duration LAG = Duration.ofMillis(10);

  /**
   * Whether an edit at or after a moment of the server's clock would get another date. Only a copy
   * that was asked for after that moment can be confirmed by this date.
   */
  public boolean isOverBy(Instant serverTime) {
    return !serverTime.isBefore(time.plus(tick()).plus(LAG));
  }

  /**
   * The resolution of the server's clock. A time in whole seconds or minutes is assumed to come
   * from a clock that coarse.
   */
  private Duration tick() {
    if (time.getNano() != 0) {
      return Duration.ofMillis(1);
    }
    return time.getEpochSecond() % 60 == 0 ? Duration.ofMinutes(1) : Duration.ofSeconds(1);
  }
}
