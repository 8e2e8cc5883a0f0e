package dev.podwalk.internal.plan.estimate;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.store.IndexedQuads;
import dev.podwalk.internal.store.Restriction;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.Tuples;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The store's exact counts, or what VoID or an index promises if that is more and may still come.
 */
public final class ObservedEstimator implements PatternEstimator {
  /** The growth of the store after which plans are worth another look. */
  private static final double NOTABLE_GROWTH = 1.2;

  /** The matches of one shape of pattern, counted up to a cursor. */
  private static final class Observed {
    final BitSet subjects = new BitSet();
    final BitSet objects = new BitSet();
    int count;
    int cursor;
  }

  private final Store store;
  private final Supplier<PatternEstimator> described;
  private final Map<IntList, Observed> counted = new HashMap<>();

  public ObservedEstimator(Store store, VoidTotals totals) {
    this(store, totals::pooled);
  }

  /** {@code described} says what may still come. */
  public ObservedEstimator(Store store, Supplier<PatternEstimator> described) {
    this.store = store;
    this.described = described;
  }

  @Override
  public Estimate estimate(Op.Pattern pattern) {
    int[] key = store.key(pattern.terms());
    Observed found = counted.computeIfAbsent(IntList.of(key), unused -> new Observed());
    Tuples tuples = store.tuplesFor(pattern);
    for (; found.cursor < tuples.size(); found.cursor++) {
      if (Store.hasConstants(tuples, found.cursor, key)) {
        found.count++;
        found.subjects.set(tuples.get(found.cursor, Store.SUBJECT));
        found.objects.set(tuples.get(found.cursor, Store.OBJECT));
      }
    }
    IndexedQuads indexed = store.indexed();
    if (indexed != null) {
      Restriction restriction = store.restrictionOf(pattern);
      Estimate inPlace =
          SegmentCounts.of(
                  pattern,
                  key,
                  restriction == null ? null : restriction.objects(),
                  indexed,
                  store.meter())
              .fromIndex();
      return found.count == 0
          ? inPlace
          : inPlace.union(
              Estimate.of(
                  pattern, found.count, found.subjects.cardinality(), found.objects.cardinality()));
    }
    Estimate promised = described.get().estimate(pattern);
    return store.isSealed() || promised.rows() <= found.count
        ? Estimate.of(
            pattern, found.count, found.subjects.cardinality(), found.objects.cardinality())
        : promised;
  }

  @Override
  public long version() {
    return (long) (Math.log1p((double) store.size()) / Math.log(NOTABLE_GROWTH))
        + (long) (Math.log1p((double) described.get().version()) / Math.log(NOTABLE_GROWTH));
  }
}
