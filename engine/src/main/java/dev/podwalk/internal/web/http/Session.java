package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.settings.HttpSettings;
import dev.podwalk.internal.base.settings.LocalDocuments;
import dev.podwalk.internal.base.url.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The requests of one query. Closing it ends them all, and no new one leaves. Thread-safe. */
public final class Session implements AutoCloseable {
  /** Reads a response on a fetching thread. The body has been decompressed. */
  public interface BodyReader<T> {
    T read(Head head, InputStream body) throws IOException;
  }

  /** The longest pause that a session without a deadline waits out. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);

  final Web web;
  final HttpSettings settings;
  final Simulation simulation;
  final AtomicLong requests;
  final AtomicLong bytes;
  private final AddressRules addresses;
  private final Trust trust;
  private final Set<Exchange<?>> open = ConcurrentHashMap.newKeySet();
  private final CompletableFuture<Boolean> closing = new CompletableFuture<>();

  private volatile @Nullable Long deadline;

  public Session(Web web, HttpSettings settings) {
    this.web = web;
    this.settings = settings;
    this.simulation = new Simulation(settings.simulation(), web.scheduler());
    this.addresses = new AddressRules(settings.access(), web.resolver, web.proxies);
    this.trust = new Trust(settings.access());
    this.requests = new AtomicLong();
    this.bytes = new AtomicLong();
  }

  private Session(Session other, Trust trust) {
    this.web = other.web;
    this.settings = other.settings;
    this.simulation = other.simulation;
    this.addresses = other.addresses;
    this.trust = trust;
    this.requests = other.requests;
    this.bytes = other.bytes;
    this.deadline = other.deadline;
  }

  /** Lets requests wait out any pause that ends within a query's timeout, and no other. */
  public void endsWithin(@Nullable Duration timeout) {
    deadline =
        timeout == null
            ? null
            : web.scheduler().nanoTime()
                + Math.min(TimeUnit.NANOSECONDS.convert(timeout), Long.MAX_VALUE / 2);
  }

  boolean canWait(long nanos) {
    Long end = deadline;
    return nanos <= (end == null ? LONGEST_WAIT.toNanos() : end - web.scheduler().nanoTime());
  }

  /** Throws while a URL's origin has asked for a pause. For sockets, which pass no gate. */
  void requireNoPause(String url) {
    Pause pause = web.gate(Urls.origin(url)).currentPause();
    if (pause != null) {
      throw pause.failure(Urls.origin(url));
    }
  }

  /** A session that shares this one's counts and what it knows of origins, but closes by itself. */
  public Session sibling() {
    return new Session(this, trust);
  }

  /** A {@link #sibling} that alone also sends credentials to the origin of {@code url}. */
  public Session siblingTrusting(String url) {
    return new Session(this, trust.including(Urls.origin(url)));
  }

  /**
   * The future fails with a {@link FetchException}, or is cancelled. Cancelling it ends the
   * request.
   */
  public <T> CompletableFuture<T> send(Request request, BodyReader<T> reader) {
    LocalDocuments local = settings.access().localDocuments();
    if (local.covers(request.url())) {
      return CompletableFuture.supplyAsync(
          () -> LocalExchange.answer(local, request, reader), web.workers());
    }
    if (settings.access().offline()) {
      String exclusion = addresses.exclusion(request.url());
      return CompletableFuture.failedFuture(
          exclusion == null
              ? FetchException.failed(
                  request.url(),
                  "not in the cache",
                  "is not in the cache, or may not be used without asking its server. Leave out offline(true)")
              : FetchException.skipped(request.url(), exclusion));
    }
    var exchange =
        new Exchange<T>(
            this,
            request,
            (head, body) -> {
              web.announcedSockets.note(head, trust);
              return reader.read(head, body);
            });
    open.add(exchange);
    var unused =
        exchange.result.whenComplete(
            (value, error) -> {
              open.remove(exchange);
              exchange.abort();
            });
    if (isClosed()) {
      exchange.result.cancel(false);
    } else {
      exchange.start();
    }
    return exchange.result;
  }

  /** Waits for work that may block on others, but no longer than the session is open. */
  public <T> T awaitUnlessClosed(Supplier<T> work) {
    CompletableFuture<T> result = CompletableFuture.supplyAsync(work, web.workers());
    var unused = closing.thenRun(() -> result.cancel(false));
    return await(result);
  }

  /** Waits for a future of this session, and throws what it failed with. */
  public static <T> T await(CompletableFuture<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      future.cancel(false);
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      throw FetchException.unwrap(e) instanceof RuntimeException known
          ? known
          : new IllegalStateException(e);
    }
  }

  /** How many requests may be under way to an origin now. */
  public int maxInFlightAt(String origin) {
    return web.gate(origin).maxInFlight(settings.pacing());
  }

  /** Whether an origin's response time is mostly the network's, so that requests do not queue. */
  public boolean isDistant(String origin) {
    return web.gate(origin).isDistant();
  }

  /** Throws if the user has logged out, after which not even a stored copy may be used. */
  public void checkLoggedIn() {
    if (settings.access().authenticator() instanceof Revocable login) {
      login.checkLoggedIn();
    }
  }

  public Trust trust() {
    return trust;
  }

  public HttpSettings settings() {
    return settings;
  }

  public Web web() {
    return web;
  }

  public AddressRules addresses() {
    return addresses;
  }

  public long requests() {
    return requests.get();
  }

  public long bytes() {
    return bytes.get();
  }

  public boolean isClosed() {
    return closing.isDone();
  }

  @Override
  public void close() {
    closing.complete(true);
    open.forEach(exchange -> exchange.result.cancel(false));
  }
}
