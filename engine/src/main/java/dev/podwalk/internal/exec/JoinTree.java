package dev.podwalk.internal.exec;

import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds the pipelined operators of one plan, with each filter as early as it can stand. */
final class JoinTree {
  private final Op.Join join;
  private final OperatorContext context;
  private final Compiler compiler;

  JoinTree(Op.Join join, OperatorContext context) {
    this.join = join;
    this.context = context;
    this.compiler = new Compiler(context);
  }

  Operator build(Plan plan, Input input, RowSink out) {
    return build(plan, input, join.filters(), out);
  }

  private Operator build(Plan plan, Input input, List<Expression> filters, RowSink out) {
    if (!(plan instanceof Plan.Pair pair)) {
      Operator filter = compiler.subplans.filter(filters, after(plan, input), out);
      return Operator.chain(compiler.operand(operands(plan).get(0), input, filter), filter);
    }
    MultiwayJoin.Part multiway = MultiwayJoin.partOf(plan, join.operands(), context);
    if (multiway == null) {
      return leftThenRight(
          plan,
          pair.left(),
          (left, sink) -> joinWith(pair.right(), left, sink),
          input,
          filters,
          out);
    }
    List<Op> tables = multiway.tables().stream().map(join.operands()::get).toList();
    BiFunction<Input, RowSink, Operator> joinWithTables =
        (left, sink) -> new MultiwayJoin(tables, left, compiler, context, sink);
    Plan rest = multiway.rest();
    if (rest == null) {
      Operator filter = compiler.subplans.filter(filters, after(plan, input), out);
      return Operator.chain(joinWithTables.apply(input, filter), filter);
    }
    return leftThenRight(plan, rest, joinWithTables, input, filters, out);
  }

  /**
   * Pushes the rows of a plan's left part into the operator for the remainder. The filters that the
   * left part decides stand between the two, and the others at the end.
   */
  private Operator leftThenRight(
      Plan whole,
      Plan leftPart,
      BiFunction<Input, RowSink, Operator> makeRight,
      Input input,
      List<Expression> filters,
      RowSink out) {
    Input leftRows = after(leftPart, input);
    Map<Boolean, List<Expression>> early = settledBy(leftPart, leftRows, filters);
    Operator filter =
        compiler.subplans.filter(early.getOrDefault(false, List.of()), after(whole, input), out);
    Operator right = makeRight.apply(leftRows, filter);
    Operator left = build(leftPart, input, early.getOrDefault(true, List.of()), right);
    return Operator.together(left, List.of(left, right, filter));
  }

  /** Rows are pushed straight into a single operand, and hash-joined with a tree of several. */
  private Operator joinWith(Plan right, Input left, RowSink out) {
    return right instanceof Plan.Leaf
        ? compiler.operand(operands(right).get(0), left, out)
        : compiler.subplans.hashJoin(
            left,
            after(right, Input.START).possible(),
            (start, sink) -> build(right, start, List.of(), sink),
            out);
  }

  /**
   * Splits the filters into those that can run right after a part of the plan (true), and those
   * that need a variable from the rest (false).
   */
  private Map<Boolean, List<Expression>> settledBy(
      Plan part, Input left, List<Expression> filters) {
    Set<Variable> unsettled = new HashSet<>();
    IntStream.range(0, join.operands().size())
        .filter(operand -> !part.operands().contains(operand))
        .forEach(
            operand ->
                unsettled.addAll(context.scopes().of(join.operands().get(operand)).possible()));
    unsettled.removeAll(left.certain());
    return filters.stream()
        .collect(
            Collectors.partitioningBy(
                filter ->
                    !filter.isVolatile()
                        && Collections.disjoint(context.scopes().mentioned(filter), unsettled)));
  }

  private List<Op> operands(Plan plan) {
    return plan.operands().stream().map(join.operands()::get).toList();
  }

  private Input after(Plan plan, Input input) {
    Input joined = input;
    for (Op operand : operands(plan)) {
      joined = joined.after(context.scopes().of(operand));
    }
    return joined;
  }
}
