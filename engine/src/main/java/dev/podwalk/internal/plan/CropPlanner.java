package dev.podwalk.internal.plan;

import dev.podwalk.Tuning;
import dev.podwalk.internal.base.settings.PlanSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Algorithm 1 of Heling and Acosta, "Robust query processing for linked data fragments", over
 * iterative dynamic programming that keeps several plans.
 */
public final class CropPlanner implements JoinPlanner {
  private final PlanSettings settings;

  public CropPlanner(PlanSettings settings) {
    this.settings = settings;
  }

  @Override
  public Plan plan(JoinProblem problem) {
    CropCosts costs = costs(problem);
    List<Plan> plans = new Search(problem, costs).run();
    Plan cheapest = plans.get(0);
    double rho = settings.tuning(Tuning.RHO);
    if (plans.size() == 1 || costs.robustness(cheapest) >= rho) {
      return cheapest;
    }
    Plan robust =
        plans.stream()
            .filter(plan -> costs.robustness(plan) >= rho)
            .findFirst()
            .orElse(plans.get(1));
    return costs.bestCase(cheapest) / costs.bestCase(robust) > settings.tuning(Tuning.GAMMA)
        ? robust
        : cheapest;
  }

  @Override
  public String remark(Plan plan, JoinProblem problem) {
    CropCosts costs = costs(problem);
    return String.format(
        Locale.ROOT, "cost %.1f, robustness %.2f", costs.bestCase(plan), costs.robustness(plan));
  }

  private CropCosts costs(JoinProblem problem) {
    return new CropCosts(problem, settings.tuning(Tuning.PHI), settings.tuning(Tuning.DELTA));
  }

  /**
   * A block is a part of the join with its best plans, at first one operand. This plans all sets of
   * up to k blocks, makes the cheapest of the largest sets one block, and repeats.
   */
  private final class Search {
    private final JoinProblem problem;
    private final CropCosts costs;
    private final List<List<Plan>> blocks = new ArrayList<>();

    Search(JoinProblem problem, CropCosts costs) {
      this.problem = problem;
      this.costs = costs;
      problem.positions().forEach(operand -> blocks.add(List.of(new Plan.Leaf(operand))));
    }

    /** The best plans for the whole join, cheapest first. */
    List<Plan> run() {
      int chosen = (int) settings.tuning(Tuning.K);
      int blockSize = chosen > 0 ? Math.max(2, chosen) : blocks.size() < 6 ? 4 : 2;
      while (blocks.size() > 1) {
        Map<Set<Integer>, List<Plan>> largest = largestSets(blockSize, false);
        var best =
            Collections.min(
                (largest.isEmpty() ? largestSets(2, true) : largest).entrySet(),
                Comparator.comparingDouble(entry -> costs.bestCase(entry.getValue().get(0))));
        best.getKey().stream()
            .sorted(Comparator.reverseOrder())
            .forEach(block -> blocks.remove((int) block));
        blocks.add(best.getValue());
      }
      return blocks.get(0);
    }

    /** The plans for the largest sets of blocks that can be joined; empty if no two can. */
    private Map<Set<Integer>, List<Plan>> largestSets(int blockSize, boolean crossProducts) {
      List<Map<Set<Integer>, List<Plan>>> bySize =
          new ArrayList<>(List.of(Map.of(), new LinkedHashMap<>()));
      IntStream.range(0, blocks.size())
          .forEach(block -> bySize.get(1).put(Set.of(block), blocks.get(block)));
      for (int size = 2; size <= blockSize; size++) {
        Map<Set<Integer>, List<Plan>> level = new LinkedHashMap<>();
        for (int leftSize = 1; leftSize < size; leftSize++) {
          for (var left : bySize.get(leftSize).entrySet()) {
            for (var right : bySize.get(size - leftSize).entrySet()) {
              if (Collections.disjoint(left.getKey(), right.getKey())) {
                Set<Integer> both = new TreeSet<>(left.getKey());
                both.addAll(right.getKey());
                combine(left.getValue(), right.getValue(), crossProducts)
                    .forEach(
                        plan -> level.computeIfAbsent(both, key -> new ArrayList<>()).add(plan));
              }
            }
          }
        }
        if (level.isEmpty()) {
          break;
        }
        level.replaceAll((set, plans) -> cheapest(plans));
        bySize.add(level);
      }
      return bySize.size() > 2 ? bySize.get(bySize.size() - 1) : Map.of();
    }

    private List<Plan> combine(List<Plan> lefts, List<Plan> rights, boolean crossProducts) {
      boolean connected =
          !Collections.disjoint(problem.variables(lefts.get(0)), problem.variables(rights.get(0)));
      List<Plan> plans = new ArrayList<>();
      for (Plan left : connected || crossProducts ? lefts : List.<Plan>of()) {
        for (Plan right : rights) {
          if (connected && right instanceof Plan.Leaf) {
            plans.add(new Plan.Pair(left, Plan.Method.BIND, right));
          }
          // A hash join is symmetric, so its mirror image is no alternative.
          if (left.height() > right.height()
              || (left.height() == right.height() && comesFirst(left, right))) {
            plans.add(new Plan.Pair(left, Plan.Method.HASH, right));
          }
        }
      }
      return plans;
    }

    /** The smaller side goes left, where a polymorphic hash join can use it to probe the other. */
    private boolean comesFirst(Plan left, Plan right) {
      return Comparator.<Integer>comparingDouble(operand -> problem.estimate(operand).rows())
              .thenComparing(Comparator.naturalOrder())
              .compare(left.operands().get(0), right.operands().get(0))
          < 0;
    }

    private List<Plan> cheapest(List<Plan> plans) {
      long kept = plans.get(0).operands().size() == 2 ? 1 : (long) settings.tuning(Tuning.T);
      return plans.stream()
          .sorted(Comparator.comparingDouble(costs::bestCase))
          .limit(kept)
          .toList();
    }
  }
}
