package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.SetFunction;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Reads the aggregates of one SELECT, and groups its WHERE for them. */
final class Aggregates {
  private final Context context;
  private final Tokens tokens;
  private final List<Op.Aggregate> found = new ArrayList<>();

  Aggregates(Context context) {
    this.context = context;
    this.tokens = context.tokens();
  }

  boolean isEmpty() {
    return found.isEmpty();
  }

  /** Reads an aggregate, and gives the variable that will hold its value. */
  Variable read() {
    SetFunction function = Objects.requireNonNull(Signatures.aggregate(tokens.take()));
    tokens.expect("(");
    boolean distinct = tokens.takes("DISTINCT");
    Variable result = context.names().fresh();
    if (function == SetFunction.COUNT && tokens.takes("*")) {
      found.add(new Op.Aggregate(result, SetFunction.COUNT_ROWS, distinct, List.of(), ""));
    } else {
      List<Expression> arguments = List.of(new ExpressionParser(context).expression());
      String separator = function == SetFunction.GROUP_CONCAT ? separator() : " ";
      found.add(new Op.Aggregate(result, function, distinct, arguments, separator));
    }
    tokens.expect(")");
    return result;
  }

  private String separator() {
    if (tokens.next().is(",")) {
      throw tokens.unexpected("\";\" or \")\"", "Write GROUP_CONCAT(?x; SEPARATOR=\", \")");
    } else if (!tokens.takes(";")) {
      return " ";
    }
    tokens.expect("SEPARATOR");
    tokens.expect("=");
    Token start = tokens.next();
    if (start.isVariable()
        || !(new ExpressionParser(context).expression() instanceof Constant text)) {
      throw tokens.error(start, "SEPARATOR must be a string");
    }
    return text.value().stringValue();
  }

  /**
   * @param where the WHERE as it was written
   * @param input the WHERE with the values of the keys added
   */
  Op group(Op where, Op input, Set<Variable> keys) {
    List<Op.Aggregate> aggregates = found.stream().map(each -> completed(each, where)).toList();
    Set<Variable> graphVariable = Scopes.variablesIn(Collections.singleton(context.graph()));
    Op group = new Op.Group(input, List.copyOf(Scopes.union(keys, graphVariable)), aggregates);
    if (!keys.isEmpty() || !(context.graph() instanceof Variable graph)) {
      return group;
    }
    // Without GROUP BY, a graph with no match still gives a row.
    Expression unmatched =
        Expression.Call.of(BuiltIn.NOT, new Expression.Exists(input, context.names().fresh()));
    Op emptyGroup = new Op.Group(new Op.Table(List.of(), List.of()), List.of(), aggregates);
    return new Op.Union(
        List.of(
            group,
            Op.Join.of(
                Op.Join.of(List.of(new Op.GraphNames(graph)), List.of(unmatched)), emptyGroup)));
  }

  /** {@code COUNT(DISTINCT *)} is read before the WHERE whose variables it stands for. */
  private Op.Aggregate completed(Op.Aggregate aggregate, Op where) {
    if (aggregate.function() != SetFunction.COUNT_ROWS || !aggregate.distinct()) {
      return aggregate;
    }
    List<Expression> inScope =
        context.scopeOf(where).possible().stream()
            .filter(variable -> !variable.isHidden())
            .map(Expression.class::cast)
            .toList();
    return new Op.Aggregate(aggregate.result(), SetFunction.COUNT_ROWS, true, inScope, "");
  }
}
