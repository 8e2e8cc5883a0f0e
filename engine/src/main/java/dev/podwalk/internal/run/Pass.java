package dev.podwalk.internal.run;

import dev.podwalk.Priority;
import dev.podwalk.Report;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.exec.Compiler;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.source.demand.Inputs;
import dev.podwalk.internal.source.traversal.RememberedDocuments;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A <i>pass</i> is one evaluation of a watched query or of an update's WHERE, of which there may be
 * many. Unlike an ordinary query, it runs on the caller's thread and returns all results at once.
 */
public final class Pass<T> {
  /** Hears of a pass while it waits for documents. */
  public interface Observer<T> {
    /** {@code soFar} works out the results that the documents read so far give. */
    void progressed(Report report, Supplier<List<T>> soFar);
  }

  private final Engine engine;
  private final ParsedQuery query;
  private final Settings settings;
  private final boolean isRepeat;
  private final QueryRun<T> run;

  /**
   * Prepares a pass, which will close the session.
   *
   * @param isRepeat whether most documents will come from {@link RememberedDocuments}, so that
   *     nothing is gained by ordering links or by revalidating ahead
   */
  public Pass(
      Engine engine, ParsedQuery query, Settings settings, Session session, boolean isRepeat) {
    this.engine = engine;
    this.query = query;
    this.isRepeat = isRepeat;
    boolean takesAll =
        isRepeat && !query.mayStopEarly() && settings.traversal().maxDocuments() == Long.MAX_VALUE;
    this.settings =
        takesAll ? settings.with(settings.traversal().ordered(Priority.FIFO)) : settings;
    Failures.checkCanStart(query, this.settings, engine.cache.disk());
    this.run = new QueryRun<>(engine, query, this.settings, session);
  }

  /**
   * Returns the results, which a pass that was cancelled may lack.
   *
   * @param remembered null to remember nothing
   * @throws PodwalkException if the query fails
   */
  public List<T> run(
      Output<T> output, @Nullable RememberedDocuments remembered, Observer<T> observer) {
    List<T> all = new ArrayList<>();
    run.run(
        (resources, unused) -> {
          var pipeline =
              new Pipeline(
                  engine,
                  query,
                  settings,
                  resources,
                  remembered,
                  /* revalidatesAhead= */ !isRepeat);
          Supplier<List<T>> soFar =
              () -> {
                List<T> some = new ArrayList<>();
                WorkMeter meter = resources.newMeter();
                pipeline.answerSoFar(output, collector(some, meter));
                meter.refund();
                return some;
              };
          pipeline.onProgress(() -> observer.progressed(report(), soFar));
          new Answering<>(pipeline, collector(all, resources.newMeter())).run(output);
        });
    return unlessFailed(all);
  }

  /**
   * Like {@link #run}, but takes these documents for all the data, and follows no link. The query
   * must have no SERVICE, and name no graph by a URL that redirects.
   */
  public List<T> runOver(List<Fetched.Rdf> documents, Output<T> output) {
    List<T> all = new ArrayList<>();
    run.run(
        (resources, unused) -> {
          WorkMeter meter = resources.newMeter();
          var store = new Store(query, settings.documents().innerGraphs(), meter);
          documents.forEach(document -> store.add(List.of(document.url()), document.triples()));
          store.seal();
          var scopes = new Scopes();
          OperatorContext context =
              Wiring.contextOf(
                  query,
                  store,
                  resources.reporter(),
                  meter,
                  new Planning(query, settings.plan(), engine.strategies, report()),
                  scopes,
                  new Inputs(scopes, meter));
          Compiler.start(query.root(), context, output.open(query, context, collector(all, meter)))
              .end();
        });
    return unlessFailed(all);
  }

  /** Throws if the run failed. Its queue holds no results, but reading it gives the failure. */
  private List<T> unlessFailed(List<T> all) {
    run.results().forEach(all::add);
    return all;
  }

  /** Adds each result to a list, and charges for its memory. */
  private Consumer<T> collector(List<T> results, WorkMeter meter) {
    long bytes = 100 + 80L * query.variables().size();
    return result -> {
      meter.charge(bytes);
      results.add(result);
    };
  }

  public Report report() {
    return run.results().report();
  }

  /** Adds to the report. */
  public void warn(String warning) {
    run.statistics.warn(warning);
  }

  /** Releases the session and the timer of a pass that will not run. */
  public void discard() {
    run.run((resources, unused) -> {});
  }

  /** Any thread may call this. */
  public void cancel() {
    run.results().close();
  }
}
