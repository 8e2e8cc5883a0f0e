package dev.podwalk.internal.cache;

import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Takes removed documents off the disk. A deletion only adds zeroed pages to the write-ahead log.
 * The old pages stay, in the log and in the database, until a checkpoint has copied the log and
 * emptied it. Used by the writer's thread only.
 */
final class LogTruncation {
  /** A checkpoint syncs the file, so a crawl that removes many documents shares one among them. */
  private static final Duration INTERVAL = Duration.ofSeconds(1);

  private static final Duration PATIENCE_AT_CLOSE = Duration.ofSeconds(10);

  private final Database database;
  private final Consumer<Throwable> failures;
  private boolean pending;
  private long earliest = System.nanoTime();

  LogTruncation(Database database, Consumer<Throwable> failures) {
    this.database = database;
    this.failures = failures;
  }

  void request() {
    pending = true;
  }

  boolean isPending() {
    return pending;
  }

  /** Stays pending if another connection is in a long transaction. */
  void runIfDue() {
    if (pending && System.nanoTime() - earliest >= 0) {
      run();
    }
  }

  /** Called last, since SQLite empties the log only when the last process closes the file. */
  void finish() {
    long end = System.nanoTime() + PATIENCE_AT_CLOSE.toNanos();
    while (pending && end - System.nanoTime() > 0) {
      run();
      // SQLite does not wait for another process's checkpoint.
      LockSupport.parkNanos(pending ? 50_000_000 : 0);
    }
  }

  private void run() {
    try (Sql sql = database.connect()) {
      // Other writers are locked out while the checkpoint waits for readers.
      sql.number("PRAGMA busy_timeout=500");
      pending = sql.number("PRAGMA wal_checkpoint(TRUNCATE)") != 0;
    } catch (SQLException e) {
      pending = false;
      database.noteFailure(e);
      failures.accept(e);
    }
    earliest = System.nanoTime() + INTERVAL.toNanos();
  }
}
