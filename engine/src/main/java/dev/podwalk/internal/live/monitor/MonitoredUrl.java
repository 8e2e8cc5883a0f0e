package dev.podwalk.internal.live.monitor;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.ListedDate;
import dev.podwalk.internal.web.fetch.MemberDates;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Validators;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One URL, shared by all watches that read it with the same settings. A <em>check</em> requests it
 * once and tells them all. Checks are started by a notification, by a new date in its container's
 * listing, or by a poll. Only for the {@link MonitorThread}.
 */
final class MonitoredUrl {
  /** A notified document is still polled now and then, since nothing tells of withdrawn access. */
  private static final int POLL_STRETCH_WITH_FEED = 3;

  /** After a change, a replica's document is polled up to so many times as often. */
  private static final int MOST_POLL_SPEEDUP = 8;

  final String url;
  final String identity;
  final Object rules;
  final long serial;
  private final MonitoredOrigin origin;
  private final Set<Interest> interests = new LinkedHashSet<>(2);
  private @Nullable Head head;
  private Notifications.@Nullable Offer offer;
  private @Nullable NotificationFeed feed;
  private @Nullable String whyPolled;
  private Map<String, ListedDate> memberDates;

  /** By the server's clock, when the oldest version that a watch holds was last known to hold. */
  private @Nullable Instant readAt;

  /**
   * Whether every watch is known to hold the version of {@link #head}. Only then may a request be
   * conditional, since a 304 brings nothing for a watch that holds another.
   */
  private boolean allHoldHead = true;

  private boolean checking;
  private boolean mustCheckAgain;
  private boolean isCheckDue;
  private boolean down;
  int rank;

  /** The serial number, within its origin, of this document's last change; 0 if it has had none. */
  long lastChange;

  /** When it or a member last changed, by {@link System#nanoTime}. */
  @Nullable Long changedAt;

  /** When to poll next, in nanoseconds since its {@link MonitoredOrigin} was made. */
  long due;

  MonitoredUrl(Interest first, MonitoredOrigin origin, long serial) {
    this.url = first.url();
    this.identity = Urls.identity(url);
    this.memberDates = first.memberDates();
    this.readAt = dateOf(first.head());
    this.rules = first.reader().rules();
    this.origin = origin;
    this.serial = serial;
    this.rank = first.rank();
    interests.add(first);
    setHead(first.head());
  }

  void join(Interest interest) {
    interests.add(interest);
    rank = Math.max(rank, interest.rank());
    if (whyPolled != null && !hasFeed()) {
      interest.polled(whyPolled);
    }
    mustCheckAgain |= checking && (hasFeed() || isListed());
    allHoldHead &= !checking && isSameVersion(head, interest.head());
    if (!allHoldHead) {
      Instant theirs = dateOf(interest.head());
      readAt = readAt == null || theirs == null ? null : Collections.min(List.of(readAt, theirs));
      if (hasFeed()) {
        mayHaveChanged();
      }
    }
  }

  private static @Nullable Instant dateOf(@Nullable Head head) {
    return head == null ? null : head.date("Date");
  }

  private static boolean isSameVersion(@Nullable Head first, @Nullable Head second) {
    return first != null && second != null && Validators.proveSameVersion(first, second);
  }

  /** Returns whether anybody is still interested. */
  boolean leave(Interest interest) {
    interests.remove(interest);
    return isWanted();
  }

  boolean isWanted() {
    return !interests.isEmpty();
  }

  boolean isChecking() {
    return checking;
  }

  Interest.Reader reader() {
    return interests.iterator().next().reader();
  }

  long pollNanos() {
    long least = Long.MAX_VALUE;
    for (Interest interest : interests) {
      least = Math.min(least, interest.reader().poll().toNanos());
    }
    if (isListed()) {
      return origin.listings.rotationNanos(least);
    } else if (keepsReplica()) {
      long quiet = changedAt == null ? Long.MAX_VALUE : System.nanoTime() - changedAt;
      return Math.min(least, Math.max(least / MOST_POLL_SPEEDUP, quiet / 4));
    }
    boolean isToldOfAll =
        hasFeed()
            && !down
            && origin.listings.membersOf(this).stream().allMatch(MonitoredUrl::hasFeed);
    return isToldOfAll ? POLL_STRETCH_WITH_FEED * least : least;
  }

  boolean keepsReplica() {
    return interests.stream().anyMatch(interest -> interest.reader().keepsReplica());
  }

  Map<String, ListedDate> memberDates() {
    return memberDates;
  }

  /**
   * Whether its container's listing is polled in its place. Not so for a URL that is missing or
   * redirects, since that can end without a new date in the listing.
   */
  boolean isListed() {
    return origin.listings.listingOf(this) != null
        && !down
        && readAt != null
        && head != null
        && (head.isSuccess() || head.status() == 401 || head.status() == 403);
  }

  /**
   * Hears that its listing, requested at {@code asked}, gives the same date as before. That
   * confirms the document, unless it was read so soon after that date that a later edit could share
   * it.
   */
  void hasDate(ListedDate date, Instant asked) {
    if (readAt == null || !date.isOverBy(readAt)) {
      checkSoon();
    } else if (!isCheckDue && !checking) {
      interests.forEach(interest -> interest.confirmed(asked));
    }
  }

  void hasAnotherDate() {
    allHoldHead = false;
    checkSoon();
  }

  boolean isCheckDue() {
    return isCheckDue;
  }

  private boolean hasFeed() {
    return feed != null && feed.isOpen();
  }

  Notifications.@Nullable Offer offer() {
    return offer;
  }

  boolean isSubscribed() {
    return feed != null;
  }

  void setSubscribed(boolean subscribed) {
    if (subscribed && feed == null && offer != null) {
      feed =
          new NotificationFeed(
              offer,
              reader().fetcher().session(),
              origin.thread,
              this::mayHaveChanged,
              this::hasChanged,
              this::fallBackToPolling);
      feed.open();
    } else if (!subscribed && feed != null) {
      feed.close();
      feed = null;
    }
  }

  /**
   * Tells the watches why the URL is polled. Says nothing while the server is down, which is
   * reported as an outage.
   */
  void fallBackToPolling(String why) {
    if (!down && origin.takesSockets()) {
      whyPolled = why;
      interests.forEach(interest -> interest.polled(why));
    }
  }

  private void mayHaveChanged() {
    (isListed() ? requireNonNull(origin.listings.listingOf(this)) : this).checkSoon();
  }

  void checkSoon() {
    isCheckDue = true;
    mustCheckAgain |= checking;
    origin.schedule(this, 0);
  }

  /**
   * Checks the URL at once. The request has no condition, since not every server changes its ETag
   * with every edit.
   */
  void hasChanged() {
    allHoldHead = false;
    if (checking) {
      mustCheckAgain = true;
    } else {
      check(() -> {});
    }
  }

  /** Asks the server for the URL, and tells the watches. One such request runs at a time. */
  void check(Runnable afterwards) {
    origin.unschedule(this);
    List<Interest> told = List.copyOf(interests);
    Interest asker = told.get(0);
    // A listing may keep its ETag when the date of a member changes.
    Head known = allHoldHead && memberDates.isEmpty() ? head : null;
    Instant asked = Instant.now();
    isCheckDue = false;
    checking = true;
    allHoldHead = true;
    CompletableFuture<Fetched> outcome = asker.reader().fetcher().anew(url, asker.from(), known);
    var unused =
        outcome.whenComplete(
            (response, error) ->
                origin.thread.post(
                    () -> {
                      checking = false;
                      boolean answered = tell(told, outcome, response, error);
                      allHoldHead &= answered || known != null;
                      if (answered) {
                        confirm(told, response, asked);
                      }
                      planNextCheck(Duration.between(asked, Instant.now()).toNanos());
                      afterwards.run();
                    }));
  }

  private void confirm(List<Interest> told, @Nullable Fetched response, Instant asked) {
    readAt = response == null ? null : dateOf(response.head());
    told.forEach(interest -> interest.confirmed(asked));
    Map<String, ListedDate> before = memberDates;
    if (response == null || response.head().status() != 304) {
      memberDates = response instanceof Fetched.Rdf listing ? MemberDates.of(listing) : Map.of();
      origin.listings.review(this, before, asked);
    }
  }

  /**
   * Schedules the next check. For a replica the interval counts from the start of the last request,
   * but at least half of it is left as a pause.
   */
  private void planNextCheck(long nanosTaken) {
    if (isWanted() && mustCheckAgain) {
      mustCheckAgain = false;
      check(() -> {});
    } else if (isWanted()) {
      long interval = pollNanos();
      origin.schedule(
          this, keepsReplica() ? Math.max(interval - nanosTaken, interval / 2) : interval);
    }
  }

  /** Returns whether the server has said what the URL gives now. */
  private boolean tell(
      List<Interest> told,
      CompletableFuture<Fetched> outcome,
      @Nullable Fetched response,
      @Nullable Throwable error) {
    Throwable cause = error == null ? null : FetchException.unwrap(error);
    if (cause instanceof CancellationException) {
      // The watch that asked has been closed. Its interest is about to leave.
      var unused = origin.thread.after(TimeUnit.MILLISECONDS.toNanos(100), this::checkSoon);
      return false;
    }
    String outage =
        response != null ? Outages.in(response.head()) : Outages.in(requireNonNull(cause));
    if (down || outage != null) {
      interests.forEach(interest -> interest.outage(outage));
    }
    down = outage != null;
    if (!down && (response == null || response.head().status() != 304)) {
      setHead(response == null ? null : response.head());
      told.forEach(interest -> interest.found(outcome));
    } else if (!down && offer == null) {
      // The head may be from a disk, and the server may have announced its socket only now.
      setHead(head);
    }
    return !down;
  }

  private void setHead(@Nullable Head newHead) {
    head = newHead;
    Notifications.Offer before = offer;
    offer =
        newHead != null && newHead.isSuccess() && isWanted()
            ? origin.notifications.offerIn(newHead, reader().fetcher().session())
            : null;
    if (offer == null && newHead != null && newHead.isSuccess() && Urls.isHttp(url)) {
      fallBackToPolling("it offers no notifications for " + url);
    }
    if (!Objects.equals(socketOf(before), socketOf(offer))) {
      setSubscribed(false);
      origin.offerChanged(this);
    }
  }

  private static @Nullable String socketOf(Notifications.@Nullable Offer offer) {
    return offer == null ? null : offer.socket();
  }
}
