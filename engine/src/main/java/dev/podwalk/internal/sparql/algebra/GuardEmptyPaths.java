package dev.podwalk.internal.sparql.algebra;

import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A path of length zero between two variables matches only nodes of the graph. Where a triple
 * pattern binds one of the ends anyway, that holds by itself. Elsewhere this adds the check, which
 * is costly: the store must then keep every triple.
 *
 * <pre>
 * before: (path ?x ?y zero-or-more ...)
 * after:  (join (nodes ?x) (path ?x ?y zero-or-more ...))
 * </pre>
 */
public final class GuardEmptyPaths implements OpVisitor<Op> {
  /** Whether the surroundings bind a variable to nodes of the graph. */
  private final Predicate<Variable> isNode;

  private GuardEmptyPaths(Predicate<Variable> isNode) {
    this.isNode = isNode;
  }

  public static Op apply(Op op) {
    return rewrite(op, variable -> false);
  }

  private static Op rewrite(Op op, Predicate<Variable> isNode) {
    return op.accept(new GuardEmptyPaths(isNode));
  }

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
    boolean safe =
        op.repeat() == Repeat.ONE_OR_MORE
            || Stream.of(op.start(), op.end())
                .anyMatch(
                    end ->
                        !(end instanceof Variable variable)
                            || (op.graph() == null && isNode.test(variable)));
    return safe ? op : Op.Join.of(op.nodes(), op);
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
    Set<Variable> own = BoundToNodes.of(op);
    Predicate<Variable> known = isNode.or(own::contains);
    return Op.Join.of(
        op.operands().stream().map(operand -> rewrite(operand, known)).toList(),
        Rewriting.inExists(op.filters(), inner -> rewrite(inner, own::contains)));
  }

  @Override
  public Op visit(Op.Union op) {
    return Rewriting.children(op, branch -> rewrite(branch, isNode));
  }

  @Override
  public Op visit(Op.LeftJoin op) {
    return afterLeft(op, op.left());
  }

  @Override
  public Op visit(Op.Minus op) {
    return afterLeft(op, op.left());
  }

  @Override
  public Op visit(Op.Extend op) {
    return Rewriting.children(op, GuardEmptyPaths::apply);
  }

  @Override
  public Op visit(Op.Group op) {
    return Rewriting.children(op, GuardEmptyPaths::apply);
  }

  @Override
  public Op visit(Op.Order op) {
    return Rewriting.children(op, GuardEmptyPaths::apply);
  }

  @Override
  public Op visit(Op.Project op) {
    return Rewriting.children(op, GuardEmptyPaths::apply);
  }

  @Override
  public Op visit(Op.Distinct op) {
    return Rewriting.children(op, GuardEmptyPaths::apply);
  }

  @Override
  public Op visit(Op.Slice op) {
    return Rewriting.children(op, GuardEmptyPaths::apply);
  }

  private static Op afterLeft(Op op, Op left) {
    Set<Variable> known = BoundToNodes.of(left);
    return Rewriting.children(
        op, child -> child.equals(left) ? apply(child) : rewrite(child, known::contains));
  }
}
