package dev.podwalk.internal.plan.estimate;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.IndexScan;
import dev.podwalk.internal.store.IndexedQuads;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.TermRanges;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates a pattern over a segment: its matches by a search, and their distinct terms by its
 * counts.
 */
public final class SegmentCounts {
  private SegmentCounts() {}

  /** {@code key} has the numbers of the pattern's constants, and {@code objects} may narrow it. */
  public static Estimate of(
      Op.Pattern pattern,
      int[] key,
      @Nullable TermRanges objects,
      IndexedQuads quads,
      WorkMeter meter) {
    double rows = (double) quads.scan(IndexScan.Rows.TRIPLES, meter).atMost(key, objects);
    Segment.Predicate predicate = quads.predicate(key[Store.PREDICATE]);
    if (predicate == null) {
      List<Segment.Predicate> all = quads.segment().predicates();
      return Estimate.of(
          pattern,
          rows,
          all.stream().mapToInt(Segment.Predicate::subjects).max().orElse(0),
          all.stream().mapToDouble(Segment.Predicate::objects).sum());
    }
    // A range of values is taken to have its share of the distinct objects.
    double share = objects == null ? 1 : rows / (predicate.end() - predicate.start());
    return Estimate.of(
        pattern,
        rows,
        predicate.subjects(),
        key[Store.SUBJECT] != Dictionary.UNBOUND
            ? rows
            : Math.min(
                Math.ceil(share * predicate.objects()), objects == null ? rows : objects.terms()));
  }
}
