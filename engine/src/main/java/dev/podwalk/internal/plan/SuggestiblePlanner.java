package dev.podwalk.internal.plan;

import dev.podwalk.internal.sparql.algebra.Op;
import java.util.List;

/**
 * A planner that can be given the order to start with. The pareto planner does so, since it chooses
 * documents and order together. Otherwise this only delegates.
 */
public final class SuggestiblePlanner implements JoinPlanner {
  private final JoinPlanner usual;
  private List<? extends Op> suggested = List.of();

  public SuggestiblePlanner(JoinPlanner usual) {
    this.usual = usual;
  }

  /** Applies to the join of exactly these operands, while nothing is known of their matches. */
  public void suggest(List<? extends Op> order) {
    suggested = order;
  }

  @Override
  public Plan plan(JoinProblem problem) {
    List<Integer> order =
        suggested.stream()
            .map(problem.operands()::indexOf)
            .filter(position -> position >= 0)
            .distinct()
            .toList();
    boolean applies =
        order.size() == problem.operands().size()
            && order.stream().allMatch(operand -> problem.estimate(operand).rows() == 0);
    return applies ? Plan.leftDeep(order) : usual.plan(problem);
  }

  @Override
  public String remark(Plan plan, JoinProblem problem) {
    return usual.remark(plan, problem);
  }
}
