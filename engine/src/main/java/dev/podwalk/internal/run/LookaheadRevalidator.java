package dev.podwalk.internal.run;

import dev.podwalk.Event;
import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.source.DocumentQuota;
import dev.podwalk.internal.source.Inbox;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.demand.DependencyGraph;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.web.fetch.DocumentAccess;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.Prefetcher;
import dev.podwalk.internal.web.fetch.StoredDocuments;
import dev.podwalk.internal.web.http.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.RejectedExecutionException;

/**
 * Revalidates stale documents before the query reaches them. Alone, the query would have to confirm
 * each document before it learns the next links, at one round trip a step. The lookahead follows
 * the links in the stored copies, however stale, and sends their requests at once.
 *
 * <p>It has its own thread, store, demand and traversal, and no operators. The query still takes
 * only the confirmed documents that it reaches itself, so an outdated link costs a request, and
 * changes no answer.
 */
final class LookaheadRevalidator {
  /** Reports nothing, since the query reports the documents that it reaches itself. */
  private static final class Silence implements Reporter {
    @Override
    public Duration elapsed() {
      return Duration.ZERO;
    }

    @Override
    public void report(Event event) {}

    @Override
    public void skipped(String url, String reason) {}

    @Override
    public void warn(String warning) {}

    @Override
    public void searchedAround(Op.Pattern pattern) {}

    @Override
    public void cutShort(String reason) {}

    @Override
    public void pending(long links) {}

    @Override
    public void usedIndex(Instant since) {}
  }

  private final Engine engine;
  private final ParsedQuery query;
  private final SourceChoice choice;
  private final Prefetcher prefetcher;
  private final Fetcher fetcher;
  private final WorkMeter meter;
  private final boolean isWanted;

  LookaheadRevalidator(
      Engine engine,
      ParsedQuery query,
      SourceChoice choice,
      Fetcher fetcher,
      MemoryAccount memory,
      boolean isWanted) {
    this.isWanted = isWanted;
    this.engine = engine;
    this.query = query;
    this.choice = choice.with(withoutExtractors(choice.settings()));
    this.prefetcher = new Prefetcher(fetcher, memory);
    this.meter = new WorkMeter(memory, this::stopIfFull);
    this.fetcher = fetcher;
  }

  /**
   * The lookahead is off under a quota, since a request for an outdated link would be one more than
   * the user allowed.
   */
  private boolean isUseful() {
    Settings settings = choice.settings();
    return isWanted
        && choice.startsWithoutData()
        && fetcher.revalidates()
        && Wiring.followsLinks(query, settings)
        && settings.traversal().maxDocuments() == Long.MAX_VALUE
        && !settings.http().pacing().smoothedRateLimit();
  }

  /** What the query must fetch through, to get the responses that were asked for ahead. */
  DocumentAccess documents() {
    return isUseful() ? prefetcher : fetcher;
  }

  /** Starts the lookahead as soon as the query meets its first stale document. */
  void standBy() {
    if (!isUseful()) {
      return;
    }
    prefetcher.whenStale(
        query.mayStopEarly()
            ? choice.settings().http().pacing().inFlightPerOrigin()
            : Integer.MAX_VALUE,
        () -> {
          try {
            engine.threads.execute(this::run);
          } catch (RejectedExecutionException engineClosed) {
            throw new CancellationException();
          }
        });
  }

  /** An app's extractor must not see a document that is out of date. */
  private static Settings withoutExtractors(Settings all) {
    TraversalSettings walk = all.traversal();
    return all.with(
        new TraversalSettings(
            walk.seeds(),
            walk.follow(),
            true,
            walk.priority(),
            walk.followSameAs(),
            List.of(),
            walk.maxDocuments(),
            walk.maxDepth()));
  }

  private void stopIfFull() {
    if (prefetcher.isFull()) {
      throw new CancellationException();
    }
  }

  private void run() {
    StoredDocuments stored = prefetcher.storedDocuments();
    try (Session unused = stored.session()) {
      walk(stored);
    } catch (CancellationException | RejectedExecutionException | PodwalkException stopped) {
      // The query goes on link by link, and meets the same trouble itself if it matters.
    } finally {
      meter.refund();
    }
  }

  private void walk(StoredDocuments stored) {
    var io =
        new SourceIo(
            stored, new Inbox(), new DocumentQuota(Long.MAX_VALUE, reason -> {}), new Silence());
    Store store = choice.newStore(query, meter);
    var progress = new QueryStatistics(stored.session(), 0);
    Wiring wiring = Wiring.of(engine, query, choice, store, io, meter, progress, null);
    Sources sources = wiring.sources();
    DependencyGraph graph = wiring.graph();
    sources.keepOnlyDocuments();
    sources.start();
    while (true) {
      stopIfFull();
      graph.advance();
      sources.advance();
      // Waking a source tells it that its input has ended. If the lookahead has seen only part of
      // the data, that would make a guided traversal fall back to following every match.
      boolean sawAll = !stored.lackedDocument() && query.root().services().isEmpty();
      if (sawAll && graph.wakeNext()) {
        continue;
      } else if (!sources.awaitsDocuments()) {
        return;
      }
      io.inbox().runSome();
    }
  }
}
