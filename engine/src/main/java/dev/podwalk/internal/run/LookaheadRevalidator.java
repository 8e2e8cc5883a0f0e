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
import org.jspecify.annotations.Nullable;

/**
 * Walks a query's links over the stored documents, however stale, so that each is revalidated
 * before the query reaches it. It has its own thread, store, demand and traversal, and no
 * operators. The query still takes only the confirmed documents that it reaches itself, so a scout
 * that is misled by an old link costs a request, and changes no answer.
 */
final class LookaheadRevalidator {
  /** What a scout meets is not for the user: the query reports what it meets itself. */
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
  private final Settings settings;
  private final Prefetcher prefetcher;
  private final Fetcher fetcher;
  private final WorkMeter meter;
  private final boolean isWanted;
  private final @Nullable IndexUse index;

  LookaheadRevalidator(
      Engine engine,
      ParsedQuery query,
      Settings settings,
      Fetcher fetcher,
      MemoryAccount memory,
      boolean isWanted,
      @Nullable IndexUse index) {
    this.isWanted = isWanted;
    this.index = index;
    this.engine = engine;
    this.query = query;
    this.settings = withoutExtractors(settings);
    this.prefetcher = new Prefetcher(fetcher, memory);
    this.meter = new WorkMeter(memory, this::stopIfFull);
    this.fetcher = fetcher;
  }

  /** Under a quota, a request for an old link would be one more than the user allowed. */
  private boolean isUseful() {
    return isWanted
        && fetcher.revalidates()
        && Wiring.followsLinks(query, settings)
        && settings.traversal().maxDocuments() == Long.MAX_VALUE
        && !settings.http().pacing().smoothedRateLimit();
  }

  /** The query's way to its documents, by which it gets those that were asked for ahead. */
  DocumentAccess documents() {
    return isUseful() ? prefetcher : fetcher;
  }

  /** Lets the scout set out when the query meets its first stale document. */
  void standBy() {
    if (!isUseful()) {
      return;
    }
    prefetcher.whenStale(
        query.mayStopEarly() ? settings.http().pacing().inFlightPerOrigin() : Integer.MAX_VALUE,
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
    Store store =
        index == null
            ? new Store(query, settings.documents().innerGraphs(), meter)
            : index.newStore(query, settings, meter);
    var progress = new QueryStatistics(stored.session(), 0);
    Wiring wiring = Wiring.of(engine, query, settings, store, io, meter, progress, null, index);
    Sources sources = wiring.sources();
    DependencyGraph graph = wiring.graph();
    sources.keepOnlyDocuments();
    sources.start();
    while (true) {
      stopIfFull();
      graph.advance();
      sources.advance();
      // Waking a source tells it that its input has ended. If the scout has seen only part of the
      // data, that would make a guided traversal give up its guidance and follow every match.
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
