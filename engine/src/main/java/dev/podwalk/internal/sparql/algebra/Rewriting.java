package dev.podwalk.internal.sparql.algebra;

import java.util.List;
import java.util.function.UnaryOperator;

/** Rebuilds an operation around changed parts. */
final class Rewriting {
  private Rewriting() {}

  /** Applies a rewrite to each input, and to each pattern inside an EXISTS of the operation. */
  static Op children(Op op, UnaryOperator<Op> rewrite) {
    return op.accept(new Children(rewrite));
  }

  private record Children(UnaryOperator<Op> rewrite) implements OpVisitor<Op> {
    @Override
    public Op visit(Op.Pattern op) {
      return op;
    }

    @Override
    public Op visit(Op.TripleTermPattern op) {
      return op;
    }

    @Override
    public Op visit(Op.GraphNames op) {
      return op;
    }

    @Override
    public Op visit(Op.Nodes op) {
      return op;
    }

    @Override
    public Op visit(Op.Closure op) {
      return op;
    }

    @Override
    public Op visit(Op.Table op) {
      return op;
    }

    @Override
    public Op visit(Op.Service op) {
      return op;
    }

    @Override
    public Op visit(Op.Join op) {
      return new Op.Join(
          op.operands().stream().map(rewrite).toList(), inExists(op.filters(), rewrite));
    }

    @Override
    public Op visit(Op.Union op) {
      return new Op.Union(op.branches().stream().map(rewrite).toList());
    }

    @Override
    public Op visit(Op.LeftJoin op) {
      return new Op.LeftJoin(
          rewrite.apply(op.left()), rewrite.apply(op.right()), inExists(op.filters(), rewrite));
    }

    @Override
    public Op visit(Op.Minus op) {
      return new Op.Minus(rewrite.apply(op.left()), rewrite.apply(op.right()), op.shared());
    }

    @Override
    public Op visit(Op.Extend op) {
      return new Op.Extend(rewrite.apply(op.input()), op.variable(), inExists(op.value(), rewrite));
    }

    @Override
    public Op visit(Op.Group op) {
      return new Op.Group(
          rewrite.apply(op.input()),
          op.keys(),
          op.aggregates().stream().map(this::inArguments).toList());
    }

    private Op.Aggregate inArguments(Op.Aggregate aggregate) {
      return new Op.Aggregate(
          aggregate.result(),
          aggregate.function(),
          aggregate.distinct(),
          inExists(aggregate.arguments(), rewrite),
          aggregate.separator());
    }

    @Override
    public Op visit(Op.Order op) {
      return new Op.Order(
          rewrite.apply(op.input()),
          op.keys().stream()
              .map(key -> new Op.SortKey(inExists(key.value(), rewrite), key.ascending()))
              .toList());
    }

    @Override
    public Op visit(Op.Project op) {
      return op.withInput(rewrite.apply(op.input()));
    }

    @Override
    public Op visit(Op.Distinct op) {
      return op.withInput(rewrite.apply(op.input()));
    }

    @Override
    public Op visit(Op.Slice op) {
      return op.withInput(rewrite.apply(op.input()));
    }
  }

  static List<Expression> inExists(List<Expression> expressions, UnaryOperator<Op> rewrite) {
    return expressions.stream().map(expression -> inExists(expression, rewrite)).toList();
  }

  static Expression inExists(Expression expression, UnaryOperator<Op> rewrite) {
    if (expression instanceof Expression.Exists exists) {
      return new Expression.Exists(rewrite.apply(exists.pattern()), exists.flag());
    } else if (expression instanceof Expression.Call call) {
      return new Expression.Call(call.function(), inExists(call.arguments(), rewrite));
    }
    return expression;
  }
}
