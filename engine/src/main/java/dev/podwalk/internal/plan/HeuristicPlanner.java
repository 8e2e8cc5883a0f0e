package dev.podwalk.internal.plan;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.OpVisitor;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The order of Hartig, "Zero-knowledge query planning for an iterator implementation of link
 * traversal based query execution": start at a seed that is no vocabulary term, stay connected, and
 * put patterns that only filter as early as they can go.
 */
public final class HeuristicPlanner implements JoinPlanner {
  @Override
  public Plan plan(JoinProblem problem) {
    return Plan.leftDeep(order(problem));
  }

  static List<Integer> order(JoinProblem problem) {
    List<Integer> remaining = new ArrayList<>(problem.positions());
    List<Integer> order = new ArrayList<>();
    Set<Variable> bound = new HashSet<>(problem.input().distinct().keySet());
    Comparator<Integer> preference =
        Comparator.<Integer, Boolean>comparing(
                operand -> !bound.containsAll(problem.variables(operand)))
            .thenComparing(operand -> problem.operands().get(operand).accept(new StartingRank()))
            .thenComparing(
                operand ->
                    problem.operands().get(operand) instanceof Op.Pattern pattern
                        && !bound.contains(pattern.subject()));
    while (!remaining.isEmpty()) {
      Integer next = Collections.min(problem.connected(remaining, bound), preference);
      remaining.remove(next);
      order.add(next);
      bound.addAll(problem.variables(next));
    }
    return order;
  }

  /** How good an operation is to start with. Lower is better. */
  private static final class StartingRank implements OpVisitor<Integer> {
    private static final int SEED = 0;
    private static final int LITERAL_OBJECT = 1;
    private static final int OWN_ROWS = 2;
    private static final int PLAIN_PATTERN = 3;
    private static final int BROAD_SCAN = 4;
    private static final int OPEN_PATH = 5;

    @Override
    public Integer visit(Op.Pattern op) {
      if (op.subject() instanceof Constant) {
        return SEED;
      } else if (op.object() instanceof Constant object) {
        return op.statesClass() ? BROAD_SCAN : object.value().isIRI() ? SEED : LITERAL_OBJECT;
      }
      return PLAIN_PATTERN;
    }

    @Override
    public Integer visit(Op.TripleTermPattern op) {
      return visit(op.parts());
    }

    @Override
    public Integer visit(Op.GraphNames op) {
      return BROAD_SCAN;
    }

    @Override
    public Integer visit(Op.Nodes op) {
      return BROAD_SCAN;
    }

    @Override
    public Integer visit(Op.Closure op) {
      return op.start() instanceof Constant || op.end() instanceof Constant ? SEED : OPEN_PATH;
    }

    @Override
    public Integer visit(Op.Table op) {
      return OWN_ROWS;
    }

    @Override
    public Integer visit(Op.Service op) {
      return OWN_ROWS;
    }

    @Override
    public Integer visit(Op.Join op) {
      return bestInput(op);
    }

    @Override
    public Integer visit(Op.Union op) {
      return bestInput(op);
    }

    @Override
    public Integer visit(Op.LeftJoin op) {
      return bestInput(op);
    }

    @Override
    public Integer visit(Op.Minus op) {
      return bestInput(op);
    }

    @Override
    public Integer visit(Op.Extend op) {
      return bestInput(op);
    }

    @Override
    public Integer visit(Op.Group op) {
      return bestInput(op);
    }

    @Override
    public Integer visit(Op.Order op) {
      return bestInput(op);
    }

    @Override
    public Integer visit(Op.Project op) {
      return bestInput(op);
    }

    @Override
    public Integer visit(Op.Distinct op) {
      return bestInput(op);
    }

    @Override
    public Integer visit(Op.Slice op) {
      return bestInput(op);
    }

    private int bestInput(Op op) {
      return op.inputs().stream().mapToInt(input -> input.accept(this)).min().orElse(OWN_ROWS);
    }
  }
}
