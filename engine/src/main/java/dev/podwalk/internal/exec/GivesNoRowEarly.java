package dev.podwalk.internal.exec;

import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.OpVisitor;

/**
 * Whether an operation can give no row before the data ends, because a later document could change
 * or remove any of its rows.
 */
final class GivesNoRowEarly implements OpVisitor<Boolean> {
  @Override
  public Boolean visit(Op.Pattern op) {
    return false;
  }

  @Override
  public Boolean visit(Op.TripleTermPattern op) {
    return false;
  }

  @Override
  public Boolean visit(Op.GraphNames op) {
    return false;
  }

  @Override
  public Boolean visit(Op.Nodes op) {
    return false;
  }

  @Override
  public Boolean visit(Op.Closure op) {
    return false;
  }

  @Override
  public Boolean visit(Op.Table op) {
    return false;
  }

  @Override
  public Boolean visit(Op.Service op) {
    return false;
  }

  @Override
  public Boolean visit(Op.Join op) {
    return op.operands().stream().anyMatch(operand -> operand.accept(this))
        || op.filters().stream().anyMatch(GivesNoRowEarly::isNotExists);
  }

  @Override
  public Boolean visit(Op.Union op) {
    return op.branches().stream().allMatch(branch -> branch.accept(this));
  }

  @Override
  public Boolean visit(Op.LeftJoin op) {
    return op.left().accept(this);
  }

  @Override
  public Boolean visit(Op.Minus op) {
    return true;
  }

  @Override
  public Boolean visit(Op.Extend op) {
    return op.input().accept(this);
  }

  @Override
  public Boolean visit(Op.Group op) {
    return true;
  }

  @Override
  public Boolean visit(Op.Order op) {
    return true;
  }

  @Override
  public Boolean visit(Op.Project op) {
    return op.input().accept(this);
  }

  @Override
  public Boolean visit(Op.Distinct op) {
    return op.input().accept(this);
  }

  @Override
  public Boolean visit(Op.Slice op) {
    return op.input().accept(this);
  }

  private static boolean isNotExists(Expression filter) {
    return filter instanceof Expression.Call call
        && call.function() == BuiltIn.NOT
        && call.arguments().get(0) instanceof Expression.Exists;
  }
}
