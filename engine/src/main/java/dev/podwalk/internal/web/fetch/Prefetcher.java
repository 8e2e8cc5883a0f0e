package dev.podwalk.internal.web.fetch;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Authenticator;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.index.DocumentIndex;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Sends requests before the query asks for them, and holds each response until it does.
 * Thread-safe.
 *
 * <p>A second traversal runs over the stale copies in the cache ({@link StoredDocuments}), and
 * <em>offers</em> the URLs that the query will probably need. The query <em>claims</em> a URL when
 * it does need it. A response or a failure that is never claimed does not show in the answer or the
 * report.
 *
 * <table>
 *   <caption>How the {@link State} of a URL changes</caption>
 *   <tr><th>from</th><th>when</th><th>to</th></tr>
 *   <tr><td>unknown</td><td>it is offered</td><td>QUEUED</td></tr>
 *   <tr><td>QUEUED</td><td>a connection is free, and few are unclaimed</td><td>SENT</td></tr>
 *   <tr><td>SENT</td><td>it fails, or its response fits in memory</td><td>HELD</td></tr>
 *   <tr><td>SENT</td><td>its response does not fit</td><td>DROPPED</td></tr>
 *   <tr><td>SENT, HELD</td><td>the query claims it, and gets the outcome</td><td>CLAIMED</td></tr>
 *   <tr><td>any other</td><td>the query claims it, and sends a request</td><td>CLAIMED</td></tr>
 * </table>
 */
public final class Prefetcher implements DocumentAccess {
  /**
   * Prefetching stops after this many URLs, since a query that large keeps its connections busy by
   * itself.
   */
  private static final int MOST_TARGETS = 4_000;

  /** Prefetching stops once the query has used its memory limit divided by this. */
  private static final int MEMORY_PART = 4;

  private enum State {
    /** Offered, and waiting in the {@link PrefetchQueue}. */
    QUEUED,
    /** Requested ahead of the query, and not answered yet. */
    SENT,
    /** Answered or failed. The outcome waits for the query, and its memory is charged. */
    HELD,
    /** Answered, but discarded for lack of memory. */
    DROPPED,
    /** Asked for by the query. Later offers send nothing. */
    CLAIMED
  }

  /** A target that has been offered or claimed. */
  private static final class Entry {
    State state = State.QUEUED;

    /** The outcome of the early request, cancelled if it is dropped. Null once it is claimed. */
    @Nullable CompletableFuture<Fetched> held;

    /** What {@link #offer} returns. */
    final CompletableFuture<Optional<Fetched>> withoutBody = new CompletableFuture<>();

    @Nullable String from;

    /** The bytes that are charged while the response is held. */
    long charged;
  }

  private final Fetcher fetcher;
  private final MemoryAccount memory;
  private final PrefetchQueue queue;
  private final Map<Target, Entry> entries = new HashMap<>();
  private final AtomicBoolean hasMetStale = new AtomicBoolean();
  private int mostUnclaimed;
  private int unclaimed;

  public Prefetcher(Fetcher fetcher, MemoryAccount memory) {
    this.fetcher = fetcher;
    this.memory = memory;
    this.queue = new PrefetchQueue(fetcher.session());
  }

  /**
   * Runs an action when the query first revalidates a copy. Until then there is nothing to gain by
   * prefetching.
   *
   * @param lead how many requests may have left that the query has not asked for yet
   */
  public synchronized void whenStale(int lead, Runnable action) {
    mostUnclaimed = lead;
    fetcher.beforeEachRevalidation(
        () -> {
          if (!isFull() && hasMetStale.compareAndSet(false, true)) {
            action.run();
          }
        });
  }

  /** Whether further offers are of no use. */
  public synchronized boolean isFull() {
    return entries.size() >= MOST_TARGETS || !hasMemoryFor(0) || session().isClosed();
  }

  /**
   * A view of the cache, however stale, that offers each stale or missing URL to this prefetcher.
   */
  public StoredDocuments storedDocuments() {
    return new StoredDocuments(fetcher, this);
  }

  /**
   * Queues a request, unless the target is known already. The future gives a response that is no
   * document, such as a redirect. It is empty for a document, which only the query may take.
   */
  CompletableFuture<Optional<Fetched>> offer(Target target, @Nullable String from) {
    Entry entry;
    synchronized (this) {
      entry = entries.get(target);
      if (entry == null) {
        if (isFull() || !Urls.isHttp(target.url())) {
          return CompletableFuture.failedFuture(StoredDocuments.notStored(target.url()));
        }
        entry = new Entry();
        entry.held = new CompletableFuture<>();
        entry.from = from;
        entries.put(target, entry);
        queue.add(target);
      }
    }
    sendWhatFits();
    return entry.withoutBody;
  }

  @Override
  public CompletableFuture<Fetched> document(String url, @Nullable String from) {
    return claim(Target.document(url), from);
  }

  @Override
  public CompletableFuture<Head> head(String url, String from) {
    return claim(Target.headers(url), from).thenApply(Fetched::head);
  }

  private CompletableFuture<Fetched> claim(Target target, @Nullable String from) {
    CompletableFuture<Fetched> held = null;
    Entry entry;
    synchronized (this) {
      entry = entries.getOrDefault(target, new Entry());
      if (entries.size() < MOST_TARGETS) {
        entries.put(target, entry);
      }
      switch (entry.state) {
        case SENT, HELD, DROPPED -> {
          held = entry.held;
          unclaimed--;
          memory.charge(-entry.charged);
        }
        case QUEUED, CLAIMED -> queue.started(target);
      }
      entry.state = State.CLAIMED;
      entry.held = null;
    }
    if (held == null) {
      return send(target, from, entry);
    }
    sendWhatFits();
    // The address rules depend on the linking document. The query may have come by another link
    // than the prefetch, so check again, and repeat a request that was refused.
    return held.thenCompose(
            response ->
                AddressCheck.apply(
                    session(), target.url(), from, CompletableFuture.completedFuture(response)))
        .exceptionallyCompose(
            error ->
                mayYetSucceed(FetchException.unwrap(error))
                    ? sendAgain(target, from, entry)
                    : CompletableFuture.failedFuture(error));
  }

  private static boolean mayYetSucceed(Throwable cause) {
    return cause instanceof CancellationException
        || (cause instanceof FetchException failure
            && failure.kind() == FetchException.Kind.REFUSED);
  }

  private CompletableFuture<Fetched> sendAgain(Target target, @Nullable String from, Entry entry) {
    release(target);
    synchronized (this) {
      queue.started(target);
    }
    return send(target, from, entry);
  }

  /** Sends a request of the query's own, which has been counted as started. */
  private CompletableFuture<Fetched> send(Target target, @Nullable String from, Entry entry) {
    return request(target, from).whenComplete((value, error) -> finished(target, entry, value));
  }

  private void sendWhatFits() {
    for (Runnable next = nextToSend(); next != null; next = nextToSend()) {
      next.run();
    }
  }

  private synchronized @Nullable Runnable nextToSend() {
    Target target =
        unclaimed < mostUnclaimed && hasMemoryFor(0) && !session().isClosed() ? queue.take() : null;
    if (target == null) {
      return null;
    }
    Entry entry = requireNonNull(entries.get(target));
    CompletableFuture<Fetched> held = requireNonNull(entry.held);
    entry.state = State.SENT;
    unclaimed++;
    return () -> sendAhead(target, entry, held);
  }

  private void sendAhead(Target target, Entry entry, CompletableFuture<Fetched> held) {
    // Completes on another thread, since responses that are ready at once would recurse without
    // bound.
    var unused =
        request(target, entry.from)
            .whenCompleteAsync(
                (response, error) -> {
                  boolean isHeld = hold(target, entry, response == null ? 0 : response.weight());
                  finished(target, entry, response);
                  if (error != null) {
                    held.completeExceptionally(error);
                  } else if (isHeld) {
                    held.complete(response);
                  } else {
                    held.cancel(false);
                  }
                },
                session().web().workers());
  }

  /**
   * Holds a response for the query, and returns false if it does not fit. The query may never claim
   * it, so its {@link DocumentMemory} is released, which could block other downloads. Its bytes are
   * charged to the query instead.
   */
  private synchronized boolean hold(Target target, Entry entry, long weight) {
    if (entry.state == State.CLAIMED) {
      return true;
    }
    release(target);
    entry.state = tryCharge(entry, weight) ? State.HELD : State.DROPPED;
    return entry.state == State.HELD;
  }

  private boolean tryCharge(Entry entry, long weight) {
    try {
      if (hasMemoryFor(weight)) {
        memory.charge(weight);
        entry.charged = weight;
      }
      return entry.charged == weight;
    } catch (MemoryAccount.Exceeded takenByOtherQueries) {
      return false;
    }
  }

  private boolean hasMemoryFor(long bytes) {
    return memory.peak() + bytes <= memory.limit() / MEMORY_PART;
  }

  private void release(Target target) {
    if (!target.headersOnly()) {
      fetcher.taken(target.url());
    }
  }

  private void finished(Target target, Entry entry, @Nullable Fetched response) {
    synchronized (this) {
      queue.finished(target);
    }
    sendWhatFits();
    if (response == null) {
      entry.withoutBody.completeExceptionally(StoredDocuments.notStored(target.url()));
    } else {
      entry.withoutBody.complete(Optional.of(response).filter(Fetched.Other.class::isInstance));
    }
  }

  private CompletableFuture<Fetched> request(Target target, @Nullable String from) {
    return target.headersOnly()
        ? fetcher.head(target.url(), requireNonNull(from)).thenApply(Fetched.Other::new)
        : fetcher.document(target.url(), from);
  }

  @Override
  public void taken(String url) {
    fetcher.taken(url);
  }

  @Override
  public CompletableFuture<Fetched.Rdf> follow(Request request) {
    return fetcher.follow(request);
  }

  @Override
  public String webIdOf(Authenticator user) {
    return fetcher.webIdOf(user);
  }

  @Override
  public Session session() {
    return fetcher.session();
  }

  @Override
  public @Nullable DocumentIndex index() {
    return fetcher.index();
  }
}
