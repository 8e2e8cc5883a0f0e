package dev.podwalk.internal.live;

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
  record Owner(Interest.Reader reader, PendingChanges<WatchedUrl> news, DocumentCache cache) {}

  final Frontier.Visit visit;
  private final Owner owner;
  private final long invalidationsBefore;
  volatile CompletableFuture<Arrival> outcome;

  /** Set at the end of the pass that read the URL, and cleared when it is dropped. */
  volatile boolean isWatched;

  volatile int rank;

  /** Kept apart, since a digest lacks the triples that state them. */
  volatile Map<String, ListedDate> memberDates = Map.of();

  volatile boolean isDropped;
  long bytes;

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
  public String url() {
    return visit.url();
  }

  @Override
  public @Nullable String from() {
    return visit.from();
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
    owner.news().found(this, response);
  }

  @Override
  public void polled(String why) {
    owner.news().polled(this, why);
  }

  /** A link that never gave a document is among the report's failures already. */
  @Override
  public void outage(@Nullable String why) {
    owner.news().outage(this, isWatched && document() != null ? why : null);
  }
}
