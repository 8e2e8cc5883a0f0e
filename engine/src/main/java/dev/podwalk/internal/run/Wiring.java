package dev.podwalk.internal.run;

import dev.podwalk.Event;
import dev.podwalk.Follow;
import dev.podwalk.Report;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.Slots;
import dev.podwalk.internal.exec.Trace;
import dev.podwalk.internal.exec.expression.Expressions;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.DependencyGraph;
import dev.podwalk.internal.source.demand.Inputs;
import dev.podwalk.internal.source.traversal.RememberedDocuments;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.store.Store;
import org.jspecify.annotations.Nullable;

/**
 * The planning, demand and sources of a query, connected to a store and not yet started. A {@link
 * Pipeline} has one, and its {@link LookaheadRevalidator} another.
 */
record Wiring(OperatorContext context, DependencyGraph graph, Sources sources) {
  static Wiring of(
      Engine engine,
      ParsedQuery query,
      SourceChoice choice,
      Store store,
      SourceIo io,
      WorkMeter meter,
      Report progress,
      @Nullable RememberedDocuments remembered) {
    Settings settings = choice.settings();
    var scopes = new Scopes();
    var inputs = new Inputs(scopes, meter);
    var planning = new Planning(query, settings.plan(), engine.strategies, progress);
    OperatorContext context =
        contextOf(query, store, io.reporter(), meter, planning, scopes, inputs);
    var demand = new Demand(query.root(), context, inputs, followsLinks(query, settings));
    var parts = new Sources.Parts(io, context, demand, planning);
    var sources = new Sources(query, choice, parts, engine.conventions, remembered);
    return new Wiring(context, demand.graph(), sources);
  }

  /** The context of the operators. A run over given documents needs only this, and no sources. */
  static OperatorContext contextOf(
      ParsedQuery query,
      Store store,
      Reporter reporter,
      WorkMeter meter,
      Planning planning,
      Scopes scopes,
      Inputs inputs) {
    return new OperatorContext(
        store,
        scopes,
        new Slots(query.root(), scopes),
        new Expressions(store.dictionary(), meter, query.base(), reporter::warn),
        meter,
        planning.forOperators(store, inputs, query.root().services()),
        new Trace(
            reason -> reporter.report(new Event.PlanChanged(reporter.elapsed(), true, reason))),
        service -> inputs.rowsOf(service).rows);
  }

  static boolean followsLinks(ParsedQuery query, Settings settings) {
    return Sources.traversalOf(query, settings).follow() != Follow.NONE;
  }
}
