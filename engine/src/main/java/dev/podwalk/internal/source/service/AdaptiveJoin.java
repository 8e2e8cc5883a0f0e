package dev.podwalk.internal.source.service;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Algorithms 2 and 4 of Oğuz's thesis (see the package): chooses which scan to give up, and whose
 * keys to ask by instead.
 *
 * <p>A <i>pair</i> is a running scan and an input that has keys for it. Scans run side by side, so
 * after a switch the query takes as long as the pair's bind or Bloom join, or as the slowest other
 * scan (equations 3.18 and 3.21). The pair for which that is least switches. Say A needs 9 s more,
 * B needs 4 s, and the keys of C would finish A in 2 s or B in 1 s. Then A switches, which leaves 4
 * s, whereas B would leave 9 s.
 *
 * <p>The thesis then waits for an input to end before it chooses again. Here the next pair is
 * chosen at once from the scans that are left, so that their bind joins run side by side too.
 */
final class AdaptiveJoin {
  /**
   * @param scan the position of the scan that would be given up
   */
  record Pair(int scan, RemainingTime time) {}

  private final List<ScanEstimates> scans = new ArrayList<>();

  void add(ScanEstimates scan) {
    scans.add(scan);
  }

  void reconsider() {
    // Estimates take time, so all scans are compared only if one that has advanced would gain by a
    // switch.
    boolean mayGain =
        scans.stream()
            .filter(ScanEstimates::hasAdvanced)
            .anyMatch(
                scan -> scan.options().stream().anyMatch(option -> option.time().favoursKeys()));
    while (mayGain) {
      mayGain = switchBestPair();
    }
    scans.forEach(ScanEstimates::switchIfKeysAreFew);
  }

  private boolean switchBestPair() {
    List<ScanEstimates.Option> options =
        scans.stream().flatMap(scan -> scan.options().stream()).toList();
    OptionalInt best =
        best(
            options.stream()
                .map(option -> new Pair(scans.indexOf(option.scan()), option.time()))
                .toList(),
            scans.stream().mapToDouble(ScanEstimates::secondsLeft).toArray());
    best.ifPresent(position -> options.get(position).take());
    return best.isPresent();
  }

  /**
   * The position of the pair that lets the whole end soonest, and among equals of the one whose own
   * join is quickest. Empty if no pair beats its scan.
   *
   * @param secondsLeft the time that each scan needs if it goes on
   */
  static OptionalInt best(List<Pair> pairs, double... secondsLeft) {
    return pairs.stream()
        .filter(pair -> pair.time().favoursKeys())
        .min(
            Comparator.<Pair>comparingDouble(pair -> secondsForAll(pair, secondsLeft))
                .thenComparingDouble(pair -> pair.time().byKeys()))
        .stream()
        .mapToInt(pairs::indexOf)
        .findFirst();
  }

  private static double secondsForAll(Pair pair, double[] secondsLeft) {
    return IntStream.range(0, secondsLeft.length)
        .mapToDouble(scan -> scan == pair.scan() ? pair.time().byKeys() : secondsLeft[scan])
        .max()
        .orElseThrow();
  }
}
