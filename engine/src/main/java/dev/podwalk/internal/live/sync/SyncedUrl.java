package dev.podwalk.internal.live.sync;

import dev.podwalk.internal.live.monitor.Interest;
import dev.podwalk.internal.live.monitor.PendingChanges;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.ListedDate;
import dev.podwalk.internal.web.fetch.MemberDates;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Validators;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One URL of a replica. Its content is on the disk; this knows how lately that was confirmed. */
final class SyncedUrl implements Interest {
  /** The time for a poll to wait for a connection, and for what it finds to be read and stored. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  /** {@code until} is when the next confirmation is overdue. */
  record Confirmation(Instant asOf, Instant until) {}

  final Frontier.Visit visit;
  private final Interest.Reader reader;
  private final PendingChanges<SyncedUrl> pendingChanges;
  private final Map<String, ListedDate> memberDates;
  private volatile @Nullable Head head;
  private volatile Confirmation confirmation;
  private volatile boolean isDown;

  /**
   * A hash of the links that a sync follows from the document, or the target of a redirect. If it
   * changes, the sync must be repeated. Null if the URL gave neither.
   */
  @Nullable String leads;

  boolean entersEachPod;

  SyncedUrl(
      Frontier.Visit visit,
      @Nullable Fetched stored,
      Instant asOf,
      Interest.Reader reader,
      PendingChanges<SyncedUrl> pendingChanges) {
    this.visit = visit;
    this.reader = reader;
    this.pendingChanges = pendingChanges;
    this.head = stored == null ? null : stored.head();
    this.memberDates = stored instanceof Fetched.Rdf listing ? MemberDates.of(listing) : Map.of();
    this.confirmation = new Confirmation(asOf, asOf.plus(reader.poll()).plus(GRACE));
  }

  /** Whether the replica has content from here, which can be out of date. */
  boolean isHeld() {
    Head known = head;
    return known != null && known.status() < 400;
  }

  /** Null while its server is down. */
  @Nullable Confirmation confirmation() {
    return isDown ? null : confirmation;
  }

  /** Returns whether the response is known to be of another version than the last. */
  boolean replaceHead(@Nullable Head newHead) {
    Head before = head;
    head = newHead;
    return before != null
        && newHead != null
        && (Validators.tagsDiffer(before, newHead)
            || !Objects.equals(before.header("Last-Modified"), newHead.header("Last-Modified")));
  }

  @Override
  public Interest.Reader reader() {
    return reader;
  }

  @Override
  public Frontier.Visit visit() {
    return visit;
  }

  @Override
  public @Nullable Head head() {
    return head;
  }

  @Override
  public Map<String, ListedDate> memberDates() {
    return memberDates;
  }

  @Override
  public Duration age() {
    return Duration.between(confirmation.asOf(), Instant.now());
  }

  /** Containers get sockets first, since theirs tell of new members. */
  @Override
  public int rank() {
    return url().endsWith("/") ? 1 : 0;
  }

  /** Always false, since the first poll finds a change that the app has announced. */
  @Override
  public boolean isOutdated() {
    return false;
  }

  @Override
  public void found(CompletableFuture<Fetched> outcome) {
    pendingChanges.found(this, outcome);
  }

  @Override
  public void confirmed(Instant asOf) {
    Instant now = Instant.now();
    if (asOf.isAfter(confirmation.asOf())) {
      // The next answer is due one interval after this one, but may take longer to come.
      Duration taken = Collections.min(List.of(Duration.between(asOf, now), reader.poll()));
      confirmation = new Confirmation(asOf, now.plus(reader.poll()).plus(taken).plus(GRACE));
    }
  }

  @Override
  public void polled(String why) {
    pendingChanges.polled(this, why);
  }

  /** A URL that never gave a document is among the sync's failures already. */
  @Override
  public void outage(@Nullable String why) {
    isDown = why != null;
    pendingChanges.outage(this, isHeld() ? why : null);
  }
}
