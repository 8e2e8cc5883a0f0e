package dev.podwalk.internal.exec;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.plan.estimate.Estimates;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.IndexScan;
import dev.podwalk.internal.store.IndexedQuads;
import dev.podwalk.internal.store.Restriction;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.TermRanges;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Feeds ORDER BY with LIMIT from the best end of the index, when the data has ended.
 *
 * <p>For {@code ?post :date ?d ... ORDER BY DESC(?d) LIMIT 20}, the first round evaluates the whole
 * input for the newest few dates only. If its rows settle the first 20, that is all. Otherwise the
 * next round takes the dates before those, eight times as many. Each round is planned for its own
 * range, and no row is made twice.
 */
final class TopKScan {
  private static final int GROWTH = 8;

  private final Op.Pattern pattern;
  private final Segment segment;
  private final boolean ascending;
  private final Store store;
  private final @Nullable Restriction filters;

  /** The positions, in the order by object, that no round has covered yet. */
  private int start;

  private int end;
  private long roundSize;

  private TopKScan(
      Op.Pattern pattern, Segment.Predicate predicate, boolean ascending, Store store) {
    this.pattern = pattern;
    this.segment = requireNonNull(store.indexed()).segment();
    this.ascending = ascending;
    this.store = store;
    this.filters = store.restrictionOf(pattern);
    this.start = predicate.start();
    this.end = predicate.end();
    if (filters != null && filters.objects().size() > 0) {
      start = positionOf(filters.objects().from(0));
      end = positionOf(filters.objects().to(filters.objects().size() - 1));
    }
  }

  /** Null if the index cannot give this order, or a few rounds would cost as much as all rows. */
  static @Nullable TopKScan of(Op.Order order, long wanted, OperatorContext context) {
    Store store = context.store();
    IndexedQuads indexed = store.indexed();
    Op.SortKey key = order.keys().get(0);
    if (indexed == null
        || !store.isSealed()
        || wanted == 0
        || wanted > Integer.MAX_VALUE
        || !(key.value() instanceof Variable variable)
        || !isRepeatable(order)) {
      return null;
    }
    Set<Op> repeated = Restrictions.repeatedIn(order);
    Op.Pattern pattern =
        Restrictions.binding(variable, order.input())
            .filter(
                each ->
                    each.predicate() instanceof Constant
                        && each.subject() instanceof Variable
                        && !repeated.contains(each))
            .findFirst()
            .orElse(null);
    Segment.Predicate predicate =
        pattern == null ? null : indexed.predicate(store.key(pattern.terms())[Store.PREDICATE]);
    if (pattern == null || predicate == null) {
      return null;
    }
    var scan = new TopKScan(pattern, predicate, key.ascending(), store);
    Estimate all =
        new Estimates(context.planning().estimator(), context.scopes()).of(order.input());
    int quads = scan.end - scan.start;
    scan.roundSize =
        (long) Math.ceil(2.0 * (wanted + 1) * Math.max(1, quads / Math.max(1, all.rows())));
    return scan.roundSize * 2 < Math.min(quads, all.work() + all.rows()) ? scan : null;
  }

  /** Whether each round would see the same rows of the other operations. */
  private static boolean isRepeatable(Op.Order order) {
    return order.expressions().stream().allMatch(key -> key.existsParts().isEmpty())
        && order
            .descendants()
            .noneMatch(
                op ->
                    op instanceof Op.Slice
                        || op instanceof Op.Service
                        || op.expressions().stream().anyMatch(Expression::isVolatile));
  }

  /** {@code round} evaluates the input, under the restriction that the pattern then has. */
  void run(Runnable round, Sorting sorting) {
    try {
      boolean isFirst = true;
      do {
        TermRanges objects = nextRange();
        store.restrict(
            pattern,
            new Restriction(
                filters == null ? objects : objects.and(filters.objects()), "top-k", !isFirst));
        round.run();
        isFirst = false;
      } while (start < end
          && !sorting.isSettledBefore(segment.term(objectAt(ascending ? start : end - 1))));
    } finally {
      store.restrict(pattern, filters);
    }
  }

  private TermRanges nextRange() {
    int size = (int) Math.min(roundSize, end - start);
    roundSize *= GROWTH;
    int least = objectAt(ascending ? start : end - size);
    int beyond = objectAt(ascending ? start + size - 1 : end - 1) + 1;
    if (ascending) {
      start = positionOf(beyond);
    } else {
      end = positionOf(least);
    }
    return TermRanges.between(least, beyond);
  }

  private int objectAt(int position) {
    return segment.byObject().first().get(position);
  }

  private int positionOf(int object) {
    return IndexScan.bisect(segment.byObject().first(), start, end, object);
  }
}
