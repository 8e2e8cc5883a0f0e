package dev.podwalk.internal.cli;

import dev.podwalk.Estimator;
import dev.podwalk.Planner;
import dev.podwalk.RestartRule;
import dev.podwalk.ServiceJoin;
import dev.podwalk.Tuning;
import dev.podwalk.internal.text.Units;
import dev.podwalk.solid.Podwalk;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How joins are planned and adapted. */
final class PlanningFlags {
  @Nullable Planner planner;
  @Nullable Estimator estimator;
  String restart = "update";
  @Nullable RestartRule restartRule;
  @Nullable Integer maxRestarts;
  @Nullable Double restartThreshold;
  @Nullable Integer eddies;
  boolean fixedJoins;
  @Nullable ServiceJoin serviceJoin;
  @Nullable Path sourceIndex;
  final Map<Tuning, Double> tunings = new LinkedHashMap<>();

  void declare(CommandSyntax syntax) {
    syntax.option(
        "--planner=NAME",
        Planner.class,
        "heuristic, cardinality (default for pods), crop (default for fragments), nlde or pareto.",
        value -> planner = value);
    syntax.option(
        "--estimator=NAME",
        Estimator.class,
        "hagedorn, predicate or observed (default).",
        value -> estimator = value);
    syntax.option(
        "--restart=WHEN",
        String.class,
        "Reconsider plans on update (default), at an interval such as 100ms, or off.",
        value -> restart = value);
    syntax.option(
        "--restart-rule=RULE",
        RestartRule.class,
        "cost (default): if it saves more than it costs; paper: if the plan differs.",
        value -> restartRule = value);
    syntax.option(
        "--max-restarts=N",
        Integer.class,
        "Restart each join at most so often.",
        value -> maxRestarts = value);
    syntax.option(
        "--restart-threshold=SHARE",
        Double.class,
        "No restart after this share of the estimated rows (0.33 under the paper's rule).",
        value -> restartThreshold = value);
    syntax.option(
        "--eddies=N",
        Integer.class,
        "Route rows through eddies instead of restarting.",
        value -> eddies = value);
    syntax.flag(
        "--no-polymorphic-joins",
        "Joins over fragments keep their planned method.",
        on -> fixedJoins = on);
    syntax.option(
        "--service-join=METHOD",
        ServiceJoin.class,
        "hash, bind, bloom or adaptive (default).",
        value -> serviceJoin = value);
    syntax.option(
        "--source-index=PATH",
        Path.class,
        "What --planner pareto reads: a file from 'podwalk void', or a cache folder.",
        value -> sourceIndex = value);
    syntax.pairs(
        "--tune=NAME=VALUE",
        Tuning.class,
        Double.class,
        "Set phi, delta, t, k, rho, gamma, lambda, epsilon, smoothing, bound, b or h. Repeatable.",
        tunings::put);
  }

  void applyTo(Podwalk.Builder builder) {
    EngineFlags.given(planner, builder::planner);
    EngineFlags.given(estimator, builder::estimator);
    EngineFlags.given(restartRule, builder::restartRule);
    EngineFlags.given(maxRestarts, builder::maxRestarts);
    EngineFlags.given(restartThreshold, builder::restartThreshold);
    EngineFlags.given(eddies, builder::eddies);
    EngineFlags.given(serviceJoin, builder::serviceJoin);
    EngineFlags.given(sourceIndex, builder::sourceIndex);
    tunings.forEach(builder::tune);
    builder.polymorphicJoins(!fixedJoins);
    if (restart.equals("off")) {
      builder.maxRestarts(0);
    } else if (restart.matches("\\d.*")) {
      builder.restartInterval(Units.duration(restart));
    } else if (!restart.equals("update")) {
      throw new IllegalArgumentException(
          "--restart takes update, off or an interval such as 100ms, not '" + restart + "'");
    }
  }
}
