package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.limit.Scheduler;
import dev.podwalk.internal.base.settings.DocumentSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.index.CrawledArea;
import java.lang.ref.WeakReference;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Takes the requests of one query through memory, the disk and the network. Thread-safe. */
final class CacheLookup {
  /** A copy from disk that the query has looked at, for as long as the query holds on to it. */
  private record Seen(
      WeakReference<Fetched> response,
      Freshness freshness,
      long receivedAt,
      @Nullable String listedVersion,
      long moment) {}

  private final DocumentCache cache;
  private final Session session;
  private final DocumentSettings settings;
  private final @Nullable DiskAccess disk;
  private final Scheduler clock;
  private final Map<DocumentCache.Key, Seen> seen = new ConcurrentHashMap<>();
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
  }

  /** {@code payer} is charged for what is loaded from disk. */
  CompletableFuture<Fetched> get(
      Request request, LongConsumer payer, Function<Request, CompletableFuture<Fetched>> network) {
    if (!isOn() || isLocal(request)) {
      return network.apply(request);
    }
    DocumentCache.Key key = keyOf(request);
    DocumentCache.Copy inMemory = inMemory(key);
    DocumentCache.Copy known = inMemory == null ? takeSeen(key) : inMemory;
    if (known != null || disk == null) {
      return answer(request, key, known, inMemory != null, network);
    }
    return load(disk, request, payer)
        .thenCompose(copy -> answer(request, key, copy.orElse(null), false, network));
  }

  /** What is stored for a request, however stale. Empty if this query may not have it. */
  CompletableFuture<Optional<StoredCopy>> stored(Request request) {
    DocumentCache.Key key = keyOf(request);
    DocumentCache.Copy inMemory = inMemory(key);
    long moment = cache.invalidations();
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
                seen.put(
                    key,
                    new Seen(
                        new WeakReference<>(response),
                        copy.get().freshness(),
                        copy.get().receivedAt(),
                        copy.get().listedVersion(),
                        moment));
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

  /** Asks the server whatever is stored, and stores the answer unless that is a 304. */
  CompletableFuture<Fetched> getAnew(
      Request request, Function<Request, CompletableFuture<Fetched>> network) {
    Instant requested = Instant.now();
    long moment = cache.invalidations();
    DocumentCache.Key key = keyOf(request);
    return network
        .apply(request)
        .thenApply(
            response -> {
              if (isOn()
                  && !isLocal(request)
                  && response.head().status() != 304
                  && response.head().status() < 500) {
                var outcome = new Revalidation.Outcome(response, false);
                keepUnlessInvalidated(request, key, outcome, requested, moment, false, null);
              }
              return response;
            });
  }

  private void keepUnlessInvalidated(
      Request request,
      DocumentCache.Key key,
      Revalidation.Outcome outcome,
      Instant requested,
      long moment,
      boolean wasInMemory,
      @Nullable String listedVersion) {
    if (!cache.invalidatedSince(moment, request.url())) {
      keep(request, key, outcome, requested, wasInMemory, listedVersion);
      if (cache.invalidatedSince(moment, request.url())) {
        // The invalidation may have overtaken the write.
        cache.forget(request.url());
      }
    }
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
        // What one user found in memory would be missing from that user's shelf.
        disk == null ? null : session.settings().access().authenticator(),
        settings.maxDocumentBytes(),
        settings.maxNesting());
  }

  private DocumentCache.@Nullable Copy inMemory(DocumentCache.Key key) {
    // Another process may have brought the replica up to date.
    return cache.memory == null || evidence.isInReplica(key.url())
        ? null
        : cache.memory.getIfPresent(key);
  }

  private DocumentCache.@Nullable Copy takeSeen(DocumentCache.Key key) {
    Seen earlier = seen.isEmpty() ? null : seen.remove(key);
    if (earlier == null || cache.invalidatedSince(earlier.moment(), key.url())) {
      return null;
    }
    Fetched response = earlier.response().get();
    return response == null
        ? null
        : new DocumentCache.Copy(
            response, earlier.freshness(), earlier.receivedAt(), earlier.listedVersion());
  }

  private CompletableFuture<Optional<DocumentCache.Copy>> load(
      DiskAccess from, Request request, LongConsumer payer) {
    return CompletableFuture.supplyAsync(
        () -> Optional.ofNullable(from.load(request, payer)), cache.diskReaders);
  }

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
      // The session says why it sends nothing.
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
      // The other query may be cancelled, or fail by limits of its own.
      return permitted(
          request,
          theirs
              .handle(
                  (response, error) ->
                      error == null && OtherSpelling.canServe(response, request.url()))
              .thenCompose(serves -> serves ? theirs : network.apply(request)));
    }
    Instant requested = Instant.now();
    long moment = cache.invalidations();
    String version = evidence.versionToStore(request);
    return Revalidation.ask(request, known, network)
        .thenApply(
            outcome -> {
              if (outcome.unchanged()) {
                evidence.noteUnchanged(request);
              }
              keepUnlessInvalidated(request, key, outcome, requested, moment, wasInMemory, version);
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
        copy == null ? CacheDecision.Voucher.NONE : evidence.of(request, copy),
        settings.maxStale(),
        session.settings().access().offline());
  }

  /** A copy with a listed version is likely to be confirmed by its listing, once that has come. */
  private boolean needsNoEarlyRequest(Request request, DocumentCache.Copy copy) {
    return decide(request, copy) == CacheDecision.USE
        || (copy.listedVersion() != null
            && !copy.isOutdated()
            && evidence.isInReplica(request.url()));
  }

  private void keep(
      Request request,
      DocumentCache.Key key,
      Revalidation.Outcome outcome,
      Instant requested,
      boolean wasInMemory,
      @Nullable String listedVersion) {
    boolean isInReplica = evidence.isInReplica(request.url());
    Instant received = Instant.now();
    Freshness freshness = Freshness.of(outcome.response().head(), requested, received);
    // What comes from disk stays out of memory, where a large query would push out all else.
    if (cache.memory != null && (wasInMemory || !outcome.unchanged())) {
      if (freshness.storable() && !isInReplica) {
        cache.memory.put(
            key, new DocumentCache.Copy(outcome.response(), freshness, clock.nanoTime(), null));
      } else {
        cache.memory.invalidate(key);
      }
    }
    if (disk != null) {
      disk.save(request, outcome, freshness, requested, received, listedVersion, isInReplica);
    }
  }

  /** What another query fetched is still subject to this one's address rules. */
  private CompletableFuture<Fetched> permitted(Request request, CompletableFuture<Fetched> shared) {
    // A hand-over to another thread would take longer than all else that a stored response costs.
    boolean atOnce =
        shared.isDone() && !session.addresses().needsLookup(request.url(), request.from());
    return shared.thenApplyAsync(
        response -> {
          try {
            session.addresses().check(request.url(), request.from());
            return response;
          } catch (UnknownHostException e) {
            throw FetchException.failed(
                request.url(), "unknown host", "could not be read: unknown host");
          }
        },
        atOnce ? Runnable::run : session.web().workers());
  }
}
