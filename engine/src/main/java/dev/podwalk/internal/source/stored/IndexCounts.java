package dev.podwalk.internal.source.stored;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.plan.estimate.PatternEstimator;
import dev.podwalk.internal.plan.estimate.SegmentCounts;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.store.IndexedQuads;
import dev.podwalk.internal.store.Patterns;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.web.index.QuadIndex;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;

/**
 * Estimates patterns by all that is stored, which tells what a query that reads documents will
 * find.
 */
public final class IndexCounts implements PatternEstimator {
  private final QuadIndex index;
  private final Store store;
  private final Map<Op.Pattern, Estimate> known = new HashMap<>();

  public IndexCounts(StoredView view, Store store) {
    this.index = view.index;
    this.store = store;
  }

  @Override
  public Estimate estimate(Op.Pattern pattern) {
    return known.computeIfAbsent(pattern, this::count);
  }

  private Estimate count(Op.Pattern pattern) {
    Value predicate = pattern.constantPredicate();
    double newer =
        (double)
            index.newer().stream()
                .flatMap(each -> each.triples().stream())
                .filter(
                    triple ->
                        (predicate == null || predicate.equals(triple.getPredicate()))
                            && Patterns.matches(pattern, triple))
                .count();
    Estimate estimate = Estimate.of(pattern, newer, newer, newer);
    Segment segment = index.segment();
    return segment == null
        ? estimate
        : estimate.union(
            SegmentCounts.of(
                pattern,
                store.key(pattern.terms()),
                null,
                new IndexedQuads(segment, index.replaced()),
                store.meter()));
  }
}
