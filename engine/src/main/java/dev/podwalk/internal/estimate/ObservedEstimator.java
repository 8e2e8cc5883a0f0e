package dev.podwalk.internal.estimate;

import dev.podwalk.internal.algebra.Op;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.Tuples;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** The store's exact counts, or what VoID promises if that is more and may still come. */
public final class ObservedEstimator implements PatternEstimator {
  /** The growth of the store after which plans are worth another look. */
  private static final double NOTABLE_GROWTH = 1.2;

  /** The matches of one shape of pattern, counted up to a cursor. */
  private static final class Tally {
    final BitSet subjects = new BitSet();
    final BitSet objects = new BitSet();
    int matches;
    int cursor;
  }

  private final Store store;
  private final PatternEstimator described;
  private final Map<IntList, Tally> tallies = new HashMap<>();

  public ObservedEstimator(Store store, VoidTotals totals) {
    this.store = store;
    this.described = totals.pooled();
  }

  @Override
  public Estimate estimate(Op.Pattern pattern) {
    int[] key = store.key(pattern.terms());
    Tally tally = tallies.computeIfAbsent(IntList.of(key), unused -> new Tally());
    Tuples tuples = store.tuplesFor(pattern);
    for (; tally.cursor < tuples.size(); tally.cursor++) {
      if (Store.hasConstants(tuples, tally.cursor, key)) {
        tally.matches++;
        tally.subjects.set(tuples.get(tally.cursor, Store.SUBJECT));
        tally.objects.set(tuples.get(tally.cursor, Store.OBJECT));
      }
    }
    Estimate promised = described.estimate(pattern);
    return store.isSealed() || promised.rows() <= tally.matches
        ? Estimate.of(
            pattern, tally.matches, tally.subjects.cardinality(), tally.objects.cardinality())
        : promised;
  }

  @Override
  public long version() {
    return (long) (Math.log1p((double) store.size()) / Math.log(NOTABLE_GROWTH))
        + (long) (Math.log1p((double) described.version()) / Math.log(NOTABLE_GROWTH));
  }
}
