package dev.podwalk.internal.exec;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.OpVisitor;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.Collection;
import java.util.List;

/** The variables that an operator needs a slot for, though its scope may not mention them. */
record UnmentionedVariables(Scopes scopes) implements OpVisitor<Collection<Variable>> {
  @Override
  public Collection<Variable> visit(Op.Pattern op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.TripleTermPattern op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.GraphNames op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.Nodes op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.Closure op) {
    return scopes.of(op.nodes()).mentioned();
  }

  @Override
  public Collection<Variable> visit(Op.Table op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.Service op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.Join op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.Union op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.LeftJoin op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.Minus op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.Extend op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.Group op) {
    return op.keys();
  }

  @Override
  public Collection<Variable> visit(Op.Order op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.Project op) {
    return op.variables();
  }

  @Override
  public Collection<Variable> visit(Op.Distinct op) {
    return List.of();
  }

  @Override
  public Collection<Variable> visit(Op.Slice op) {
    return List.of();
  }
}
