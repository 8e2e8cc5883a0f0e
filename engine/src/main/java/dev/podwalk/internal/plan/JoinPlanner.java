package dev.podwalk.internal.plan;

import dev.podwalk.Planner;
import dev.podwalk.internal.base.settings.PlanSettings;

/** Chooses a plan for a join of at least one operand. Any plan gives the same bag. */
public interface JoinPlanner {
  Plan plan(JoinProblem problem);

  /** What {@code explain} should add about a plan. */
  default String remark(Plan plan, JoinProblem problem) {
    return "";
  }

  static JoinPlanner of(Planner kind, PlanSettings settings) {
    return switch (kind) {
      case HEURISTIC -> new HeuristicPlanner();
      case CARDINALITY, PARETO -> new CardinalityPlanner();
      case CROP -> unlessCorrelated(new CropPlanner(settings));
      case NLDE -> unlessCorrelated(new StarPlanner());
    };
  }

  /**
   * Uses a paper's planner, except for a join that gets rows from outside, as in an OPTIONAL. The
   * papers do not cover that case, so it is ordered by cardinality.
   */
  private static JoinPlanner unlessCorrelated(JoinPlanner planner) {
    return new JoinPlanner() {
      @Override
      public Plan plan(JoinProblem problem) {
        return (problem.isCorrelated() ? new CardinalityPlanner() : planner).plan(problem);
      }

      @Override
      public String remark(Plan plan, JoinProblem problem) {
        return planner.remark(plan, problem);
      }
    };
  }
}
