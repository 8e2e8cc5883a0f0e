package dev.podwalk.internal.exec;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.OpVisitor;

/**
 * What an operation may see of the rows that it is joined with. Pushing a row into it is quickest,
 * but gives a wrong answer if the operation thereby sees a variable that is out of its scope.
 */
enum Isolation {
  /** Rows pass straight through. */
  NONE,
  /** Its filters must not see a variable that it leaves unbound itself. */
  FILTERS,
  /** OPTIONAL, MINUS and BIND see only the variables that may pass. */
  SCOPED,
  /**
   * A sub-select's modifier, such as DISTINCT or GROUP BY, works on all its rows together. So it
   * takes the keys of a {@link Subplan}, each once, rather than rows.
   */
  MODIFIER,
  /** VALUES and SERVICE take only the start row. */
  TABLE;

  static Isolation of(Op op) {
    return op.accept(new Rules());
  }

  private static final class Rules implements OpVisitor<Isolation> {
    @Override
    public Isolation visit(Op.Pattern op) {
      return NONE;
    }

    @Override
    public Isolation visit(Op.TripleTermPattern op) {
      return NONE;
    }

    @Override
    public Isolation visit(Op.GraphNames op) {
      return NONE;
    }

    @Override
    public Isolation visit(Op.Nodes op) {
      return MODIFIER;
    }

    @Override
    public Isolation visit(Op.Closure op) {
      return NONE;
    }

    @Override
    public Isolation visit(Op.Table op) {
      return TABLE;
    }

    @Override
    public Isolation visit(Op.Service op) {
      return TABLE;
    }

    @Override
    public Isolation visit(Op.Join op) {
      return FILTERS;
    }

    @Override
    public Isolation visit(Op.Union op) {
      return NONE;
    }

    @Override
    public Isolation visit(Op.LeftJoin op) {
      return SCOPED;
    }

    @Override
    public Isolation visit(Op.Minus op) {
      return SCOPED;
    }

    @Override
    public Isolation visit(Op.Extend op) {
      return SCOPED;
    }

    @Override
    public Isolation visit(Op.Group op) {
      return MODIFIER;
    }

    @Override
    public Isolation visit(Op.Order op) {
      return MODIFIER;
    }

    @Override
    public Isolation visit(Op.Project op) {
      return MODIFIER;
    }

    @Override
    public Isolation visit(Op.Distinct op) {
      return MODIFIER;
    }

    @Override
    public Isolation visit(Op.Slice op) {
      return MODIFIER;
    }
  }
}
