package dev.podwalk.internal.sparql.algebra;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Which variables each kind of operation binds, given those of its inputs. */
record ScopeRules(Scopes scopes) implements OpVisitor<ScopeRules.Bound> {
  /** The parts of a {@link Scopes.Scope}, in sets of their own that a rule may still change. */
  record Bound(Set<Variable> certain, Set<Variable> possible, Set<Variable> passable) {
    Bound only(List<Variable> kept) {
      return new Bound(
          Scopes.shared(certain, kept),
          Scopes.shared(possible, kept),
          Scopes.shared(passable, kept));
    }
  }

  @Override
  public Bound visit(Op.Pattern op) {
    return leaf(Scopes.variablesIn(op.terms()), List.of());
  }

  @Override
  public Bound visit(Op.TripleTermPattern op) {
    return leaf(Scopes.variablesIn(op.terms()), List.of());
  }

  @Override
  public Bound visit(Op.GraphNames op) {
    return leaf(Scopes.variablesIn(List.of(op.graph())), List.of());
  }

  @Override
  public Bound visit(Op.Nodes op) {
    return leaf(scopes.of(op.source()).certain(), List.of());
  }

  @Override
  public Bound visit(Op.Closure op) {
    return leaf(Scopes.variablesIn(Arrays.asList(op.start(), op.end(), op.graph())), List.of());
  }

  @Override
  public Bound visit(Op.Table op) {
    Set<Variable> certain = new LinkedHashSet<>(op.variables());
    op.rows().forEach(row -> certain.retainAll(row.keySet()));
    return leaf(certain, op.variables());
  }

  @Override
  public Bound visit(Op.Service op) {
    Set<Variable> endpoint = Scopes.variablesIn(List.of(op.endpoint()));
    return leaf(
        op.silent() ? endpoint : Scopes.union(endpoint, op.certain()), op.variables().values());
  }

  @Override
  public Bound visit(Op.Join op) {
    return all(op.operands());
  }

  @Override
  public Bound visit(Op.Union op) {
    Bound bound = all(op.branches());
    for (Op branch : op.branches()) {
      bound.certain().retainAll(scopes.of(branch).certain());
      bound.passable().retainAll(scopes.of(branch).passable());
    }
    return bound;
  }

  @Override
  public Bound visit(Op.LeftJoin op) {
    Bound bound = like(op.left());
    bound.possible().addAll(scopes.of(op.right()).possible());
    return bound;
  }

  @Override
  public Bound visit(Op.Minus op) {
    return like(op.left());
  }

  @Override
  public Bound visit(Op.Extend op) {
    Bound bound = like(op.input());
    bound.possible().add(op.variable());
    if (hasValue(op.value(), bound.certain())) {
      bound.certain().add(op.variable());
    }
    return bound;
  }

  private static boolean hasValue(Expression expression, Set<Variable> certain) {
    if (expression instanceof Expression.Call call) {
      return call.function() == BuiltIn.COALESCE
          && call.arguments().stream().anyMatch(argument -> hasValue(argument, certain));
    }
    return expression instanceof Constant
        || (expression instanceof Variable source && certain.contains(source));
  }

  @Override
  public Bound visit(Op.Group op) {
    Bound bound = like(op.input()).only(op.keys());
    op.aggregates().forEach(aggregate -> bound.possible().add(aggregate.result()));
    return bound;
  }

  @Override
  public Bound visit(Op.Order op) {
    return like(op.input());
  }

  @Override
  public Bound visit(Op.Project op) {
    return like(op.input()).only(op.variables());
  }

  @Override
  public Bound visit(Op.Distinct op) {
    return like(op.input());
  }

  @Override
  public Bound visit(Op.Slice op) {
    Bound bound = like(op.input());
    bound.passable().clear();
    return bound;
  }

  private static Bound leaf(Set<Variable> certain, Collection<Variable> others) {
    return new Bound(certain, Scopes.union(others, certain), certain);
  }

  private Bound like(Op input) {
    return all(List.of(input));
  }

  private Bound all(List<Op> inputs) {
    var bound = new Bound(new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());
    for (Op input : inputs) {
      Scopes.Scope scope = scopes.of(input);
      bound.certain().addAll(scope.certain());
      bound.possible().addAll(scope.possible());
      bound.passable().addAll(scope.passable());
    }
    return bound;
  }
}
