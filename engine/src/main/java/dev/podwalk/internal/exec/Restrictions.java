package dev.podwalk.internal.exec;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.exec.expression.ValueRanges;
import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.IndexedQuads;
import dev.podwalk.internal.store.Restriction;
import dev.podwalk.internal.store.TermRanges;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Hands each filter on one variable to the patterns that bind it, so that they read only a range of
 * the index. In {@code ?post :date ?d FILTER(?d >= X && ?d < Y)}, the pattern scans the dates from
 * X to Y.
 */
public final class Restrictions {
  private final OperatorContext context;
  private final ValueRanges ranges;
  private final Set<Op> repeated;

  private Restrictions(Op root, OperatorContext context, Segment segment) {
    this.context = context;
    this.ranges = new ValueRanges(segment);
    this.repeated = repeatedIn(root);
  }

  /** Does nothing unless the store reads an index in place. */
  public static void apply(Op root, OperatorContext context) {
    IndexedQuads indexed = context.store().indexed();
    if (indexed != null) {
      var restrictions = new Restrictions(root, context, indexed.segment());
      root.descendants()
          .filter(Op.Join.class::isInstance)
          .map(Op.Join.class::cast)
          .forEach(restrictions::restrict);
    }
  }

  /** The operations that stand in several places of the query, where other filters may hold. */
  static Set<Op> repeatedIn(Op root) {
    Set<Op> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<Op> repeated = Collections.newSetFromMap(new IdentityHashMap<>());
    root.descendants().filter(op -> !seen.add(op)).forEach(repeated::add);
    return repeated;
  }

  /** The patterns whose object gives a variable its value in each row of an operation. */
  static Stream<Op.Pattern> binding(Variable variable, Op op) {
    if (op instanceof Op.Pattern pattern) {
      return pattern.object().equals(variable) ? Stream.of(pattern) : Stream.empty();
    } else if (op instanceof Op.Join) {
      return op.inputs().stream().flatMap(operand -> binding(variable, operand));
    }
    boolean keepsItsLeftRows =
        op instanceof Op.LeftJoin || op instanceof Op.Minus || op instanceof Op.Extend;
    return keepsItsLeftRows ? binding(variable, op.inputs().get(0)) : Stream.empty();
  }

  private void restrict(Op.Join join) {
    join.filters().forEach(filter -> restrict(join, filter));
    for (Op operand : join.operands()) {
      if (operand instanceof Op.Table table) {
        table.variables().forEach(variable -> restrictToValues(join, table, variable));
      }
    }
  }

  /**
   * Restricts a pattern to the terms of a VALUES. The join is quick without that, but the planner
   * then learns how many triples have those terms.
   */
  private void restrictToValues(Op.Join join, Op.Table table, Variable variable) {
    Dictionary dictionary = context.store().dictionary();
    if (table.rows().stream().allMatch(row -> row.containsKey(variable))) {
      int[] terms =
          table.rows().stream()
              .mapToInt(row -> dictionary.id(row.get(variable)))
              .filter(term -> term <= dictionary.indexed())
              .distinct()
              .sorted()
              .toArray();
      binding(variable, join)
          .filter(pattern -> !repeated.contains(pattern))
          .forEach(pattern -> narrow(pattern, TermRanges.of(terms), "values"));
    }
  }

  private void restrict(Op.Join join, Expression filter) {
    if (!(filter instanceof Expression.Call call)) {
      return;
    } else if (call.function() == BuiltIn.AND) {
      call.arguments().forEach(part -> restrict(join, part));
      return;
    }
    for (Expression argument : call.arguments()) {
      if (argument instanceof Variable variable) {
        List<Op.Pattern> patterns =
            binding(variable, join).filter(pattern -> !repeated.contains(pattern)).toList();
        TermRanges objects = patterns.isEmpty() ? null : ranges.of(call, variable, this::valueOf);
        if (objects != null) {
          patterns.forEach(
              pattern ->
                  narrow(pattern, objects, call.function() instanceof BuiltIn ? "range" : "words"));
        }
      }
    }
  }

  private void narrow(Op.Pattern pattern, TermRanges objects, String reason) {
    Restriction earlier = context.store().restrictionOf(pattern);
    context
        .store()
        .restrict(
            pattern,
            new Restriction(
                earlier == null ? objects : earlier.objects().and(objects), reason, false));
  }

  private @Nullable Value valueOf(Expression expression) {
    boolean isFixed =
        !expression.isVolatile()
            && expression
                .parts()
                .allMatch(part -> part instanceof Constant || part instanceof Expression.Call);
    return isFixed ? context.compile(expression).evaluate(context.slots().emptyRow()) : null;
  }
}
