package dev.podwalk.internal.live;

import dev.podwalk.Follow;
import dev.podwalk.LoginException;
import dev.podwalk.PodwalkException;
import dev.podwalk.Report;
import dev.podwalk.RequestException;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.live.monitor.Interest;
import dev.podwalk.internal.live.monitor.Monitor;
import dev.podwalk.internal.live.monitor.PendingChanges;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.run.Failures;
import dev.podwalk.internal.run.Pass;
import dev.podwalk.internal.run.ReplicaUse;
import dev.podwalk.internal.source.traversal.Conventions;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.Replica;
import dev.podwalk.internal.web.http.Session;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * One watch, on its own thread: answers from the cache, then from the Web, and again whenever a
 * document changes in a way that the query can see.
 */
final class LiveQuery implements Runnable {
  private static final long FOR_EVER_NANOS = Long.MAX_VALUE / 2;
  private static final long LOGIN_CHECK_NANOS = 1_000_000_000;

  final Changes changes;
  private final Engine engine;
  private final Monitor monitor;
  private final ParsedQuery query;

  private final Duration poll;
  private final RowFormat format;
  private final Session session;
  private final PendingChanges<WatchedUrl> pendingChanges = new PendingChanges<>();
  private final Set<String> warnings = new CopyOnWriteArraySet<>();
  private Settings settings;
  private volatile Pass<List<@Nullable Value>> pass;
  private volatile Report report;
  private List<List<@Nullable Value>> answer = List.of();
  private @Nullable String serviceOutage;

  LiveQuery(Engine engine, Monitor monitor, ParsedQuery query, Settings settings, Duration poll) {
    this.engine = engine;
    this.monitor = monitor;
    this.query = query;
    this.settings = settings;
    this.poll = poll;
    this.format = new RowFormat(query);
    this.session = new Session(engine.web(), settings.http());
    Settings stale = settings.offlineAndUnheard();
    this.pass = new Pass<>(engine, query, stale, new Session(engine.web(), stale.http()), false);
    this.report = pass.report();
    this.changes =
        new Changes(format, () -> report, pendingChanges::fallbacks, this::stop, engine.threads());
  }

  private void stop() {
    session.close();
    pass.cancel();
    pendingChanges.wake();
  }

  @Override
  public void run() {
    var memory = new MemoryAccount(settings.run().maxMemory());
    Snapshot snapshot = null;
    try {
      long documentsShown = answerFromCache();
      snapshot = newSnapshot(memory);
      walk(snapshot, documentsShown, false);
      while (!session.isClosed()) {
        awaitChangeAndAnswer(snapshot);
      }
    } catch (CancellationException | InterruptedException closed) {
      changes.close();
    } catch (RuntimeException | Error e) {
      // Closing cancels what is under way, which then fails in many forms.
      if (session.isClosed()) {
        changes.close();
      } else {
        changes.fail(Failures.explained(e));
      }
    } finally {
      session.close();
      if (snapshot != null) {
        snapshot.close();
      }
      memory.close();
    }
  }

  /**
   * Shows a provisional answer from the cache, however stale. Returns how many documents its rows
   * are from.
   */
  private long answerFromCache() {
    if (!engine.cache().isOn() || settings.http().access().offline()) {
      pass.discard();
      return 0;
    }
    try {
      List<List<@Nullable Value>> rows =
          pass.run(format.output(), null, new Provisional<>(0, () -> 0, this::showProvisional));
      if (report.documents() > 0) {
        showProvisional(rows, report);
      }
    } catch (PodwalkException notCached) {
      // Ignored: if this is more than a gap in the cache, the pass over the Web will fail too.
    }
    return changes.rows().isEmpty() ? 0 : report.documents();
  }

  private void showProvisional(List<List<@Nullable Value>> rows, Report of) {
    changes.publish(rows, false, outages(), of);
  }

  private Snapshot newSnapshot(MemoryAccount memory) {
    var fetcher = new Fetcher(session, settings.documents(), engine.cache(), memory);
    var reader = Interest.Reader.of(fetcher, settings, poll, /* keepsReplica= */ false);
    // A query could read the replica in place, but a watch must traverse its containers, since only
    // they show new documents.
    Optional<Replica> replica = ReplicaUse.applies(query, settings, fetcher);
    if (replica.isPresent()) {
      List<String> synced = replica.get().area().urls().stream().sorted().toList();
      settings = settings.with(settings.traversal().startingAt(synced).following(Follow.GUIDED));
    }
    Conventions conventions = engine.conventionsFor(query, settings, fetcher, warnings::add);
    return new Snapshot(
        new WatchedUrl.Owner(reader, pendingChanges, engine.cache(), memory),
        new Digests(query, settings.traversal(), conventions),
        new Edits(query, settings, engine.cache()),
        monitor,
        replica.isPresent());
  }

  private void preparePass(boolean isRepeat) {
    pass = new Pass<>(engine, query, settings, session.sibling(), isRepeat);
    if (session.isClosed()) {
      pass.cancel();
    }
  }

  /**
   * Evaluates the query over the snapshot, without following links. The answer is published with
   * the report of the last traversal. So this returns false, and publishes nothing, if that report
   * would be untrue of it.
   */
  private boolean answerWithoutWalking(Snapshot snapshot) {
    if (!report.complete() || answer.isEmpty() || snapshot.needsWalk()) {
      return false;
    }
    preparePass(true);
    List<List<@Nullable Value>> rows = pass.runOver(snapshot.documents(), format.output());
    Report own = pass.report();
    if (!own.complete()
        || rows.size() != answer.size()
        || !report.warnings().containsAll(own.warnings())) {
      return false;
    }
    answer = rows;
    showAnswer();
    return true;
  }

  /** Runs one pass, and publishes its answer. */
  private void walk(Snapshot snapshot, long documentsShown, boolean isRepeat) {
    preparePass(isRepeat);
    report = isRepeat ? report : pass.report();
    snapshot.beginPass();
    List<List<@Nullable Value>> rows =
        pass.run(
            format.output(),
            snapshot,
            new Provisional<>(documentsShown, snapshot::reuses, this::showProvisional));
    if (isRepeat && report.complete() && lacksFragments(pass.report(), snapshot)) {
      serviceOutage = pass.report().cutShort().orElseThrow() + "; the rows may be out of date";
      showAnswer();
    } else if (!session.isClosed()) {
      snapshot.endPass();
      warnings.forEach(pass::warn);
      answer = rows;
      report = pass.report();
      serviceOutage = null;
      showAnswer();
    }
  }

  /** Whether a fragment server seems to be down, so that the last full answer should stay. */
  private static boolean lacksFragments(Report latest, Snapshot snapshot) {
    return latest.cutShort().isPresent() && latest.failed() > 0 && snapshot.hasFragmentServers();
  }

  private void showAnswer() {
    changes.publish(answer, true, outages(), report);
  }

  /**
   * Waits for a change that matters, and answers again. Endpoints and fragment servers send no
   * notifications, so a query that uses them also runs again after each poll interval.
   */
  private void awaitChangeAndAnswer(Snapshot snapshot) throws InterruptedException {
    boolean isPolled = !query.root().services().isEmpty() || snapshot.hasFragmentServers();
    long due = System.nanoTime() + (isPolled ? poll.toNanos() : FOR_EVER_NANOS);
    List<String> shown = outages();
    Impact impact = Impact.NONE;
    while (impact == Impact.NONE && due - System.nanoTime() > 0) {
      for (var found :
          pendingChanges.take(Math.min(due - System.nanoTime(), LOGIN_CHECK_NANOS)).entrySet()) {
        impact = impact.and(snapshot.replace(found.getKey(), found.getValue()));
      }
      if (session.isClosed()) {
        return;
      }
      session.checkLoggedIn();
      if (impact == Impact.NONE && !outages().equals(shown)) {
        shown = outages();
        showAnswer();
      }
    }
    if (impact == Impact.ROWS && !isPolled && answerWithoutWalking(snapshot)) {
      return;
    }
    try {
      walk(snapshot, 0, true);
    } catch (RequestException e) {
      if (!isPolled || settings.run().strict() || e instanceof LoginException) {
        throw e;
      }
      serviceOutage = e.getMessage() + "; the rows may be out of date";
      showAnswer();
    }
  }

  private List<String> outages() {
    return Stream.concat(pendingChanges.outages().stream(), Stream.ofNullable(serviceOutage))
        .toList();
  }
}
