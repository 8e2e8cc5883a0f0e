package dev.podwalk.internal.source.service;

/**
 * How far the scan of an endpoint has come.
 *
 * @param total its rows in all; negative while unknown
 * @param latency the seconds until the first row
 * @param seconds those since the first row
 */
record ScanProgress(double total, double arrived, double bytes, double latency, double seconds) {
  /** Fewer rows say too little about duplicates and selectivity. */
  private static final int LEAST_SAMPLE = 30;

  /** Rows come in bursts, so a shorter time says nothing about their rate. */
  private static final double LEAST_SECONDS = 0.008;

  /**
   * The rate that is assumed until it can be measured. It is the same for all endpoints, so that
   * their numbers of rows decide.
   */
  static final double USUAL_SECONDS_PER_ROW = 10e-6;

  boolean hasEnded() {
    return total >= 0 && arrived >= total;
  }

  boolean isSampled() {
    return hasEnded() || (total >= 0 && arrived >= LEAST_SAMPLE);
  }

  boolean isTimed() {
    return seconds >= LEAST_SECONDS;
  }

  double secondsLeft() {
    return Math.max(0, total - arrived) * (isTimed() ? secondsPerRow() : USUAL_SECONDS_PER_ROW);
  }

  double secondsPerRow() {
    return seconds / arrived;
  }
}
