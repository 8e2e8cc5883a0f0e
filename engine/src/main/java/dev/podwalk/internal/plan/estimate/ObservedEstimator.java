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
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The default estimator. It counts a pattern's matches in the store. If a VoID description or an
 * index says that more are still to come, it takes that number.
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

    void catchUp(Tuples tuples, int[] key) {
      for (; cursor < tuples.size(); cursor++) {
        if (Store.hasConstants(tuples, cursor, key)) {
          count++;
          subjects.set(tuples.get(cursor, Store.SUBJECT));
          objects.set(tuples.get(cursor, Store.OBJECT));
        }
      }
    }
  }

  private final Store store;
  private final Supplier<PatternEstimator> described;
  private final Map<IntList, Observed> counted = new HashMap<>();
  private final Map<Op.TripleTermPattern, Observed> countedTerms = new HashMap<>();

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
    found.catchUp(store.tuplesFor(pattern), key);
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
  public Optional<Estimate> estimate(Op.TripleTermPattern pattern) {
    Observed found = countedTerms.computeIfAbsent(pattern, unused -> new Observed());
    found.catchUp(store.tripleTerms(), store.key(pattern.terms()));
    Estimate estimate =
        Estimate.of(
            pattern.parts(),
            found.count,
            found.subjects.cardinality(),
            found.objects.cardinality());
    estimate.distinct().put(pattern.term(), (double) found.count);
    return Optional.of(estimate);
  }

  @Override
  public long version() {
    return (long) (Math.log1p((double) store.size()) / Math.log(NOTABLE_GROWTH))
        + (long) (Math.log1p((double) described.get().version()) / Math.log(NOTABLE_GROWTH));
  }
}
