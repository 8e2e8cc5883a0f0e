package dev.podwalk.internal.source;

import dev.podwalk.internal.web.http.FetchException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Hands tasks from any thread to the query's own, which runs them in order. */
public final class Inbox {
  /**
   * The most tasks that run before the query may send new requests. A small number keeps the
   * connections busy.
   */
  private static final int BATCH = 8;

  private static final Duration TICK = Duration.ofMillis(100);

  private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();

  public void post(Runnable task) {
    tasks.add(task);
  }

  /** Calls one of two actions when a future is done. Other errors end the query. */
  public <T> void whenDone(
      CompletableFuture<T> future, Consumer<T> onValue, Consumer<FetchException> onFailure) {
    var unused =
        future.whenComplete(
            (value, error) ->
                post(
                    error == null
                        ? () -> onValue.accept(value)
                        : () -> fail(FetchException.unwrap(error), onFailure)));
  }

  private static void fail(Throwable cause, Consumer<FetchException> onFailure) {
    if (cause instanceof FetchException failure) {
      onFailure.accept(failure);
    } else if (cause instanceof Error fatal) {
      throw fatal;
    } else if (!(cause instanceof CancellationException)) {
      throw cause instanceof RuntimeException known ? known : new IllegalStateException(cause);
    }
  }

  /** Runs a few tasks, waiting a moment for the first. */
  public void runSome() {
    try {
      Runnable task = tasks.poll(TICK.toMillis(), TimeUnit.MILLISECONDS);
      for (int taken = 1; task != null; task = taken++ < BATCH ? tasks.poll() : null) {
        task.run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  public void clear() {
    tasks.clear();
  }
}
