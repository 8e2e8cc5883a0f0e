package dev.podwalk.internal.source.service;

import dev.podwalk.ServiceJoin;
import java.util.Locale;

/**
 * Equations 3.12 to 3.16 of Oğuz's thesis: how long each method would take to finish one input,
 * given the keys of an input that it joins with. {@link AdaptiveJoin} compares these across inputs.
 *
 * <p>The thesis takes sending a key to cost as much as receiving a row, and a request to cost
 * nothing. Here both are measured.
 *
 * @param total the input's rows, by its COUNT query
 * @param arrived how many have come
 * @param reduced how many of all rows have a partner
 * @param keys the distinct join values of the other input
 * @param keysDueIn the seconds until the last of those is known
 */
record RemainingTime(
    double total,
    double arrived,
    double reduced,
    double keys,
    double keysDueIn,
    double bytesPerKey,
    double bytesPerRow,
    double secondsPerRow,
    double latencySeconds) {
  /** The length of a Bloom query without its filter. */
  private static final double BLOOM_OVERHEAD_BYTES = 2_500;

  /** What an endpoint needs to hash a row and test it, which no arrival rate shows. */
  private static final double BLOOM_SECONDS_PER_ROW = 50e-6;

  /** What an endpoint needs to parse a key and look it up, which a fast link does not shorten. */
  private static final double BIND_SECONDS_PER_KEY = 25e-6;

  /** A switch throws away a running request, so it must promise clearly more. */
  private static final double MARGIN = 0.8;

  double hash() {
    return (total - arrived) * secondsPerRow;
  }

  double bind() {
    double transfer = (keys * bytesPerKey / bytesPerRow + reduced) * secondsPerRow;
    return latencySeconds + Math.max(keysDueIn, transfer + keys * BIND_SECONDS_PER_KEY);
  }

  double bloom() {
    // Two hexadecimal digits carry a byte.
    double filterBytes = BLOOM_OVERHEAD_BYTES + keys * BloomFilter.BITS_PER_KEY / 4;
    double rows = reduced + BloomFilter.FALSE_POSITIVES * (total - reduced);
    return keysDueIn
        + latencySeconds
        + filterBytes / bytesPerRow * secondsPerRow
        + Math.max(rows * secondsPerRow, total * BLOOM_SECONDS_PER_ROW);
  }

  double byKeys() {
    return Math.min(bind(), bloom());
  }

  boolean favoursKeys() {
    return byKeys() < MARGIN * hash();
  }

  ServiceJoin fastest() {
    if (!favoursKeys()) {
      return ServiceJoin.HASH;
    }
    return bind() <= bloom() ? ServiceJoin.BIND : ServiceJoin.BLOOM;
  }

  String summary() {
    return String.format(
        Locale.ROOT,
        "%.2f s left by hash, %.2f s by bind, %.2f s by bloom",
        hash(),
        bind(),
        bloom());
  }
}
