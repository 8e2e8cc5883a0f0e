package dev.podwalk.internal.sparql.algebra;

import static java.util.function.Function.identity;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the variables that nothing joins on, filters by or computes from, such as {@code ?title} in
 * {@code ?task a :Task ; :title ?title}. They may be sorted, grouped, counted and summed.
 */
public final class LooseVariables implements OpVisitor<Stream<? extends Expression>> {
  private LooseVariables() {}

  public static Set<Variable> in(Op root) {
    var uses = new LooseVariables();
    Map<Variable, Long> counts =
        root.descendants()
            .flatMap(op -> op.accept(uses))
            .filter(Variable.class::isInstance)
            .map(Variable.class::cast)
            .collect(groupingBy(identity(), counting()));
    return counts.entrySet().stream()
        .filter(count -> count.getValue() == 1)
        .map(Map.Entry::getKey)
        .collect(toSet());
  }

  private static Stream<Expression> expressionsOf(Op op) {
    return op.expressions().stream().flatMap(Expression::parts);
  }

  @Override
  public Stream<Term> visit(Op.Pattern op) {
    return op.terms().stream();
  }

  @Override
  public Stream<Term> visit(Op.TripleTermPattern op) {
    return op.terms().stream();
  }

  @Override
  public Stream<Term> visit(Op.GraphNames op) {
    return Stream.of(op.graph());
  }

  @Override
  public Stream<Term> visit(Op.Nodes op) {
    return Stream.of(op.node());
  }

  @Override
  public Stream<Term> visit(Op.Closure op) {
    return Stream.of(op.start(), op.end(), op.from(), op.to());
  }

  @Override
  public Stream<Variable> visit(Op.Table op) {
    return op.variables().stream();
  }

  @Override
  public Stream<Term> visit(Op.Service op) {
    return Stream.concat(Stream.of(op.endpoint()), op.variables().values().stream());
  }

  @Override
  public Stream<Expression> visit(Op.Join op) {
    return expressionsOf(op);
  }

  @Override
  public Stream<Term> visit(Op.Union op) {
    return Stream.empty();
  }

  @Override
  public Stream<Expression> visit(Op.LeftJoin op) {
    return expressionsOf(op);
  }

  @Override
  public Stream<Term> visit(Op.Minus op) {
    return Stream.empty();
  }

  @Override
  public Stream<Expression> visit(Op.Extend op) {
    return Stream.concat(Stream.of(op.variable()), expressionsOf(op));
  }

  @Override
  public Stream<Expression> visit(Op.Group op) {
    return op.aggregates().stream().flatMap(LooseVariables::usesOf);
  }

  /** An aggregate such as MAX hands on a value of its argument, which a join may then use. */
  private static Stream<Expression> usesOf(Op.Aggregate aggregate) {
    return Stream.concat(
        Stream.of(aggregate.result()),
        aggregate.arguments().stream()
            .flatMap(
                aggregate.function().picksValue()
                    ? Expression::parts
                    : LooseVariables::computedFrom));
  }

  @Override
  public Stream<Expression> visit(Op.Order op) {
    return op.expressions().stream().flatMap(LooseVariables::computedFrom);
  }

  /** A bare variable is taken as it is, so nothing is computed from it. */
  private static Stream<Expression> computedFrom(Expression expression) {
    return expression instanceof Term ? Stream.empty() : expression.parts();
  }

  @Override
  public Stream<Term> visit(Op.Project op) {
    return Stream.empty();
  }

  @Override
  public Stream<Term> visit(Op.Distinct op) {
    return Stream.empty();
  }

  @Override
  public Stream<Term> visit(Op.Slice op) {
    return Stream.empty();
  }
}
