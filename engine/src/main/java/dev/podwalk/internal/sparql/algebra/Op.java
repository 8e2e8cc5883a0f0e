package dev.podwalk.internal.sparql.algebra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** An operation whose value is a bag of solutions. Variables of sub-selects are renamed apart. */
public sealed interface Op {
  <R> R accept(OpVisitor<R> visitor);

  /** The operations that this one takes its rows from. */
  default List<Op> inputs() {
    return List.of();
  }

  default List<Expression> expressions() {
    return List.of();
  }

  /** The patterns of the EXISTS in this operation's own expressions. */
  default List<Op> existsPatterns() {
    List<Op> patterns = new ArrayList<>();
    for (Expression expression : expressions()) {
      for (Expression.Exists exists : expression.existsParts()) {
        patterns.add(exists.pattern());
      }
    }
    return patterns;
  }

  /** This operation and all below it, those inside EXISTS included. */
  default Stream<Op> descendants() {
    return descendants(Op.class).stream();
  }

  /** A query is walked dozens of times before its first request, so this uses no streams. */
  private <T extends Op> List<T> descendants(Class<T> kind) {
    List<T> found = new ArrayList<>();
    collect(kind, found);
    return Collections.unmodifiableList(found);
  }

  private <T extends Op> void collect(Class<T> kind, List<T> found) {
    if (kind.isInstance(this)) {
      found.add(kind.cast(this));
    }
    for (Op input : inputs()) {
      input.collect(kind, found);
    }
    for (Op pattern : existsPatterns()) {
      pattern.collect(kind, found);
    }
  }

  /** The triple patterns among the descendants. */
  default List<Pattern> patterns() {
    return descendants(Pattern.class);
  }

  /** The triple terms with variables among the descendants. */
  default List<TripleTermPattern> tripleTermPatterns() {
    return descendants(TripleTermPattern.class);
  }

  /** The SERVICE clauses among the descendants. */
  default List<Service> services() {
    return descendants(Service.class);
  }

  /** An operation with one input. */
  sealed interface Unary extends Op {
    Op input();

    Op withInput(Op input);

    @Override
    default List<Op> inputs() {
      return List.of(input());
    }
  }

  /** A triple pattern over the default graph, or over a named one. */
  record Pattern(Term subject, Term predicate, Term object, @Nullable Term graph) implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    public List<Term> terms() {
      return graph == null
          ? List.of(subject, predicate, object)
          : List.of(subject, predicate, object, graph);
    }

    /** Null if the predicate is a variable. */
    public @Nullable Value constantPredicate() {
      return predicate instanceof Constant constant ? constant.value() : null;
    }

    public boolean statesClass() {
      return predicate.equals(Constant.TYPE);
    }
  }

  /**
   * Relates a triple term to its parts. {@code ?r rdf:reifies <<( ?s :p ?o )>>} is the join of
   * {@code ?r rdf:reifies ?t} with one of these for {@code ?t}. It ranges over the triple terms
   * that the store has met, so only that join gives it a meaning, and no source is asked for it.
   */
  record TripleTermPattern(Variable term, Term subject, Term predicate, Term object) implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    /** The parts, and then the term. */
    public List<Term> terms() {
      return List.of(subject, predicate, object, term);
    }

    /** The pattern that the term would match if it were asserted. */
    public Pattern parts() {
      return new Pattern(subject, predicate, object, null);
    }
  }

  /** One row for each named graph. */
  record GraphNames(Term graph) implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Each subject and object of a graph, once. */
  record Nodes(Variable node, Op source) implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Op> inputs() {
      return List.of(source);
    }
  }

  /**
   * The paths {@code *}, {@code +} and {@code ?}: repeats {@code step}, which leads from {@code
   * from} to {@code to}. If neither end is bound, a reflexive path starts at each of {@code nodes}.
   */
  record Closure(
      Term start,
      Term end,
      @Nullable Term graph,
      Variable from,
      Variable to,
      Op step,
      Repeat repeat,
      Nodes nodes)
      implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Op> inputs() {
      return List.of(step);
    }
  }

  /** Inline data. A row leaves out the variables that are UNDEF in it. */
  record Table(List<Variable> variables, List<Map<Variable, Value>> rows) implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * A pattern for a remote endpoint.
   *
   * @param body the group, braces included, with all IRIs written in full
   * @param variables our variable for each name in the body's results
   * @param certain those that every result binds
   */
  record Service(
      Term endpoint,
      boolean silent,
      String body,
      Map<String, Variable> variables,
      Set<Variable> certain)
      implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The join of any number of operands, in no order, with the filters of its group. */
  record Join(List<Op> operands, List<Expression> filters) implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    /** The one solution that binds nothing. */
    public static final Op UNIT = new Join(List.of(), List.of());

    /** Joins operands, dissolving those that are plain joins themselves. */
    public static Op of(List<Op> operands, List<Expression> filters) {
      if (operands.size() == 1 && operands.get(0) instanceof Join only) {
        return new Join(
            only.operands, Stream.concat(only.filters.stream(), filters.stream()).toList());
      }
      List<Op> flat = new ArrayList<>();
      for (Op operand : operands) {
        if (operand instanceof Join inner && inner.filters.isEmpty()) {
          flat.addAll(inner.operands);
        } else {
          flat.add(operand);
        }
      }
      return flat.size() == 1 && filters.isEmpty()
          ? flat.get(0)
          : new Join(List.copyOf(flat), List.copyOf(filters));
    }

    public static Op of(Op... operands) {
      return of(List.of(operands), List.of());
    }

    @Override
    public List<Op> inputs() {
      return operands;
    }

    @Override
    public List<Expression> expressions() {
      return filters;
    }
  }

  record Union(List<Op> branches) implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Op> inputs() {
      return branches;
    }
  }

  /** OPTIONAL. */
  record LeftJoin(Op left, Op right, List<Expression> filters) implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Op> inputs() {
      return List.of(left, right);
    }

    @Override
    public List<Expression> expressions() {
      return filters;
    }
  }

  /** MINUS. A right row removes a left one only if both bind one of {@code shared}. */
  record Minus(Op left, Op right, Set<Variable> shared) implements Op {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Op> inputs() {
      return List.of(left, right);
    }
  }

  /** BIND. A row that binds the variable already must agree with the value. */
  record Extend(Op input, Variable variable, Expression value) implements Unary {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public Op withInput(Op input) {
      return new Extend(input, variable, value);
    }

    @Override
    public List<Expression> expressions() {
      return List.of(value);
    }
  }

  record Group(Op input, List<Variable> keys, List<Aggregate> aggregates) implements Unary {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public Op withInput(Op input) {
      return new Group(input, keys, aggregates);
    }

    @Override
    public List<Expression> expressions() {
      return aggregates.stream().flatMap(aggregate -> aggregate.arguments().stream()).toList();
    }
  }

  /** A set function, applied to each group. */
  record Aggregate(
      Variable result,
      SetFunction function,
      boolean distinct,
      List<Expression> arguments,
      String separator) {}

  record Order(Op input, List<SortKey> keys) implements Unary {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public Op withInput(Op input) {
      return new Order(input, keys);
    }

    @Override
    public List<Expression> expressions() {
      return keys.stream().map(SortKey::value).toList();
    }
  }

  record SortKey(Expression value, boolean ascending) {}

  record Project(Op input, List<Variable> variables) implements Unary {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public Op withInput(Op input) {
      return new Project(input, variables);
    }
  }

  record Distinct(Op input) implements Unary {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public Op withInput(Op input) {
      return new Distinct(input);
    }
  }

  /** OFFSET and LIMIT. Inside {@code GRAPH ?g} they count for each graph apart. */
  record Slice(Op input, long offset, long limit, @Nullable Variable graph) implements Unary {
    @Override
    public <R> R accept(OpVisitor<R> visitor) {
      return visitor.visit(this);
    }

    public static final long UNLIMITED = Long.MAX_VALUE;

    @Override
    public Op withInput(Op input) {
      return new Slice(input, offset, limit, graph);
    }

    /** The number of input rows after which no more are wanted. */
    public long end() {
      return limit > UNLIMITED - offset ? UNLIMITED : offset + limit;
    }
  }
}
