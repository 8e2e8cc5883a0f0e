package dev.podwalk.internal.run;

import dev.podwalk.Report;
import dev.podwalk.RestartRule;
import dev.podwalk.Tuning;
import dev.podwalk.internal.base.settings.PlanSettings;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.Routing;
import dev.podwalk.internal.plan.Replanner;
import dev.podwalk.internal.plan.SuggestiblePlanner;
import dev.podwalk.internal.plan.estimate.ObservedEstimator;
import dev.podwalk.internal.plan.estimate.PatternEstimator;
import dev.podwalk.internal.plan.estimate.VoidTotals;
import dev.podwalk.internal.source.demand.Inputs;
import dev.podwalk.internal.source.fragment.FragmentPlanning;
import dev.podwalk.internal.source.service.CountedServices;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.store.Store;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Wires up the estimator, planner and restart policy that a query's settings ask for. */
final class Planning {
  /** The data is expected to grow with the queue of links, but by no more than this factor. */
  private static final double MOST_GROWTH = 10;

  final SuggestiblePlanner planner;
  final VoidTotals totals;

  private final PlanSettings settings;
  private final Strategies strategies;
  private final Report progress;
  private PatternEstimator expected;

  Planning(ParsedQuery query, PlanSettings settings, Strategies strategies, Report progress) {
    this.planner = new SuggestiblePlanner(strategies.planner(settings));
    this.totals = new VoidTotals(query.patterns());
    this.settings = settings;
    this.strategies = strategies;
    this.progress = progress;
    this.expected = totals.pooled();
  }

  /** Estimates the data that is still to come by these counts, in place of VoID descriptions. */
  void expect(PatternEstimator counts) {
    expected = counts;
  }

  OperatorContext.Planning forOperators(Store store, Inputs inputs, List<Op.Service> services) {
    PatternEstimator estimator =
        new CountedServices(
            switch (settings.estimator()) {
              case HAGEDORN -> totals.hagedorn();
              case PREDICATE -> totals.predicate();
              case OBSERVED -> new ObservedEstimator(store, () -> expected);
            },
            inputs,
            services);
    var outlook =
        new Replanner.Outlook(
            () -> progress.elapsed().toNanos(),
            () ->
                store.size()
                    + services.stream()
                        .mapToLong(service -> inputs.rowsOf(service).rows.size())
                        .sum(),
            () ->
                Math.min(
                    MOST_GROWTH,
                    (double) progress.pending() / (double) (progress.documents() + 1)));
    return new OperatorContext.Planning(
        planner,
        estimator,
        mayRestart() ? () -> strategies.restartPolicy(settings, planner, estimator, outlook) : null,
        routing(),
        /* alwaysIncremental= */ settings.restarts().rule() == RestartRule.PAPER);
  }

  FragmentPlanning forFragments() {
    return new FragmentPlanning(
        strategies.fragmentPlanner(settings),
        settings.polymorphicJoins(),
        settings.tunings().get(Tuning.LAMBDA),
        settings.tuning(Tuning.EPSILON),
        routing());
  }

  /** Eddies change the order of a join row by row, so they leave no plan to restart. */
  private boolean mayRestart() {
    return settings.restarts().most() != 0 && settings.eddies() == 0;
  }

  /**
   * Null unless the user chose eddies, an optional mode in which each row finds its own way through
   * a join.
   */
  private @Nullable Supplier<Routing> routing() {
    return settings.eddies() == 0 ? null : () -> strategies.routing(settings);
  }
}
