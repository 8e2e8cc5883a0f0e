package dev.podwalk.internal.source.pareto;

import dev.podwalk.Tuning;
import dev.podwalk.internal.base.settings.PlanSettings;

/**
 * The variant of the search, and the cost model of the paper's section 4.1. Costs are requests.
 *
 * @param bounded whether pruning allows for what a plan may save later (DP), or not (DPU)
 * @param benefit the paper's b: the share of a scan's cost that each later scan of the same
 *     document saves. With 0, nothing is shared (DPS)
 * @param rowCost the paper's h, which is the same here for selections, unions and joins
 */
public record ParetoSettings(boolean bounded, double benefit, double rowCost) {
  /** What holds for this engine: a document is read once, and only requests count. */
  public static final ParetoSettings DEFAULT = new ParetoSettings(true, 1, 0);

  static ParetoSettings of(PlanSettings settings) {
    return new ParetoSettings(
        settings.tuning(Tuning.BOUND) != 0, settings.tuning(Tuning.B), settings.tuning(Tuning.H));
  }

  /** Whether a document that is read serves further patterns at no cost. */
  boolean isSharingFree() {
    return benefit == 1 && rowCost == 0;
  }

  /** The cost of a document's first scan, selection and part in the union for one pattern. */
  double accessCost(double scanCost, double triples, double matches) {
    return scanCost + rowCost * (triples + matches);
  }

  String name() {
    if (benefit == 0) {
      return "dynamic programming without sharing (DPS)";
    }
    return bounded
        ? "dynamic programming with the maximal-benefit bound (DP)"
        : "dynamic programming without bounds (DPU)";
  }
}
