package dev.podwalk.internal.sparql.algebra;

/** One method for each operation, so that the compiler finds every walk that a new one affects. */
public interface OpVisitor<R> {
  R visit(Op.Pattern op);

  R visit(Op.TripleTermPattern op);

  R visit(Op.GraphNames op);

  R visit(Op.Nodes op);

  R visit(Op.Closure op);

  R visit(Op.Table op);

  R visit(Op.Service op);

  R visit(Op.Join op);

  R visit(Op.Union op);

  R visit(Op.LeftJoin op);

  R visit(Op.Minus op);

  R visit(Op.Extend op);

  R visit(Op.Group op);

  R visit(Op.Order op);

  R visit(Op.Project op);

  R visit(Op.Distinct op);

  R visit(Op.Slice op);
}
