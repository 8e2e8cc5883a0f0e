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

  private final OpenDatabase opened;
  private final Consumer<Throwable> failures;
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(1, Web.daemons("podwalk-cache-merge"));
  private final Set<Long> scheduled = ConcurrentHashMap.newKeySet();

  /**
   * The users that were passed to {@link #consider}. Their indexes are checked again before the
   * process ends.
   */
  private final Set<Long> known = ConcurrentHashMap.newKeySet();

  private long pausedUntil = System.nanoTime();

  MergeScheduler(OpenDatabase opened, Consumer<Throwable> failures) {
    this.opened = opened;
    this.failures = failures;
    thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  /** Finishes what a killed process has left: files that nothing lists, and withdrawn documents. */
  void recover() throws SQLException {
    opened.database.read(MergeScheduler::usersWithWithdrawn).forEach(this::consider);
    opened.segments.sweepIfFree();
  }

  private static List<Long> usersWithWithdrawn(Sql sql) throws SQLException {
    return sql.list("SELECT DISTINCT shelf FROM removals WHERE withdrawn", row -> row.getLong(1));
  }

  /** Merges a user's index in the background, if and when that is due. */
  void consider(long userId) {
    known.add(userId);
    if (scheduled.add(userId)) {
      try {
        var unused =
            thread.schedule(
                () -> reporting(() -> look(userId)), DELAY_MILLIS, TimeUnit.MILLISECONDS);
      } catch (RejectedExecutionException closing) {
        // The scheduler is closing, and checks each known user's index then.
      }
    }
  }

  private void look(long userId) throws SQLException, IOException, InterruptedException {
    scheduled.remove(userId);
    if (opened.database.isRetired()) {
      return;
    }
    IndexState state = opened.database.read(sql -> IndexState.read(sql, userId));
    boolean isUrgent = opened.database.read(state::holdsWithdrawn);
    boolean isQuiet =
        Math.abs(System.currentTimeMillis() - state.changed()) > MergePolicy.QUIET.toMillis();
    boolean isRested = System.nanoTime() - pausedUntil > 0;
    if (isUrgent ? isQuiet || isRested : isQuiet && isRested) {
      mergeIf(userId, isQuiet ? MergePolicy::isDue : MergePolicy::never);
    } else {
      consider(userId);
    }
  }

  private boolean needsMerge(long userId, BiPredicate<IndexState, IndexState.Backlog> rule)
      throws SQLException {
    return !opened.database.isRetired()
        && opened.database.snapshot(
            sql -> {
              IndexState state = IndexState.read(sql, userId);
              return state.holdsWithdrawn(sql)
                  || rule.test(state, state.backlogAfter(sql, state.upTo()));
            });
  }

  /** Returns whether the rule, or a withdrawal, asked for a merge. */
  private boolean mergeIf(long userId, BiPredicate<IndexState, IndexState.Backlog> rule)
      throws SQLException, IOException, InterruptedException {
    if (!needsMerge(userId, rule)) {
      return false;
    }
    leased(
        () -> {
          // Read the state again, since the process that last held the lease may have merged
          // already.
          IndexState state = opened.database.read(sql -> IndexState.read(sql, userId));
          if (state.segment() == null
              && !opened.database.read(
                  sql -> rule.test(state, state.backlogAfter(sql, state.upTo())))) {
            // With no segment, only the log of removals names what was withdrawn.
            Merge.discard(opened, userId);
          } else if (needsMerge(userId, rule)) {
            merge(userId, false);
          }
        });
    return true;
  }

  private void merge(long userId, boolean fromScratch)
      throws SQLException, IOException, InterruptedException {
    long start = System.nanoTime();
    try {
      Merge.run(opened, userId, fromScratch);
      pausedUntil = System.nanoTime() + PAUSE_FACTOR * (System.nanoTime() - start);
    } catch (IOException | OutOfMemoryError | InternalError e) {
      // A write to a mapped file on a full disk throws InternalError.
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      pausedUntil = System.nanoTime() + PAUSE_AFTER_FAILURE;
      if (opened.database.read(sql -> IndexState.read(sql, userId).holdsWithdrawn(sql))) {
        Merge.discard(opened, userId);
      }
      throw e instanceof IOException failure ? failure : new IOException(e);
    }
  }

  private void leased(Task task) throws SQLException, IOException, InterruptedException {
    Runnable release = opened.segments.lease.await();
    try {
      task.run();
    } finally {
      release.run();
    }
  }

  /** Merges at once and waits, for a query that cannot go on without the segment. */
  void mergeNow(long userId, boolean fromScratch)
      throws SQLException, IOException, InterruptedException {
    await(() -> leased(() -> merge(userId, fromScratch)));
  }

  void optimize(long userId) throws SQLException, IOException, InterruptedException {
    await(() -> mergeIf(userId, MergePolicy::isWorthTidying));
  }

  /** Takes all that was withdrawn or cleared out of the files, and waits for that. */
  void purge() throws SQLException, IOException, InterruptedException {
    await(
        () -> {
          for (long userId : opened.database.read(MergeScheduler::usersWithWithdrawn)) {
            mergeIf(userId, MergePolicy::never);
          }
          leased(opened.segments::sweep);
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
              () -> known.forEach(userId -> reporting(() -> finish(userId))), thread);
      last.join();
    }
    thread.shutdownNow();
  }

  private void finish(long userId) throws SQLException, IOException, InterruptedException {
    // A larger segment can push the cache over its limit, and what is evicted then must go too.
    if (mergeIf(userId, MergePolicy::isDueAtExit)) {
      for (long other : opened.database.read(MergeScheduler::usersWithWithdrawn)) {
        mergeIf(other, MergePolicy::never);
      }
    }
  }
}
