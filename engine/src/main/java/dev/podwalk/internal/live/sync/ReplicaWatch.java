package dev.podwalk.internal.live.sync;

import static java.util.Objects.requireNonNull;

import dev.podwalk.LoginException;
import dev.podwalk.PodwalkException;
import dev.podwalk.Report;
import dev.podwalk.RequestException;
import dev.podwalk.SyncWatch;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.live.monitor.Interest;
import dev.podwalk.internal.live.monitor.Monitor;
import dev.podwalk.internal.live.monitor.PendingChanges;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.run.Failures;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.KeptFresh;
import dev.podwalk.internal.web.fetch.Replica;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.http.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One {@code sync --watch}, on its own thread. A sync finds the replica's URLs, and the monitor
 * then keeps their stored copies current. When one of them leads elsewhere than before, as a
 * listing with a new member does, the sync is repeated, and asks only for what is not watched yet.
 */
public final class ReplicaWatch implements SyncWatch, Runnable {
  private static final Duration LONGEST_TICK = Duration.ofMillis(500);
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Engine engine;
  private final Settings settings;
  private final Duration poll;
  private final Session session;
  private final MemoryAccount memory;
  private final Fetcher fetcher;
  private final UserCache userCache;
  private final PendingChanges<SyncedUrl> pendingChanges = new PendingChanges<>();
  private final SyncedUrls urls;
  private final Runnable unlock;
  private final SyncRound first;
  private final CompletableFuture<Boolean> synced = new CompletableFuture<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile SyncRound latest;

  /** Why the latest sync has not read everything. */
  private volatile @Nullable String shortfall;

  private volatile @Nullable KeptFresh published;
  private Replica replica = Replica.NONE;

  /** When to repeat the sync, by {@link System#nanoTime}; null if there is no need. */
  private @Nullable Long syncDue;

  /** Starts the first sync, which goes on once this is run. This may log in. */
  public ReplicaWatch(
      Engine engine,
      Monitor monitor,
      Settings settings,
      Duration poll,
      boolean entersEachPod,
      boolean isFull) {
    engine.checkCanStore("a sync", settings);
    this.engine = engine;
    this.settings = settings;
    this.poll = poll;
    this.session = new Session(engine.web(), settings.http());
    this.memory = new MemoryAccount(settings.run().maxMemory());
    this.fetcher = new Fetcher(session, settings.documents(), engine.cache(), memory);
    fetcher.evidence().coverEverything(true);
    Runnable undo = () -> {};
    try {
      this.userCache = requireNonNull(fetcher.userCache());
      this.urls =
          new SyncedUrls(
              engine,
              settings,
              Interest.Reader.of(fetcher, settings, poll, /* keepsReplica= */ true),
              monitor,
              pendingChanges);
      this.unlock = userCache.lockForSync();
      undo = unlock;
      KeptFresh.withdraw(userCache);
      this.first = new SyncRound(engine, urls, settings, entersEachPod, isFull);
      this.latest = first;
    } catch (RuntimeException e) {
      undo.run();
      session.close();
      memory.close();
      throw e;
    }
  }

  @Override
  public void run() {
    Throwable failure = null;
    try {
      finish(first);
      // After a long sync, the listings must be polled once more before queries can rely on them.
      var unused = synced.completeOnTimeout(true, PATIENCE.toNanos(), TimeUnit.NANOSECONDS);
      // The first sync may have had only some of the replica's seeds.
      shortfall = null;
      syncDue = System.nanoTime();
      while (!session.isClosed()) {
        step();
      }
    } catch (InterruptedException closed) {
      // The engine is being closed.
    } catch (RuntimeException | Error e) {
      failure = session.isClosed() ? null : Failures.explained(e);
    } finally {
      release();
    }
    for (CompletableFuture<Boolean> waiter : List.of(synced, ended)) {
      var unused = failure == null ? waiter.complete(true) : waiter.completeExceptionally(failure);
    }
  }

  private void release() {
    unlock.run();
    published = null;
    session.close();
    urls.retain(Set.of());
    memory.close();
  }

  private void step() throws InterruptedException {
    session.checkLoggedIn();
    // Read the confirmation before taking the changes. It is true only once all changes found up to
    // then have been stored.
    Optional<SyncedUrl.Confirmation> confirmation = urls.confirmation();
    boolean mustSync = syncDue != null && System.nanoTime() - syncDue >= 0;
    var found = pendingChanges.take(0);
    for (var outcome : found.entrySet()) {
      mustSync |= urls.replace(outcome.getKey(), outcome.getValue());
    }
    Replica stored = Replica.read(userCache);
    if (!stored.exists()) {
      throw new PodwalkException("the replica has been cleared. Sync again");
    } else if (mustSync || !stored.equals(replica)) {
      replica = stored;
      syncAgain();
    } else if (!found.isEmpty()) {
      fetcher.flush();
    }
    // If another sync is due at once, the last published note stays, since it is still true.
    if (syncDue == null || shortfall != null) {
      publish(confirmation.filter(unused -> shortfall == null));
      if (asOf().isPresent() || !outages().isEmpty()) {
        synced.complete(true);
      }
      pendingChanges.await(Math.min(LONGEST_TICK.toNanos(), poll.toNanos() / 4));
    }
  }

  private void syncAgain() {
    latest =
        new SyncRound(
            engine,
            urls,
            settings.with(settings.traversal().startingAt(List.of())),
            /* entersEachPod= */ false,
            /* isFull= */ false);
    if (session.isClosed()) {
      latest.results.close();
    }
    try {
      finish(latest);
    } catch (RequestException e) {
      if (e instanceof LoginException && e.status().orElse(500) < 500) {
        throw e;
      }
      retryLater(String.valueOf(e.getMessage()));
    }
  }

  private void finish(SyncRound round) {
    round.results.forEach(url -> {});
    boolean mustRepeat = false;
    for (var reached : round.visits.entrySet()) {
      mustRepeat |= urls.add(reached.getValue(), reached.getKey(), round.asOf);
    }
    Replica saved = round.saved;
    Optional<String> cutShort = round.results.report().cutShort().or(round::rootLeftOut);
    if (saved == null || cutShort.isPresent()) {
      replica = saved == null ? replica : saved;
      retryLater(cutShort.orElse("the sync has not finished"));
    } else {
      urls.retain(round.reachedUrls().collect(Collectors.toSet()));
      replica = saved;
      shortfall = null;
      syncDue = mustRepeat ? System.nanoTime() : null;
    }
    round.visits.clear();
  }

  private void retryLater(String why) {
    shortfall = why;
    syncDue = System.nanoTime() + poll.toNanos();
  }

  private void publish(Optional<SyncedUrl.Confirmation> confirmation) {
    KeptFresh note =
        confirmation
            .map(all -> new KeptFresh(all.asOf(), all.until(), KeptFresh.fingerprint(replica)))
            .orElse(null);
    if (Objects.equals(note, published)) {
      return;
    } else if (note == null) {
      KeptFresh.withdraw(userCache);
    } else {
      fetcher.flush();
      userCache.warnings().stream()
          .findFirst()
          .ifPresent(
              lostWrite -> {
                throw new PodwalkException(lostWrite);
              });
      note.writeTo(userCache);
      Replica.setAsOf(userCache, note.asOf());
    }
    published = note;
  }

  @Override
  public Report report() {
    return first.results.report();
  }

  @Override
  public Report awaitFirstSync() {
    Session.await(synced.copy());
    return report();
  }

  @Override
  public Optional<Instant> asOf() {
    return Optional.ofNullable(published)
        .filter(note -> Instant.now().isBefore(note.until()))
        .map(KeptFresh::asOf);
  }

  @Override
  public List<String> outages() {
    return Stream.concat(pendingChanges.outages().stream(), Stream.ofNullable(shortfall)).toList();
  }

  @Override
  public List<String> fallbacks() {
    return pendingChanges.fallbacks();
  }

  @Override
  public boolean await(Duration patience) {
    return Session.await(
        ended
            .copy()
            .completeOnTimeout(
                false, TimeUnit.NANOSECONDS.convert(patience), TimeUnit.NANOSECONDS));
  }

  @Override
  public void close() {
    session.close();
    latest.results.close();
    pendingChanges.wake();
    ended
        .exceptionally(failure -> true)
        .completeOnTimeout(false, PATIENCE.toNanos(), TimeUnit.NANOSECONDS)
        .join();
  }
}
