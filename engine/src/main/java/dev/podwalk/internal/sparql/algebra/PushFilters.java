package dev.podwalk.internal.sparql.algebra;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Moves filters below the OPTIONAL, MINUS and BIND that cannot change their outcome.
 *
 * <pre>
 * before: (join filter (&gt; ?age 18) (optional A B))
 * after:  (optional (join filter (&gt; ?age 18) A) B)
 * </pre>
 */
public final class PushFilters {
  private record Filter(Expression condition, Set<Variable> reads, boolean isVolatile) {}

  private final Scopes scopes = new Scopes();

  private PushFilters() {}

  public static Op apply(Op op) {
    return new PushFilters().rewrite(op);
  }

  private Op rewrite(Op original) {
    Op op = Rewriting.children(original, this::rewrite);
    if (!(op instanceof Op.Join join) || join.operands().size() != 1) {
      return op;
    }
    List<Filter> filters =
        join.filters().stream()
            .map(each -> new Filter(each, scopes.mentioned(each), each.isVolatile()))
            .toList();
    return push(filters, join.operands().get(0));
  }

  /** Puts each filter as deep into an operation as it can go. */
  private Op push(List<Filter> filters, Op op) {
    Map<Boolean, List<Filter>> byPassing =
        filters.stream().collect(Collectors.partitioningBy(filter -> canPass(filter, op)));
    List<Filter> passing = byPassing.getOrDefault(true, List.of());
    List<Expression> staying =
        byPassing.getOrDefault(false, List.of()).stream().map(Filter::condition).toList();
    Op below = passing.isEmpty() ? op : withFirstInput(op, push(passing, op.inputs().get(0)));
    return staying.isEmpty() ? below : Op.Join.of(List.of(below), staying);
  }

  private boolean canPass(Filter filter, Op op) {
    if (filter.isVolatile()) {
      return false;
    } else if (op instanceof Op.LeftJoin optional) {
      Set<Variable> fromRight =
          Scopes.shared(filter.reads(), scopes.of(optional.right()).possible());
      return scopes.of(optional.left()).certain().containsAll(fromRight);
    }
    return op instanceof Op.Minus
        || (op instanceof Op.Extend bind && !filter.reads().contains(bind.variable()));
  }

  private static Op withFirstInput(Op op, Op input) {
    if (op instanceof Op.LeftJoin optional) {
      return new Op.LeftJoin(input, optional.right(), optional.filters());
    } else if (op instanceof Op.Minus minus) {
      return new Op.Minus(input, minus.right(), minus.shared());
    }
    return ((Op.Extend) op).withInput(input);
  }
}
