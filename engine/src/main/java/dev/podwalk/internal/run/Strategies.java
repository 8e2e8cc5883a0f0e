package dev.podwalk.internal.run;

import dev.podwalk.Planner;
import dev.podwalk.internal.estimate.PatternEstimator;
import dev.podwalk.internal.operator.Routing;
import dev.podwalk.internal.plan.JoinPlanner;
import dev.podwalk.internal.plan.Replanner;
import dev.podwalk.internal.plan.RestartPolicy;
import dev.podwalk.internal.settings.Settings;
import java.util.Objects;

/** Picks the implementation of each seam that the settings ask for. Tests put in hostile ones. */
public interface Strategies {
  Strategies STANDARD = new Strategies() {};

  default JoinPlanner planner(Settings settings) {
    return JoinPlanner.of(
        Objects.requireNonNullElse(settings.planner, Planner.CARDINALITY), settings);
  }

  /** The planner for the requests to a fragment server. */
  default JoinPlanner fragmentPlanner(Settings settings) {
    return JoinPlanner.of(Objects.requireNonNullElse(settings.planner, Planner.CROP), settings);
  }

  default RestartPolicy restartPolicy(
      Settings settings,
      JoinPlanner planner,
      PatternEstimator estimator,
      Replanner.Outlook outlook) {
    return new Replanner(settings, planner, estimator, outlook);
  }

  default Routing routing(Settings settings) {
    return Routing.bySelectivity(settings.eddies);
  }
}
