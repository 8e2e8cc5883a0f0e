package dev.podwalk.internal.run;

import dev.podwalk.Event;
import dev.podwalk.Report;
import dev.podwalk.internal.algebra.ParsedQuery;
import dev.podwalk.internal.algebra.Scopes;
import dev.podwalk.internal.estimate.ObservedEstimator;
import dev.podwalk.internal.estimate.PatternEstimator;
import dev.podwalk.internal.estimate.VoidTotals;
import dev.podwalk.internal.expression.Expressions;
import dev.podwalk.internal.limit.Budget;
import dev.podwalk.internal.operator.Evaluation;
import dev.podwalk.internal.operator.Slots;
import dev.podwalk.internal.operator.Trace;
import dev.podwalk.internal.plan.JoinPlanner;
import dev.podwalk.internal.plan.JoinProblem;
import dev.podwalk.internal.plan.Replanner;
import dev.podwalk.internal.service.Services;
import dev.podwalk.internal.settings.Settings;
import dev.podwalk.internal.source.Host;
import dev.podwalk.internal.store.Store;

/** Wires up the store, estimator, planner and restart policy that a query's settings ask for. */
record Evaluations(Host host, Strategies strategies, Report progress) {
  /** However long the queue of links, plans are not made for more than so many times the data. */
  private static final double MOST_GROWTH = 10;

  Evaluation create(Budget budget, VoidTotals totals, JoinPlanner planner, Services services) {
    ParsedQuery query = host.query();
    var store = new Store(query, budget);
    var scopes = new Scopes();
    PatternEstimator estimator =
        switch (host.settings().estimator) {
          case HAGEDORN -> totals.hagedorn();
          case PREDICATE -> totals.predicate();
          case OBSERVED -> new ObservedEstimator(store, totals);
        };
    return new Evaluation(
        store,
        scopes,
        new Slots(query.root(), scopes),
        new Expressions(store.dictionary(), budget, query.base(), host::warn),
        budget,
        planning(planner, estimator, store),
        new Trace(reason -> host.report(new Event.PlanChanged(host.elapsed(), true, reason))),
        services::rows,
        Evaluation.Lookups.IGNORED);
  }

  private Evaluation.Planning planning(
      JoinPlanner planner, PatternEstimator estimator, Store store) {
    Settings settings = host.settings();
    var outlook =
        new Replanner.Outlook(
            () -> host.elapsed().toNanos(),
            store::size,
            () ->
                Math.min(
                    MOST_GROWTH,
                    (double) progress.pending() / (double) (progress.documents() + 1)));
    return new Evaluation.Planning(
        planner,
        estimator,
        JoinProblem.USUAL_PAGE_SIZE,
        settings.maxRestarts == 0 || settings.eddies > 0
            ? null
            : () -> strategies.restartPolicy(settings, planner, estimator, outlook),
        settings.eddies == 0 ? null : () -> strategies.routing(settings));
  }
}
