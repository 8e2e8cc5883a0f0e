package dev.podwalk.internal.sparql.algebra;

import java.util.List;
import java.util.Set;

/**
 * Moves filters below the OPTIONAL, MINUS and BIND that cannot change their outcome.
 *
 * <pre>
 * before: (join filter (&gt; ?age 18) (optional A B))
 * after:  (optional (join filter (&gt; ?age 18) A) B)
 * </pre>
 */
public final class PushFilters {
  private final Scopes scopes = new Scopes();

  private PushFilters() {}

  public static Op apply(Op op) {
    return new PushFilters().rewrite(op);
  }

  private Op rewrite(Op original) {
    Op op = Rewriting.children(original, this::rewrite);
    if (!(op instanceof Op.Join join) || join.operands().size() != 1) {
      return op;
    }
    Op result = join.operands().get(0);
    for (Expression filter : join.filters()) {
      result = push(filter, result);
    }
    return result;
  }

  private Op push(Expression filter, Op op) {
    var push = new Push(filter, scopes);
    return filter.isVolatile() ? push.above(op) : op.accept(push);
  }

  /** Puts one filter as deep into an operation as it can go. */
  private record Push(Expression filter, Scopes scopes) implements OpVisitor<Op> {
    @Override
    public Op visit(Op.Pattern op) {
      return above(op);
    }

    @Override
    public Op visit(Op.TripleTermPattern op) {
      return above(op);
    }

    @Override
    public Op visit(Op.GraphNames op) {
      return above(op);
    }

    @Override
    public Op visit(Op.Nodes op) {
      return above(op);
    }

    @Override
    public Op visit(Op.Closure op) {
      return above(op);
    }

    @Override
    public Op visit(Op.Table op) {
      return above(op);
    }

    @Override
    public Op visit(Op.Service op) {
      return above(op);
    }

    @Override
    public Op visit(Op.Join op) {
      return above(op);
    }

    @Override
    public Op visit(Op.Union op) {
      return above(op);
    }

    @Override
    public Op visit(Op.LeftJoin op) {
      Set<Variable> fromRight =
          Scopes.shared(scopes.mentioned(filter), scopes.of(op.right()).possible());
      return scopes.of(op.left()).certain().containsAll(fromRight)
          ? new Op.LeftJoin(op.left().accept(this), op.right(), op.filters())
          : above(op);
    }

    @Override
    public Op visit(Op.Minus op) {
      return new Op.Minus(op.left().accept(this), op.right(), op.shared());
    }

    @Override
    public Op visit(Op.Extend op) {
      return scopes.mentioned(filter).contains(op.variable())
          ? above(op)
          : op.withInput(op.input().accept(this));
    }

    @Override
    public Op visit(Op.Group op) {
      return above(op);
    }

    @Override
    public Op visit(Op.Order op) {
      return above(op);
    }

    @Override
    public Op visit(Op.Project op) {
      return above(op);
    }

    @Override
    public Op visit(Op.Distinct op) {
      return above(op);
    }

    @Override
    public Op visit(Op.Slice op) {
      return above(op);
    }

    Op above(Op op) {
      return Op.Join.of(List.of(op), List.of(filter));
    }
  }
}
