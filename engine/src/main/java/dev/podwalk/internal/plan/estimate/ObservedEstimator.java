package dev.podwalk.internal.plan.estimate;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.store.IndexedQuads;
import dev.podwalk.internal.store.Restriction;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.TupleCursor;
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
    private final Tuples tuples;
    private final TupleCursor matches;

    Observed(Tuples tuples, int[] key) {
      this.tuples = tuples;
      this.matches = new TupleCursor(tuples, key);
    }

    void catchUp() {
      for (int tuple = matches.next(); tuple != Tuples.NONE; tuple = matches.next()) {
        count++;
        subjects.set(tuples.get(tuple, Store.SUBJECT));
        objects.set(tuples.get(tuple, Store.OBJECT));
      }
    }
  }

  /** Patterns that have the same constants and read the same table share their counts. */
  private record Shape(Tuples table, IntList constants) {}

  private final Store store;
  private final Supplier<PatternEstimator> described;
  private final Map<Shape, Observed> counted = new HashMap<>();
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
    Tuples table = store.tuplesFor(pattern);
    Observed found =
        counted.computeIfAbsent(
            new Shape(table, IntList.of(key)), unused -> new Observed(table, key));
    found.catchUp();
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
    Observed found =
        countedTerms.computeIfAbsent(
            pattern, unused -> new Observed(store.tripleTerms(), store.key(pattern.terms())));
    found.catchUp();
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
