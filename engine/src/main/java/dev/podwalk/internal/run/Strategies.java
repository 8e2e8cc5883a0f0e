package dev.podwalk.internal.run;

import dev.podwalk.Planner;
import dev.podwalk.internal.base.settings.PlanSettings;
import dev.podwalk.internal.exec.Routing;
import dev.podwalk.internal.plan.JoinPlanner;
import dev.podwalk.internal.plan.Replanner;
import dev.podwalk.internal.plan.RestartPolicy;
import dev.podwalk.internal.plan.estimate.PatternEstimator;
import java.util.Objects;

/**
 * Makes the planners, the restart policy and the routing that the settings ask for. Tests override
 * these with ones that choose badly on purpose, since no choice may change an answer.
 */
public interface Strategies {
  Strategies STANDARD = new Strategies() {};

  default JoinPlanner planner(PlanSettings settings) {
    return JoinPlanner.of(
        Objects.requireNonNullElse(settings.planner(), Planner.CARDINALITY), settings);
  }

  /** The planner for the requests to a fragment server. */
  default JoinPlanner fragmentPlanner(PlanSettings settings) {
    return JoinPlanner.of(Objects.requireNonNullElse(settings.planner(), Planner.CROP), settings);
  }

  default RestartPolicy restartPolicy(
      PlanSettings settings,
      JoinPlanner planner,
      PatternEstimator estimator,
      Replanner.Outlook outlook) {
    return new Replanner(settings.restarts(), planner, estimator, outlook);
  }

  default Routing routing(PlanSettings settings) {
    return Routing.bySelectivity(settings.eddies());
  }
}
