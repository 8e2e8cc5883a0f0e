package dev.podwalk.internal.exec;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.sparql.algebra.LinkedGraphs;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.store.Store;
import java.util.ArrayList;
import java.util.List;

/**
 * The <em>page</em> of a sub-select with ORDER BY and LIMIT: its rows over the data so far. Demand
 * needs them to choose documents, and the operators need them for the answer. Ties, SAMPLE and RAND
 * could make two evaluations differ, so it is evaluated once for each state of the store, and both
 * use those rows.
 */
public final class PageRows {
  private final Op.Slice slice;
  private final OperatorContext context;
  private final List<Term> graphs;
  private List<int[]> rows = List.of();
  private long evaluatedAt = -1;
  private WorkMeter memory;

  public PageRows(Op.Slice slice, OperatorContext context) {
    this.slice = slice;
    this.context = context;
    this.graphs = List.copyOf(LinkedGraphs.graphTerms(slice));
    this.memory = context.meter().part();
  }

  /**
   * Whether a slice is a page: each LIMIT in it has an ORDER BY, and it reads only the store. A
   * LIMIT without ORDER BY is none, since it may fill early and stop the traversal.
   */
  public static boolean isPage(Op.Slice slice) {
    return slice.graph() == null
        && slice.services().isEmpty()
        && slice
            .descendants()
            .allMatch(op -> !(op instanceof Op.Slice each) || isOrdered(each.input()));
  }

  private static boolean isOrdered(Op op) {
    return op instanceof Op.Order
        || ((op instanceof Op.Project || op instanceof Op.Distinct)
            && isOrdered(op.inputs().get(0)));
  }

  /** A number that grows whenever the rows may have changed. */
  public long version() {
    Store store = context.store();
    return store.size() + graphs.stream().mapToLong(graph -> store.graphs(graph).size()).sum();
  }

  /**
   * The page as it is now. Once this has been called, the slice's own operator passes on these rows
   * at the end, in place of those that it computed.
   */
  public List<int[]> current() {
    if (evaluatedAt != version()) {
      context.trace().pages.put(slice, this);
      OperatorContext aside = context.aside();
      aside.trace().pages.remove(slice);
      List<int[]> found = new ArrayList<>();
      try {
        context.store().whileSealed(() -> Compiler.start(slice, aside, found::add).end());
      } finally {
        aside.meter().refund();
      }
      memory.refund();
      memory = context.meter().part();
      found.forEach(memory::keep);
      rows = found;
      evaluatedAt = version();
    }
    return rows;
  }
}
