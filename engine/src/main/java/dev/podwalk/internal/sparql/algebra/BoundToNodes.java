package dev.podwalk.internal.sparql.algebra;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The variables that every solution binds to the subject or object of some triple. */
final class BoundToNodes implements OpVisitor<Set<Variable>> {
  private BoundToNodes() {}

  static Set<Variable> of(Op op) {
    return op.accept(new BoundToNodes());
  }

  @Override
  public Set<Variable> visit(Op.Pattern op) {
    return op.graph() == null ? Scopes.variablesIn(List.of(op.subject(), op.object())) : Set.of();
  }

  @Override
  public Set<Variable> visit(Op.TripleTermPattern op) {
    return Set.of();
  }

  @Override
  public Set<Variable> visit(Op.GraphNames op) {
    return Set.of();
  }

  @Override
  public Set<Variable> visit(Op.Nodes op) {
    return Set.of();
  }

  @Override
  public Set<Variable> visit(Op.Closure op) {
    return Set.of();
  }

  @Override
  public Set<Variable> visit(Op.Table op) {
    return Set.of();
  }

  @Override
  public Set<Variable> visit(Op.Service op) {
    return Set.of();
  }

  @Override
  public Set<Variable> visit(Op.Join op) {
    Set<Variable> all = new HashSet<>();
    op.operands().forEach(operand -> all.addAll(of(operand)));
    return all;
  }

  @Override
  public Set<Variable> visit(Op.Union op) {
    return op.branches().stream().map(BoundToNodes::of).reduce(Scopes::shared).orElse(Set.of());
  }

  @Override
  public Set<Variable> visit(Op.LeftJoin op) {
    return of(op.left());
  }

  @Override
  public Set<Variable> visit(Op.Minus op) {
    return of(op.left());
  }

  @Override
  public Set<Variable> visit(Op.Extend op) {
    return of(op.input());
  }

  @Override
  public Set<Variable> visit(Op.Group op) {
    return Set.of();
  }

  @Override
  public Set<Variable> visit(Op.Order op) {
    return Set.of();
  }

  @Override
  public Set<Variable> visit(Op.Project op) {
    return Set.of();
  }

  @Override
  public Set<Variable> visit(Op.Distinct op) {
    return Set.of();
  }

  @Override
  public Set<Variable> visit(Op.Slice op) {
    return Set.of();
  }
}
