package dev.podwalk.internal.cache;

import dev.podwalk.internal.web.http.Web;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Makes the writes to one database, in order and in large transactions, on a thread of its own. */
final class WriteQueue implements AutoCloseable {
  interface Change {
    void apply(Transaction transaction) throws SQLException;
  }

  /** {@code done} completes when the transaction has ended, with whether it was committed. */
  private record Write(Change change, long weight, CompletableFuture<Boolean> done) {}

  private static final long MOST_WAITING_BYTES =
      Math.min(32L << 20, Runtime.getRuntime().maxMemory() / 32);

  /** How long writes gather. No lock is held meanwhile, so other processes get their turn. */
  private static final long GATHER_MILLIS = 500;

  private final Database database;
  private final long limit;
  private final Consumer<Throwable> failures;
  private final LongConsumer indexChanges;
  private final LogTruncation truncation;
  private List<Write> waiting = new ArrayList<>();
  private long waitingBytes;
  private boolean hurried;
  private boolean closed;
  private @Nullable Thread thread;
  private CompletableFuture<Boolean> latest = CompletableFuture.completedFuture(true);
  private @Nullable Sql sql;

  /** {@code indexChanges} is told of each user whose index a transaction has changed. */
  WriteQueue(
      Database database, long limit, Consumer<Throwable> failures, LongConsumer indexChanges) {
    this.indexChanges = indexChanges;
    this.database = database;
    this.limit = limit;
    this.failures = failures;
    this.truncation = new LogTruncation(database, failures);
  }

  /** Blocks while the queue is full. */
  synchronized CompletableFuture<Boolean> add(long weight, Change change) {
    try {
      while (waitingBytes > MOST_WAITING_BYTES && !closed) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (closed) {
      return CompletableFuture.completedFuture(false);
    } else if (thread == null) {
      thread = Web.daemons("podwalk-cache-write").newThread(this::run);
      thread.start();
    }
    latest = new CompletableFuture<>();
    waiting.add(new Write(change, weight, latest));
    waitingBytes += weight;
    if (waiting.size() == 1 || waitingBytes > MOST_WAITING_BYTES / 2) {
      notifyAll();
    }
    return latest;
  }

  /** Has the waiting writes made now. Completes when the last of them has ended. */
  synchronized CompletableFuture<Boolean> hurry() {
    if (!waiting.isEmpty()) {
      hurried = true;
      notifyAll();
    }
    return latest;
  }

  /** Makes a write now, and returns whether it was committed. */
  boolean commit(Change change) {
    CompletableFuture<Boolean> done = add(0, change);
    var unused = hurry();
    return done.join();
  }

  private void run() {
    try {
      while (awaitWork()) {
        List<Write> batch = take();
        if (!batch.isEmpty()) {
          boolean committed = write(batch);
          batch.forEach(write -> write.done().complete(committed));
        }
        truncation.runIfDue();
      }
      truncation.finish();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      disconnect();
      synchronized (this) {
        closed = true;
        waiting.forEach(write -> write.done().complete(false));
        notifyAll();
      }
    }
  }

  /** Returns false once the queue is closed and empty. */
  private synchronized boolean awaitWork() throws InterruptedException {
    while (waiting.isEmpty() && !closed && !truncation.isPending()) {
      wait();
    }
    return !closed || !waiting.isEmpty();
  }

  /** Lets writes gather. Without any, this is the pause before a pending truncation. */
  private synchronized List<Write> take() throws InterruptedException {
    long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(GATHER_MILLIS);
    while (!hurried
        && !closed
        && waitingBytes <= MOST_WAITING_BYTES / 2
        && end - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
    List<Write> batch = waiting;
    waiting = new ArrayList<>();
    waitingBytes = 0;
    hurried = false;
    notifyAll();
    return batch;
  }

  private boolean write(List<Write> batch) {
    try {
      if (sql == null) {
        sql = database.connect();
        // A document that the user may no longer read must not linger in a free page.
        sql.script(
            "PRAGMA synchronous=NORMAL; PRAGMA secure_delete=ON; PRAGMA cache_size=-32768; PRAGMA temp_store=MEMORY;"
                + " PRAGMA wal_autocheckpoint=4000; PRAGMA journal_size_limit="
                + Math.min(32L << 20, limit / 8));
      }
      var transaction = new Transaction(sql);
      for (Write write : batch) {
        write.change().apply(transaction);
      }
      transaction.commit(limit);
      transaction.touched().forEach(indexChanges::accept);
      if (transaction.hasRemoved()) {
        truncation.request();
      }
      return true;
    } catch (SQLException | RuntimeException | OutOfMemoryError e) {
      if (e instanceof SQLException failure) {
        database.noteFailure(failure);
      }
      // Closing rolls back, whatever state the failure has left.
      disconnect();
      failures.accept(e);
      return false;
    }
  }

  private void disconnect() {
    if (sql != null) {
      sql.close();
      sql = null;
    }
  }

  @Override
  public void close() {
    Thread writer;
    CompletableFuture<Boolean> last;
    synchronized (this) {
      closed = true;
      writer = thread;
      last = latest;
      notifyAll();
    }
    last.join();
    try {
      if (writer != null) {
        writer.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
