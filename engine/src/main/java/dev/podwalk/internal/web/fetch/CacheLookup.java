package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.limit.Scheduler;
import dev.podwalk.internal.base.settings.DocumentSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.index.CrawledArea;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Answers the requests of one query from the cache where it can, and from the network otherwise.
 * Thread-safe.
 *
 * <p>{@link #get} takes three steps. It finds a stored copy, in memory or else on disk. It asks
 * {@link CacheDecision} whether that copy will do. If not, it asks the server, and {@link
 * CacheWriter} stores the response.
 */
final class CacheLookup {

  private final DocumentCache cache;
  private final Session session;
  private final DocumentSettings settings;
  private final @Nullable DiskAccess disk;
  private final Scheduler clock;
  private final PeekedCopies peeked;
  private final CacheWriter writer;
  private volatile Runnable beforeRevalidation = () -> {};
  final FreshnessEvidence evidence;

  CacheLookup(
      DocumentCache cache, Session session, DocumentSettings settings, @Nullable DiskAccess disk) {
    this.cache = cache;
    this.session = session;
    this.settings = settings;
    this.disk = disk;
    this.clock = session.web().scheduler();
    this.evidence =
        new FreshnessEvidence(clock, () -> disk == null ? CrawledArea.NONE : disk.replica().area());
    this.peeked = new PeekedCopies(cache);
    this.writer = new CacheWriter(cache, disk, evidence, clock);
  }

  /**
   * The response to a request. {@code chargeMemory} is told the bytes of a copy that is loaded from
   * disk, and may throw.
   */
  CompletableFuture<Fetched> get(
      Request request,
      LongConsumer chargeMemory,
      Function<Request, CompletableFuture<Fetched>> network) {
    if (!isOn() || isLocal(request)) {
      return network.apply(request);
    }
    DocumentCache.Key key = keyOf(request);
    DocumentCache.Copy inMemory = inMemory(key);
    DocumentCache.Copy known = inMemory == null ? peeked.take(key) : inMemory;
    if (known != null || disk == null) {
      return answer(request, key, known, inMemory != null, network);
    }
    return load(disk, request, chargeMemory)
        .thenCompose(copy -> answer(request, key, copy.orElse(null), false, network));
  }

  /** What is stored for a request, however stale. Empty if this query may not have it. */
  CompletableFuture<Optional<StoredCopy>> stored(Request request) {
    DocumentCache.Key key = keyOf(request);
    DocumentCache.Copy inMemory = inMemory(key);
    long invalidationsBefore = cache.invalidations();
    CompletableFuture<Optional<DocumentCache.Copy>> found =
        inMemory != null || disk == null || isLocal(request)
            ? CompletableFuture.completedFuture(Optional.ofNullable(inMemory))
            : load(disk, request, bytes -> {});
    return found
        .<Optional<StoredCopy>>thenCompose(
            copy -> {
              if (copy.isEmpty()) {
                return CompletableFuture.completedFuture(Optional.empty());
              }
              Fetched response = copy.get().response();
              if (inMemory == null) {
                peeked.put(key, copy.get(), invalidationsBefore);
              }
              return permitted(request, CompletableFuture.completedFuture(response))
                  .thenApply(
                      allowed ->
                          Optional.of(
                              new StoredCopy(allowed, needsNoEarlyRequest(request, copy.get()))));
            })
        .exceptionallyCompose(
            error ->
                FetchException.unwrap(error) instanceof FetchException
                    ? CompletableFuture.completedFuture(Optional.empty())
                    : CompletableFuture.failedFuture(error));
  }

  /**
   * Asks the server, whatever the cache holds. Stores the response unless it is a 304 or a server's
   * error.
   */
  CompletableFuture<Fetched> getAnew(
      Request request, Function<Request, CompletableFuture<Fetched>> network) {
    CacheWriter.Sent sent = writer.sending(request, keyOf(request), /* wasInMemory= */ false, null);
    return network
        .apply(request)
        .thenApply(
            response -> {
              if (isOn()
                  && !isLocal(request)
                  && response.head().status() != 304
                  && response.head().status() < 500) {
                writer.store(sent, new Revalidation.Outcome(response, false));
              }
              return response;
            });
  }

  boolean isOn() {
    return cache.isOn();
  }

  void beforeEachRevalidation(Runnable action) {
    beforeRevalidation = action;
  }

  private boolean isLocal(Request request) {
    return session.settings().access().localDocuments().covers(request.url());
  }

  private DocumentCache.Key keyOf(Request request) {
    return new DocumentCache.Key(
        request.method(),
        Urls.identity(request.url()),
        request.headers().getOrDefault("Accept", ""),
        session.trust().identityAt(request.url()),
        // Keyed by user, since a hit on another user's entry would skip this user's write to disk.
        disk == null ? null : session.settings().access().authenticator(),
        settings.maxDocumentBytes(),
        settings.maxNesting());
  }

  private DocumentCache.@Nullable Copy inMemory(DocumentCache.Key key) {
    // A replica's documents are always read from disk, since another process may have updated them
    // there.
    return cache.memory == null || evidence.isInReplica(key.url())
        ? null
        : cache.memory.getIfPresent(key);
  }

  private CompletableFuture<Optional<DocumentCache.Copy>> load(
      DiskAccess from, Request request, LongConsumer chargeMemory) {
    return CompletableFuture.supplyAsync(
        () -> Optional.ofNullable(from.load(request, chargeMemory)), cache.diskReaders);
  }

  /** Answers with or without a copy, which may be stored under another spelling of the URL. */
  private CompletableFuture<Fetched> answer(
      Request request,
      DocumentCache.Key key,
      DocumentCache.@Nullable Copy copy,
      boolean wasInMemory,
      Function<Request, CompletableFuture<Fetched>> network) {
    boolean serves =
        copy != null
            && (session.settings().access().offline()
                || OtherSpelling.canServe(copy.response(), request.url()));
    return reuseOrAsk(request, key, serves ? copy : null, wasInMemory, network)
        .thenApply(response -> OtherSpelling.of(response, request.url()));
  }

  private CompletableFuture<Fetched> reuseOrAsk(
      Request request,
      DocumentCache.Key key,
      DocumentCache.@Nullable Copy known,
      boolean wasInMemory,
      Function<Request, CompletableFuture<Fetched>> network) {
    CacheDecision decision = decide(request, known);
    if (known != null && decision == CacheDecision.USE) {
      if (!session.settings().access().offline()) {
        evidence.note(known.response(), clock.nanoTime());
      }
      return permitted(request, CompletableFuture.completedFuture(known.response()));
    } else if (decision == CacheDecision.FAIL) {
      // Offline, the session sends nothing and fails with the right message.
      return network.apply(request);
    } else if (known != null) {
      beforeRevalidation.run();
    }
    CompletableFuture<Fetched> asked =
        ask(
                request,
                key,
                known != null && decision == CacheDecision.REVALIDATE ? known.response() : null,
                wasInMemory,
                network)
            .thenApply(
                response -> {
                  evidence.note(response, clock.nanoTime());
                  return response;
                });
    return known != null && decision == CacheDecision.FETCH_OR_USE
        ? orElse(request, asked, known.response())
        : asked;
  }

  /** The server's response, or the stored copy if the request fails or gets a 5xx. */
  private CompletableFuture<Fetched> orElse(
      Request request, CompletableFuture<Fetched> asked, Fetched stored) {
    return asked
        .handle(
            (response, error) ->
                error == null
                    ? response.head().status() >= 500
                    : FetchException.unwrap(error) instanceof FetchException)
        .thenCompose(
            failed ->
                failed ? permitted(request, CompletableFuture.completedFuture(stored)) : asked);
  }

  /** Asks the server, or waits for another query that is doing so. */
  private CompletableFuture<Fetched> ask(
      Request request,
      DocumentCache.Key key,
      @Nullable Fetched known,
      boolean wasInMemory,
      Function<Request, CompletableFuture<Fetched>> network) {
    var mine = new CompletableFuture<Fetched>();
    CompletableFuture<Fetched> theirs =
        cache.memory == null ? null : cache.underWay.putIfAbsent(key, mine);
    if (theirs != null) {
      // Send our own request if the other query's fails, since it may have been cancelled or have
      // had lower limits.
      return permitted(
          request,
          theirs
              .handle(
                  (response, error) ->
                      error == null && OtherSpelling.canServe(response, request.url()))
              .thenCompose(serves -> serves ? theirs : network.apply(request)));
    }
    CacheWriter.Sent sent =
        writer.sending(request, key, wasInMemory, evidence.versionToStore(request));
    return Revalidation.ask(request, known, network)
        .thenApply(
            outcome -> {
              if (outcome.unchanged()) {
                evidence.noteUnchanged(request);
              }
              writer.store(sent, outcome);
              return outcome.response();
            })
        .whenComplete(
            (response, error) -> {
              cache.underWay.remove(key, mine);
              if (error == null) {
                mine.complete(response);
              } else {
                mine.completeExceptionally(error);
              }
            });
  }

  private CacheDecision decide(Request request, DocumentCache.@Nullable Copy copy) {
    return CacheDecision.of(
        copy,
        Duration.ofNanos(copy == null ? 0 : clock.nanoTime() - copy.receivedAt()),
        copy == null ? CacheDecision.Evidence.NONE : evidence.of(request, copy),
        settings.maxStale(),
        session.settings().access().offline());
  }

  /**
   * Whether revalidating a copy ahead of the query would be wasted: it is fresh, or its container's
   * listing will probably confirm it.
   */
  private boolean needsNoEarlyRequest(Request request, DocumentCache.Copy copy) {
    return decide(request, copy) == CacheDecision.USE
        || (copy.listedVersion() != null
            && !copy.isOutdated()
            && evidence.isInReplica(request.url()));
  }

  private CompletableFuture<Fetched> permitted(Request request, CompletableFuture<Fetched> shared) {
    return AddressCheck.apply(session, request.url(), request.from(), shared);
  }
}
