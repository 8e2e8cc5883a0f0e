package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Repeat;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A DESCRIBE as a CONSTRUCT: the triples of each target, and of the blank nodes that they lead to.
 *
 * @param triple the template
 */
record DescribeQuery(Op root, Op.Pattern triple) {
  static DescribeQuery of(Op solutions, List<? extends Term> targets, Context context) {
    VariableNames names = context.names();
    Variable target = names.fresh();
    List<Op> branches = new ArrayList<>();
    for (Term term : targets) {
      branches.add(
          term instanceof Constant constant
              ? new Op.Table(List.of(target), List.of(Map.of(target, constant.value())))
              : Op.Join.of(
                  List.of(new Op.Extend(solutions, target, term)),
                  List.of(Expression.Call.of(BuiltIn.BOUND, target))));
    }
    Op described =
        branches.isEmpty()
            ? new Op.Table(List.of(target), List.of())
            : new Op.Distinct(new Op.Project(new Op.Union(branches), List.of(target)));
    Variable from = names.fresh();
    Variable to = names.fresh();
    Op step =
        Op.Join.of(
            List.of(new Op.Pattern(from, names.fresh(), to, null)),
            List.of(Expression.Call.of(BuiltIn.IS_BLANK, to)));
    var triple = new Op.Pattern(names.fresh(), names.fresh(), names.fresh(), null);
    Op.Nodes nodes = new PathTranslator(context).nodes(target);
    Op reached =
        new Op.Closure(target, triple.subject(), null, from, to, step, Repeat.ZERO_OR_MORE, nodes);
    return new DescribeQuery(Op.Join.of(described, reached, triple), triple);
  }
}
