package dev.podwalk.internal.endpoint;

import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Response;

/** Bounds the requests that are being answered. A few more may wait a moment for a place. */
final class RequestSlots {
  private static final Duration PATIENCE = Duration.ofMillis(500);

  private final Semaphore running;
  private final Semaphore waiting;
  private final String whenFull;

  RequestSlots(int count, String whenFull) {
    this.running = new Semaphore(count, true);
    this.waiting = new Semaphore(Math.max(4, count));
    this.whenFull = whenFull;
  }

  /** Takes a place, which must be freed, or throws a {@link Refusal}. */
  void take(Response response) throws InterruptedIOException {
    if (waiting.tryAcquire()) {
      try {
        if (running.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
          return;
        }
      } catch (InterruptedException e) {
        throw new InterruptedIOException("the endpoint is stopping");
      } finally {
        waiting.release();
      }
    }
    response.getHeaders().put(HttpHeader.RETRY_AFTER, "1");
    throw new Refusal(503, whenFull);
  }

  void free() {
    running.release();
  }
}
