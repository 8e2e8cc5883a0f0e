package dev.podwalk.internal.exec;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.OpVisitor;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Whether more data could change the rows of an operation, given the LIMITs that are full. */
record NeedsData(Predicate<Op.Slice> isFull) implements OpVisitor<Boolean> {
  @Override
  public Boolean visit(Op.Pattern op) {
    return true;
  }

  @Override
  public Boolean visit(Op.TripleTermPattern op) {
    return true;
  }

  @Override
  public Boolean visit(Op.GraphNames op) {
    return true;
  }

  @Override
  public Boolean visit(Op.Nodes op) {
    return below(op);
  }

  @Override
  public Boolean visit(Op.Closure op) {
    return below(op);
  }

  @Override
  public Boolean visit(Op.Table op) {
    return false;
  }

  @Override
  public Boolean visit(Op.Service op) {
    return true;
  }

  @Override
  public Boolean visit(Op.Join op) {
    return op.operands().stream().noneMatch(NeedsData::hasNoRows) && below(op);
  }

  @Override
  public Boolean visit(Op.Union op) {
    return below(op);
  }

  @Override
  public Boolean visit(Op.LeftJoin op) {
    return below(op);
  }

  @Override
  public Boolean visit(Op.Minus op) {
    return below(op);
  }

  @Override
  public Boolean visit(Op.Extend op) {
    return below(op);
  }

  @Override
  public Boolean visit(Op.Group op) {
    return below(op);
  }

  @Override
  public Boolean visit(Op.Order op) {
    return below(op);
  }

  @Override
  public Boolean visit(Op.Project op) {
    return below(op);
  }

  @Override
  public Boolean visit(Op.Distinct op) {
    return below(op);
  }

  @Override
  public Boolean visit(Op.Slice op) {
    return !isFull.test(op) && below(op);
  }

  private boolean below(Op op) {
    return Stream.concat(op.inputs().stream(), op.existsPatterns().stream())
        .anyMatch(part -> part.accept(this));
  }

  private static boolean hasNoRows(Op op) {
    return op instanceof Op.Slice slice && slice.limit() == 0;
  }
}
