package dev.podwalk.internal.plan;

import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The default planner. It tries each operand as the first, goes on greedily with the connected
 * operand that adds least work, and keeps the cheapest order. While there are no estimates, all
 * orders tie, and that of {@link HeuristicPlanner} is kept.
 */
public final class CardinalityPlanner implements JoinPlanner {
  /** Beyond so many operands only the smallest few are tried first. */
  private static final int MOST_STARTS = 12;

  @Override
  public Plan plan(JoinProblem problem) {
    List<Integer> fallback = HeuristicPlanner.order(problem);
    List<Integer> starts =
        problem.isCorrelated()
            ? problem.connected(fallback, problem.input().distinct().keySet())
            : fallback;
    if (starts.size() == 1
        || fallback.stream().allMatch(operand -> problem.estimate(operand).rows() == 0)) {
      starts = fallback.subList(0, 1);
    }
    return starts.stream()
        .sorted(Comparator.comparingDouble(operand -> problem.estimate(operand).rows()))
        .limit(MOST_STARTS)
        .map(start -> greedy(problem, start, fallback))
        .min(Comparator.comparingDouble(plan -> problem.estimate(plan).work()))
        .orElseThrow();
  }

  private static Plan greedy(JoinProblem problem, Integer start, List<Integer> fallback) {
    List<Integer> remaining = new ArrayList<>(fallback);
    List<Integer> order = new ArrayList<>();
    Set<Variable> bound = new HashSet<>(problem.input().distinct().keySet());
    Estimate joined = problem.input();
    for (Integer next = start;
        next != null;
        next = cheapest(problem, problem.connected(remaining, bound), joined)) {
      remaining.remove(next);
      order.add(next);
      bound.addAll(problem.variables(next));
      joined = joined.join(problem.estimate(next));
    }
    return Plan.leftDeep(order);
  }

  private static @Nullable Integer cheapest(
      JoinProblem problem, List<Integer> candidates, Estimate joined) {
    Integer best = null;
    double least = Double.POSITIVE_INFINITY;
    var fresh = new Estimate(joined.rows(), joined.distinct(), 0);
    for (Integer candidate : candidates) {
      double work = joined.rows() == 0 ? 0 : fresh.join(problem.estimate(candidate)).work();
      if (best == null || work < least) {
        best = candidate;
        least = work;
      }
    }
    return best;
  }
}
