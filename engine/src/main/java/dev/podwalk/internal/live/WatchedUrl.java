package dev.podwalk.internal.live;

import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.live.monitor.Interest;
import dev.podwalk.internal.live.monitor.PendingChanges;
import dev.podwalk.internal.source.traversal.Arrival;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.web.fetch.DocumentCache;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.ListedDate;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What one URL gave a watch: a {@linkplain Digests digest}, or the failure in its place. */
final class WatchedUrl implements Interest {
  /** What all documents of a watch have in common. */
  record Owner(
      Interest.Reader reader,
      PendingChanges<WatchedUrl> pendingChanges,
      DocumentCache cache,
      MemoryAccount memory) {}

  private static final int BYTES_PER_DOCUMENT = 500;
  private static final int BYTES_PER_EDGE = 150;

  final Frontier.Visit visit;
  private final Owner owner;
  private final long invalidationsBefore;
  volatile CompletableFuture<Arrival> outcome;

  /** Set at the end of the pass that read the URL, and cleared when it is dropped. */
  volatile boolean isWatched;

  volatile int rank;

  /**
   * The dates of a listing's members. They are kept here, since the digest drops the triples that
   * state them.
   */
  volatile Map<String, ListedDate> memberDates = Map.of();

  private volatile boolean isDropped;
  private long chargedBytes;

  /** The number of the latest pass that reached the URL. */
  long lastPass;

  WatchedUrl(
      Frontier.Visit visit,
      Owner owner,
      long invalidationsBefore,
      CompletableFuture<Arrival> outcome) {
    this.visit = visit;
    this.owner = owner;
    this.invalidationsBefore = invalidationsBefore;
    this.outcome = outcome;
  }

  /** Charges the watch for a digest, or with null for a failure, in place of the earlier one. */
  void chargeFor(@Nullable Arrival digest) {
    setCharge(
        BYTES_PER_DOCUMENT
            + (digest == null
                ? 0
                : digest.response().weight()
                    + (long) BYTES_PER_EDGE * (digest.edges().size() + memberDates.size())));
  }

  /** Any thread may call this, since a response can still come after its URL was dropped. */
  private synchronized void setCharge(long bytes) {
    if (!isDropped) {
      owner.memory().charge(bytes - chargedBytes);
      chargedBytes = bytes;
    }
  }

  /** Releases the memory for good, because the watch has forgotten this URL. */
  synchronized void drop() {
    setCharge(0);
    isDropped = true;
  }

  boolean isDropped() {
    return isDropped;
  }

  /** Null if the URL gave no response, or none yet. */
  @Nullable Arrival arrival() {
    CompletableFuture<Arrival> known = outcome;
    return known.isDone() && !known.isCompletedExceptionally() ? known.join() : null;
  }

  /** Null if the URL gave a response, or may still do so. */
  @Nullable Throwable failure() {
    return outcome
        .<@Nullable Throwable>handle(
            (arrival, error) -> error == null ? null : FetchException.unwrap(error))
        .getNow(null);
  }

  /** Whether asking again by another link, or in another pass, would give the same. */
  boolean isLasting() {
    return arrival() != null
        || (failure() instanceof FetchException failure
            && failure.kind() == FetchException.Kind.FAILED);
  }

  Fetched.@Nullable Rdf document() {
    Arrival arrival = arrival();
    return arrival != null && arrival.response() instanceof Fetched.Rdf document ? document : null;
  }

  @Override
  public Interest.Reader reader() {
    return owner.reader();
  }

  @Override
  public Frontier.Visit visit() {
    return visit;
  }

  @Override
  public @Nullable Head head() {
    Arrival arrival = arrival();
    return arrival == null ? null : arrival.response().head();
  }

  @Override
  public Map<String, ListedDate> memberDates() {
    return memberDates;
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public boolean isOutdated() {
    return owner.cache().invalidatedSince(invalidationsBefore, url());
  }

  @Override
  public void found(CompletableFuture<Fetched> response) {
    owner.pendingChanges().found(this, response);
  }

  @Override
  public void polled(String why) {
    owner.pendingChanges().polled(this, why);
  }

  /**
   * Reports an outage only for a URL that has given a document. Any other is among the report's
   * failures already.
   */
  @Override
  public void outage(@Nullable String why) {
    owner.pendingChanges().outage(this, isWatched && document() != null ? why : null);
  }
}
