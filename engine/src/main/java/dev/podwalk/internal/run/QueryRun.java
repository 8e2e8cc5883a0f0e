package dev.podwalk.internal.run;

import dev.podwalk.PodwalkException;
import dev.podwalk.Results;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.source.DocumentQuota;
import dev.podwalk.internal.source.Inbox;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.web.fetch.DocumentAccess;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.http.Session;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * The life of one query on its own thread: what it holds, how it ends, and where its results go.
 */
final class QueryRun<T> {
  private static final long LOGIN_CHECK_NANOS = 500_000_000;

  /** The work of a query or a crawl. */
  interface Task<T> {
    void run(Resources resources, Consumer<T> results);
  }

  /** What a task works with. */
  record Resources(
      Fetcher fetcher,
      MemoryAccount memory,
      Inbox inbox,
      DocumentQuota quota,
      QueryReporter reporter,
      Deadline deadline) {
    SourceIo ioThrough(DocumentAccess documents) {
      return new SourceIo(documents, inbox, quota, reporter);
    }

    WorkMeter newMeter() {
      return new WorkMeter(memory, deadline::check);
    }
  }

  private final Engine engine;
  private final ParsedQuery query;
  private final Settings settings;
  private final Session session;
  final QueryStatistics statistics;
  private final Inbox inbox = new Inbox();
  private final Deadline deadline;
  private final ResultQueue<T> results;
  private long loginCheckedAt;

  QueryRun(Engine engine, ParsedQuery query, Settings settings, Session session) {

    this.engine = engine;
    this.query = query;
    this.settings = settings;
    this.session = session;
    session.endsWithin(settings.run().timeout());
    this.statistics = new QueryStatistics(session, engine.web.scheduler().nanoTime());
    this.deadline =
        new Deadline(
            settings.run().timeout(),
            engine.web.scheduler(),
            statistics,
            () -> {
              session.close();
              inbox.post(() -> {});
            });
    this.results = new ResultQueue<>(statistics, deadline::cancel, deadline::check, engine.threads);
  }

  Results<T> results() {
    return results;
  }

  void run(Task<T> task) {
    var memory = new MemoryAccount(settings.run().maxMemory());
    var reporter = new QueryReporter(statistics, settings.run(), query);
    var fetcher = new Fetcher(session, settings.documents(), engine.cache, memory);
    PodwalkException failure = null;
    try (deadline;
        session) {
      var quota = new DocumentQuota(settings.traversal().maxDocuments(), statistics::markCutShort);
      checkLoggedIn();
      task.run(new Resources(fetcher, memory, inbox, quota, reporter, deadline), this::put);
    } catch (CancellationException e) {
      statistics.markCutShort(deadline.reason());
    } catch (RuntimeException | Error e) {
      failure = Failures.explained(e);
    } finally {
      inbox.clear();
      memory.close();
    }
    fetcher.finish().forEach(statistics::warn);
    statistics.end(failure != null);
    results.end(failure);
  }

  /**
   * Hands on a result, and now and then checks the login. A query that is answered from a cache
   * sends no request, and so would not otherwise notice a logout.
   */
  private void put(T result) {
    if (System.nanoTime() - loginCheckedAt > LOGIN_CHECK_NANOS) {
      checkLoggedIn();
    }
    results.put(result);
  }

  private void checkLoggedIn() {
    session.checkLoggedIn();
    loginCheckedAt = System.nanoTime();
  }
}
