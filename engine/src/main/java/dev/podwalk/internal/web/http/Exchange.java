package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.settings.HttpSettings;
import dev.podwalk.internal.base.settings.PacingSettings;
import dev.podwalk.internal.base.url.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One request with all its tries. Each waits at the origin's gate and for any simulated latency,
 * and is then made as an {@link Attempt}.
 */
final class Exchange<T> implements OriginGate.Ticket {
  private static final Set<Integer> TEMPORARY_FAILURES = Set.of(408, 429, 500, 502, 503, 504);
  private static final Set<Integer> UNPROCESSED = Set.of(408, 429);
  private static final Duration LONGEST_PAUSE = Duration.ofDays(365);
  private static final Duration FIRST_BACKOFF = Duration.ofMillis(50);

  /** An unwanted body up to this size is read, which keeps its connection open. */
  private static final int WORTH_DRAINING = 1 << 16;

  final CompletableFuture<T> result = new CompletableFuture<>();
  private final Session session;
  private final HttpSettings settings;
  private final Request request;
  private final Session.BodyReader<T> reader;
  private final String origin;
  private final OriginGate gate;
  private final Authentication authentication;
  private final ConnectionRecovery recovery;
  private final Refusals refusals;
  private int failures;
  private int timeouts;

  private long admittedAt;
  private long responseNanos;
  private boolean reading;
  private boolean goesAgain;
  private @Nullable Thread running;
  private @Nullable Attempt underWay;

  Exchange(Session session, Request request, Session.BodyReader<T> reader) {
    this.session = session;
    this.settings = session.settings;
    this.request = request;
    this.reader = reader;
    this.origin = Urls.origin(request.url());
    this.gate = session.web.gate(origin);
    this.recovery = new ConnectionRecovery(request, gate, session.web.connections);
    this.refusals = new Refusals(gate);
    this.authentication = new Authentication(session, request);
  }

  void start() {
    gate.enter(this);
  }

  synchronized void abort() {
    if (running != null) {
      running.interrupt();
    }
    if (underWay != null) {
      underWay.abort();
    }
  }

  @Override
  public PacingSettings settings() {
    return settings.pacing();
  }

  @Override
  public boolean isCancelled() {
    return result.isDone() || session.isClosed();
  }

  @Override
  public void admit() {
    admittedAt = session.web.scheduler().nanoTime();
    long upload =
        session.simulation.limitsBandwidth()
            ? session.simulation.transferNanos(
                origin, request.url().length() + request.body().length())
            : 0;
    after(
        session.simulation.latencyNanos() + upload,
        () -> session.web.workers().execute(this::attempt));
  }

  @Override
  public boolean waitsOut(Pause pause) {
    return session.canWait(pause.nanos()) && pause.roundsWhileDown() <= settings.retries();
  }

  @Override
  public void turnAway(Pause pause) {
    after(
        0,
        () ->
            session
                .web
                .workers()
                .execute(() -> result.completeExceptionally(pause.failure(request.url()))));
  }

  private void after(long nanos, Runnable task) {
    try {
      if (nanos <= 0) {
        task.run();
      } else {
        var unused = session.web.scheduler().schedule(task, nanos);
      }
    } catch (RejectedExecutionException engineClosed) {
      result.cancel(false);
    }
  }

  /**
   * Makes one try. The request is released at the gate before its outcome is passed on, so that
   * parsing does not hold up the origin's next request.
   */
  private void attempt() {
    Runnable outcome;
    responseNanos = 0;
    goesAgain = false;
    Connections.Pool pool = session.web.connections.acquire();
    try {
      runOn(Thread.currentThread());
      outcome = isCancelled() ? () -> result.cancel(false) : send(pool);
    } catch (IOException e) {
      outcome = afterBreak(e, pool);
    } catch (InterruptedException | RejectedExecutionException e) {
      outcome = () -> result.cancel(false);
    } catch (RuntimeException | Error e) {
      outcome = () -> result.completeExceptionally(e);
    } finally {
      runOn(null);
      session.web.connections.release(pool);
      gate.release(responseNanos, settings.pacing().smoothing(), goesAgain ? this : null);
    }
    outcome.run();
  }

  private synchronized void runOn(@Nullable Thread thread) {
    running = thread;
    underWay = null;
    // An abort that came too late must not hit the thread's next task.
    var unused = Thread.interrupted();
  }

  private Runnable send(Connections.Pool pool) throws IOException, InterruptedException {
    try (var attempt =
        new Attempt(session, request, origin, pool, recovery.nextVersion(), authentication)) {
      synchronized (this) {
        underWay = attempt;
      }
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      session.requests.incrementAndGet();
      Call.Incoming response = attempt.awaitHead(this::abort);
      InputStream body = response.body();
      if (response.status() == 407 && proxy() != null) {
        throw FetchException.failed(
            request.url(),
            Breakdown.NO_TUNNEL.reason,
            "could not be read: the proxy "
                + proxy()
                + " answered 407. Give the right user and password in its URL");
      }
      // The time of an upload says nothing of how busy its server is.
      responseNanos =
          request.upload() != null
              ? 0
              : Math.max(1, session.web.scheduler().nanoTime() - admittedAt);
      var head = new Head(request.url(), response.status(), response.headers());
      Runnable retry = retry(head);
      if (retry != null) {
        body.readNBytes(WORTH_DRAINING);
        return retry;
      }
      reading = true;
      T value = reader.read(authentication.withLoginStatus(head), Decoding.of(head, body));
      if (!head.isSuccess() || request.method().equals("HEAD")) {
        body.readNBytes(WORTH_DRAINING);
      }
      return () -> result.complete(value);
    }
  }

  /** What starts the next try; null if this response is final. */
  private @Nullable Runnable retry(Head head) {
    int status = head.status();
    if (!TEMPORARY_FAILURES.contains(status)) {
      refusals.answered(admittedAt);
      return status == 401 && authentication.shouldRetry(head) && request.canBeSentAgain()
          ? this::start
          : null;
    }
    boolean costsNoRetry = Refusals.isRefusal(status) && refusals.refused(status, admittedAt);
    Duration asked = head.retryAfter();
    if (asked != null && asked.compareTo(Duration.ZERO) > 0) {
      gate.pause(status, admittedAt, Collections.min(List.of(asked, LONGEST_PAUSE)).toNanos());
    }
    if ((!request.idempotent() && !UNPROCESSED.contains(status)) || !request.canBeSentAgain()) {
      return null;
    } else if (!costsNoRetry && failures >= settings.retries()) {
      return null;
    }
    long backoff = costsNoRetry ? refusals.backoffNanos() : backoff(failures++);
    return () -> after(backoff, this::start);
  }

  private Runnable afterBreak(IOException error, Connections.Pool pool) {
    if (isCancelled()) {
      return () -> result.cancel(false);
    }
    Breakdown breakdown = Breakdown.of(error);
    if (breakdown == Breakdown.NO_FREE_STREAM) {
      session.requests.decrementAndGet();
    }
    boolean costsNoRetry = recovery.blamesConnection(breakdown, pool);
    boolean safeToRepeat = request.idempotent() || !breakdown.mayHaveBeenProcessed();
    boolean repeatable =
        safeToRepeat
            && request.canBeSentAgain()
            && !breakdown.isLasting()
            && !(reading && request.streamed())
            && (breakdown != Breakdown.TIMEOUT || timeouts++ == 0);
    if (repeatable && costsNoRetry) {
      // When this try is released, the gate puts the request back at the head of its queue.
      goesAgain = true;
      return () -> {};
    } else if (repeatable && failures < settings.retries()) {
      // The first break is most often a connection that the server had closed.
      long backoff = failures++ == 0 ? 0 : backoff(failures - 2);
      return () -> after(backoff, this::start);
    }
    FetchException failure = failure(error, breakdown, safeToRepeat);
    return () -> result.completeExceptionally(failure);
  }

  private FetchException failure(IOException error, Breakdown breakdown, boolean safeToRepeat) {
    String detail =
        (request.method().startsWith("P") && !request.idempotent()
                ? "did not answer"
                : "could not be read")
            + (proxy() == null ? "" : " through the proxy " + proxy())
            + ": "
            + breakdown.reason
            + (error.getMessage() == null ? "" : " (" + error.getMessage() + ")")
            + (safeToRepeat
                ? ""
                : ". The server may have acted on the request, so it was not sent again");
    return FetchException.failed(request.url(), breakdown.reason, detail).inDoubt(!safeToRepeat);
  }

  private @Nullable String proxy() {
    return session.web.proxies.addressFor(Urls.toUri(origin));
  }

  private static long backoff(int earlierFailures) {
    return FIRST_BACKOFF.toNanos() << (2 * Math.min(earlierFailures, 4));
  }
}
