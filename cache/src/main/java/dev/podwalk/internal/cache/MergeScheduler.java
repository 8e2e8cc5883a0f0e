package dev.podwalk.internal.cache;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.web.http.Web;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;
import java.util.function.Consumer;

/** Runs the merges of one database, one at a time and under the lease, on a thread of its own. */
final class MergeScheduler implements AutoCloseable {
  private interface Task {
    void run() throws SQLException, IOException, InterruptedException;
  }

  /** Withdrawals that come together share a merge. */
  private static final long DELAY_MILLIS = 1000;

  /** While a crawl writes, merges in the background take at most a fifth of the time. */
  private static final int PAUSE_FACTOR = 4;

  private static final long PAUSE_AFTER_FAILURE = TimeUnit.SECONDS.toNanos(30);

  private final OpenDatabase store;
  private final Consumer<Throwable> failures;
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(1, Web.daemons("podwalk-cache-merge"));
  private final Set<Long> scheduled = ConcurrentHashMap.newKeySet();

  /** The shelves that were ever considered, and so are looked at again before the process ends. */
  private final Set<Long> known = ConcurrentHashMap.newKeySet();

  private long pausedUntil = System.nanoTime();

  MergeScheduler(OpenDatabase store, Consumer<Throwable> failures) {
    this.store = store;
    this.failures = failures;
    thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  /** Finishes what a killed process has left: files that nothing lists, and withdrawn documents. */
  void recover() throws SQLException {
    store.database.read(MergeScheduler::shelvesWithWithdrawn).forEach(this::consider);
    store.segments.sweepIfFree();
  }

  private static List<Long> shelvesWithWithdrawn(Sql sql) throws SQLException {
    return sql.list("SELECT DISTINCT shelf FROM removals WHERE withdrawn", row -> row.getLong(1));
  }

  /** Has a shelf merged in the background, if and when that is due. */
  void consider(long userCache) {
    known.add(userCache);
    if (scheduled.add(userCache)) {
      try {
        var unused =
            thread.schedule(
                () -> reporting(() -> look(userCache)), DELAY_MILLIS, TimeUnit.MILLISECONDS);
      } catch (RejectedExecutionException closing) {
        // Closing looks at each known shelf.
      }
    }
  }

  private void look(long userCache) throws SQLException, IOException, InterruptedException {
    scheduled.remove(userCache);
    if (store.database.isRetired()) {
      return;
    }
    IndexState state = store.database.read(sql -> IndexState.read(sql, userCache));
    boolean isUrgent = store.database.read(state::holdsWithdrawn);
    boolean isQuiet =
        Math.abs(System.currentTimeMillis() - state.changed()) > MergePolicy.QUIET.toMillis();
    boolean isRested = System.nanoTime() - pausedUntil > 0;
    if (isUrgent ? isQuiet || isRested : isQuiet && isRested) {
      mergeIf(userCache, isQuiet ? MergePolicy::isDue : MergePolicy::never);
    } else {
      consider(userCache);
    }
  }

  private boolean needsMerge(long userCache, BiPredicate<IndexState, IndexState.Backlog> rule)
      throws SQLException {
    return !store.database.isRetired()
        && store.database.snapshot(
            sql -> {
              IndexState state = IndexState.read(sql, userCache);
              return state.holdsWithdrawn(sql)
                  || rule.test(state, state.backlogAfter(sql, state.upTo()));
            });
  }

  /** Returns whether the rule, or a withdrawal, asked for a merge. */
  private boolean mergeIf(long userCache, BiPredicate<IndexState, IndexState.Backlog> rule)
      throws SQLException, IOException, InterruptedException {
    if (!needsMerge(userCache, rule)) {
      return false;
    }
    leased(
        () -> {
          // The lease's last holder may have done the work.
          IndexState state = store.database.read(sql -> IndexState.read(sql, userCache));
          if (state.segment() == null
              && !store.database.read(
                  sql -> rule.test(state, state.backlogAfter(sql, state.upTo())))) {
            // With no segment, only the log of removals names what was withdrawn.
            Merge.discard(store, userCache);
          } else if (needsMerge(userCache, rule)) {
            merge(userCache, false);
          }
        });
    return true;
  }

  private void merge(long userCache, boolean fromScratch)
      throws SQLException, IOException, InterruptedException {
    long start = System.nanoTime();
    try {
      Merge.run(store, userCache, fromScratch);
      pausedUntil = System.nanoTime() + PAUSE_FACTOR * (System.nanoTime() - start);
    } catch (IOException | OutOfMemoryError | InternalError e) {
      // A write to a mapped file on a full disk throws InternalError.
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      pausedUntil = System.nanoTime() + PAUSE_AFTER_FAILURE;
      if (store.database.read(sql -> IndexState.read(sql, userCache).holdsWithdrawn(sql))) {
        Merge.discard(store, userCache);
      }
      throw e instanceof IOException failure ? failure : new IOException(e);
    }
  }

  private void leased(Task task) throws SQLException, IOException, InterruptedException {
    Runnable release = store.segments.lease.await();
    try {
      task.run();
    } finally {
      release.run();
    }
  }

  /** For a query that cannot go on without it. */
  void mergeNow(long userCache, boolean fromScratch)
      throws SQLException, IOException, InterruptedException {
    await(() -> leased(() -> merge(userCache, fromScratch)));
  }

  void optimize(long userCache) throws SQLException, IOException, InterruptedException {
    await(() -> mergeIf(userCache, MergePolicy::isWorthTidying));
  }

  /** Takes all that was withdrawn or cleared out of the files, and waits for that. */
  void purge() throws SQLException, IOException, InterruptedException {
    await(
        () -> {
          for (long userCache : store.database.read(MergeScheduler::shelvesWithWithdrawn)) {
            mergeIf(userCache, MergePolicy::never);
          }
          leased(store.segments::sweep);
        });
  }

  /** An interrupted caller leaves the task running, since the next query needs its result too. */
  private void await(Task task) throws SQLException, IOException, InterruptedException {
    try {
      thread
          .submit(
              () -> {
                task.run();
                return true;
              })
          .get();
    } catch (RejectedExecutionException | CancellationException e) {
      throw new IOException("the cache is closed", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof SQLException failure) {
        throw failure;
      }
      failures.accept(requireNonNull(e.getCause()));
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
    }
  }

  private void reporting(Task task) {
    try {
      task.run();
    } catch (SQLException | IOException | RuntimeException e) {
      failures.accept(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Makes the merges that are due. */
  @Override
  public void close() {
    if (!known.isEmpty() && !thread.isShutdown()) {
      var last =
          CompletableFuture.runAsync(
              () -> known.forEach(userCache -> reporting(() -> finish(userCache))), thread);
      last.join();
    }
    thread.shutdownNow();
  }

  private void finish(long userCache) throws SQLException, IOException, InterruptedException {
    // A larger segment can push the cache over its limit, and what is evicted then must go too.
    if (mergeIf(userCache, MergePolicy::isDueAtExit)) {
      for (long other : store.database.read(MergeScheduler::shelvesWithWithdrawn)) {
        mergeIf(other, MergePolicy::never);
      }
    }
  }
}
