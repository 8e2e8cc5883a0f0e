package dev.podwalk.internal.run;

import dev.podwalk.Event;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.diagnosis.EmptyAnswer;
import dev.podwalk.internal.diagnosis.UnboundVariables;
import dev.podwalk.internal.exec.Compiler;
import dev.podwalk.internal.exec.Operator;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.PlanProfile;
import dev.podwalk.internal.exec.PlanText;
import dev.podwalk.internal.exec.Restrictions;
import dev.podwalk.internal.exec.RowSink;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.demand.DependencyGraph;
import dev.podwalk.internal.source.traversal.RememberedDocuments;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.store.Store;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The stages of one query, and the one loop that joins them. Each turn of {@link #read}:
 *
 * <ol>
 *   <li>derives new keys from the store,
 *   <li>lets the sources send requests for them,
 *   <li>lets the operators turn new triples into rows,
 *   <li>waits for responses, which fill the store.
 * </ol>
 *
 * <p>The loop ends when no request is under way or due, when every LIMIT is full, or at the
 * timeout.
 */
final class Pipeline {
  private static final Duration PLAN_REPORT_INTERVAL = Duration.ofSeconds(1);

  final ParsedQuery query;
  final OperatorContext context;
  final QueryReporter reporter;
  final EmptyAnswer emptyAnswer;

  private final SourceIo io;
  private final LookaheadRevalidator lookahead;
  private final Deadline deadline;
  private final DependencyGraph graph;
  private final Sources sources;

  /** Whether it is an error to read no document at all. A SERVICE can answer without any. */
  private final boolean needsSeed;

  private Runnable onProgress = () -> {};

  /**
   * Sets up the stages, without starting them.
   *
   * @param remembered the documents of an earlier run, to be taken in place of the Web; or null
   * @param revalidatesAhead whether stale documents may be revalidated ahead of the query
   */
  Pipeline(
      Engine engine,
      ParsedQuery query,
      Settings settings,
      QueryRun.Resources resources,
      @Nullable RememberedDocuments remembered,
      boolean revalidatesAhead) {
    this.query = query;
    SourceChoice choice = SourceChoice.of(engine, query, settings, resources, remembered);
    this.lookahead =
        new LookaheadRevalidator(
            engine, query, choice, resources.fetcher(), resources.memory(), revalidatesAhead);
    this.io = resources.ioThrough(lookahead.documents());
    this.reporter = resources.reporter();
    this.deadline = resources.deadline();
    this.needsSeed = choice.needsSeed(query);
    WorkMeter meter = resources.newMeter();
    Store store = choice.newStore(query, meter);
    this.emptyAnswer = new EmptyAnswer(query, store);
    store.observe(emptyAnswer::inspect);
    UnboundVariables.warnings(query, new Scopes()).forEach(reporter::warn);
    Wiring wiring =
        Wiring.of(engine, query, choice, store, io, meter, reporter.statistics(), remembered);
    this.context = wiring.context();
    if (reporter.wantsProfile()) {
      context.trace().measureTimes();
    }
    this.graph = wiring.graph();
    this.sources = wiring.sources();
    Restrictions.apply(query.root(), context);
    if (choice.index() != null) {
      reporter.statistics().readInPlace(choice.acceptedDocuments());
    }
  }

  /**
   * Reads only what a plan needs, the seeds and the statistics beside them, and returns the plan.
   */
  String explain() {
    read(row -> {}, () -> true);
    return PlanText.of(query.root(), context, false) + sources.explain();
  }

  /** Pushes all rows of the query into a sink, which may throw to stop that. */
  void answer(RowSink sink) {
    lookahead.standBy();
    sources.start();
    if (sources.knowAllTheirDocuments()) {
      // Operators that start on a sealed store remember no rows, and are planned with exact counts.
      read(row -> {}, () -> true);
      context.store().seal();
      Compiler.start(query.root(), context, sink).end();
      return;
    }
    // Demand must see all data before the operators do, since a LIMIT that they fill lets no
    // further keys through.
    graph.advance();
    Operator root = Compiler.start(query.root(), context, sink);
    // A query without patterns may be run just for the documents that its seeds lead to.
    boolean hasPatterns = query.readsDocuments() || !query.root().services().isEmpty();
    read(root, () -> !hasPatterns || context.trace().needsMoreData(query.root()));
    context.store().seal();
    root.end();
  }

  /** Has an action run whenever all stages have taken what has arrived, and more is to come. */
  void onProgress(Runnable action) {
    onProgress = action;
  }

  /** Gives the results that the query would have if its data ended now. It then goes on. */
  <T> void answerSoFar(Output<T> output, Consumer<T> results) {
    OperatorContext aside = context.aside();
    try {
      RowSink sink = output.open(query, aside, results);
      context.store().whileSealed(() -> Compiler.start(query.root(), aside, sink).end());
    } finally {
      aside.meter().refund();
    }
  }

  private void read(Operator root, BooleanSupplier needsMore) {
    Duration nextPlanReport = PLAN_REPORT_INTERVAL;
    while (true) {
      deadline.check();
      graph.advance();
      // Requests go out before the joins run, so that the network works meanwhile.
      sources.advance();
      root.advance();
      if (!needsMore.getAsBoolean()) {
        stopEarly();
        break;
      } else if (graph.wakeNext()) {
        // A source has released what it held back, so there may be new keys or requests.
        continue;
      } else if (graph.hasEnded() || deadline.hasPassed()) {
        conclude();
        break;
      }
      onProgress.run();
      io.inbox().runSome();
      if (reporter.elapsed().compareTo(nextPlanReport) > 0) {
        reportPlan();
        nextPlanReport = reporter.elapsed().plus(PLAN_REPORT_INTERVAL);
      }
    }
  }

  /**
   * Stops fetching, since a LIMIT is full. If it filled before the end of the data, no later
   * document could change its rows, so the answer is complete even if a quota left documents out.
   */
  void stopEarly() {
    io.fetcher().session().close();
    if (!context.store().isSealed()) {
      reporter.statistics().clearCutShort();
    }
  }

  private void conclude() {
    io.fetcher().session().close();
    if (!graph.hasEnded()) {
      reporter.cutShort(deadline.reason());
    }
    sources.conclude(needsSeed && !deadline.hasPassed() && reporter.statistics().documents() == 0);
  }

  void reportPlan() {
    if (reporter.wantsProfile()) {
      reporter.report(new PlanProfile(PlanText.steps(query.root(), context), sources.explain()));
    } else if (reporter.hasListener()) {
      reporter.report(
          new Event.PlanReported(PlanText.of(query.root(), context, true) + sources.explain()));
    }
  }
}
