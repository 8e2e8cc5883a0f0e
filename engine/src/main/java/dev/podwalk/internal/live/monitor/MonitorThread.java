package dev.podwalk.internal.live.monitor;

import dev.podwalk.internal.web.http.Web;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The monitor's thread, which runs only while there is something to do or to wait for. */
final class MonitorThread {
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(
          1, Web.daemons("podwalk-monitor"), new ThreadPoolExecutor.DiscardPolicy());
  private final Set<CompletableFuture<?>> unsubscriptions =
      Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

  MonitorThread() {
    thread.setRemoveOnCancelPolicy(true);
    thread.setKeepAliveTime(1, TimeUnit.MINUTES);
    thread.allowCoreThreadTimeOut(true);
  }

  void post(Runnable task) {
    var unused = after(0, task);
  }

  Future<?> after(long nanos, Runnable task) {
    return thread.schedule(() -> run(task), nanos, TimeUnit.NANOSECONDS);
  }

  /** Runs a task and reports its error, which the executor would swallow. */
  private static void run(Runnable task) {
    try {
      task.run();
    } catch (RejectedExecutionException engineClosed) {
      // Nobody is left to hear of changes.
    } catch (RuntimeException | Error e) {
      Thread.currentThread()
          .getUncaughtExceptionHandler()
          .uncaughtException(Thread.currentThread(), e);
    }
  }

  /** Has {@link #close} wait a moment for a server to be told that a subscription is over. */
  @SuppressWarnings("CollectionUndefinedEquality") // The set is by identity.
  void awaitAtClose(CompletableFuture<?> unsubscription) {
    unsubscriptions.add(unsubscription);
    var unused =
        unsubscription.whenComplete((value, error) -> unsubscriptions.remove(unsubscription));
  }

  void close(Runnable last) {
    try {
      if (!thread.isShutdown()) {
        after(0, last).get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        CompletableFuture.allOf(unsubscriptions.toArray(CompletableFuture<?>[]::new))
            .get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
      }
    } catch (ExecutionException | TimeoutException e) {
      // A server ends a channel by itself in the end.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      thread.shutdownNow();
    }
  }
}
