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
 * One URL, for all watches that read it by the same rules: asks for it once, and tells them all.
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
  private final MonitoredOrigin site;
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

  private boolean looking;
  private boolean mustLookAgain;
  private boolean owesLook;
  private boolean down;
  int rank;

  /** Counts up through the changes of a site; 0 if this document has had none. */
  long lastChange;

  /** When it or a member last changed, by {@link System#nanoTime}. */
  @Nullable Long changedAt;

  /** When to poll next, in nanoseconds since the site was made. */
  long due;

  MonitoredUrl(Interest first, MonitoredOrigin site, long serial) {
    this.url = first.url();
    this.identity = Urls.identity(url);
    this.memberDates = first.memberDates();
    this.readAt = dateOf(first.head());
    this.rules = first.reader().rules();
    this.site = site;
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
    mustLookAgain |= looking && (hasFeed() || isListed());
    allHoldHead &= !looking && isSameVersion(head, interest.head());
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

  boolean isLooking() {
    return looking;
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
      return site.listings.rotationNanos(least);
    } else if (keepsReplica()) {
      long quiet = changedAt == null ? Long.MAX_VALUE : System.nanoTime() - changedAt;
      return Math.min(least, Math.max(least / MOST_POLL_SPEEDUP, quiet / 4));
    }
    boolean isToldOfAll =
        hasFeed()
            && !down
            && site.listings.membersOf(this).stream().allMatch(MonitoredUrl::hasFeed);
    return isToldOfAll ? POLL_STRETCH_WITH_FEED * least : least;
  }

  boolean keepsReplica() {
    return interests.stream().anyMatch(interest -> interest.reader().keepsReplica());
  }

  Map<String, ListedDate> memberDates() {
    return memberDates;
  }

  /**
   * Whether a listing is polled in its place. That a listed URL is missing or redirects may end
   * without a new date.
   */
  boolean isListed() {
    return site.listings.listingOf(this) != null
        && !down
        && readAt != null
        && head != null
        && (head.isSuccess() || head.status() == 401 || head.status() == 403);
  }

  /** Its listing, asked for at some moment, gives no other date than before. */
  void hasDate(ListedDate date, Instant asked) {
    if (readAt == null || !date.isOverBy(readAt)) {
      lookSoon();
    } else if (!owesLook && !looking) {
      interests.forEach(interest -> interest.confirmed(asked));
    }
  }

  void hasAnotherDate() {
    allHoldHead = false;
    lookSoon();
  }

  boolean owesLook() {
    return owesLook;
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
              site.loop,
              this::mayHaveChanged,
              this::hasChanged,
              this::fallBackToPolling);
      feed.open();
    } else if (!subscribed && feed != null) {
      feed.close();
      feed = null;
    }
  }

  /** A server that is down is reported as an outage instead. */
  void fallBackToPolling(String why) {
    if (!down && site.takesSockets()) {
      whyPolled = why;
      interests.forEach(interest -> interest.polled(why));
    }
  }

  private void mayHaveChanged() {
    (isListed() ? requireNonNull(site.listings.listingOf(this)) : this).lookSoon();
  }

  void lookSoon() {
    owesLook = true;
    mustLookAgain |= looking;
    site.schedule(this, 0);
  }

  /** The request has no condition, since not every server changes its ETag with every edit. */
  void hasChanged() {
    allHoldHead = false;
    if (looking) {
      mustLookAgain = true;
    } else {
      look(() -> {});
    }
  }

  /** Asks the server for the URL, and tells the watches. One such request runs at a time. */
  void look(Runnable afterwards) {
    site.unschedule(this);
    List<Interest> told = List.copyOf(interests);
    Interest asker = told.get(0);
    // A listing may keep its ETag when the date of a member changes.
    Head known = allHoldHead && memberDates.isEmpty() ? head : null;
    Instant asked = Instant.now();
    owesLook = false;
    looking = true;
    allHoldHead = true;
    CompletableFuture<Fetched> outcome = asker.reader().fetcher().anew(url, asker.from(), known);
    var unused =
        outcome.whenComplete(
            (response, error) ->
                site.loop.post(
                    () -> {
                      looking = false;
                      boolean answered = tell(told, outcome, response, error);
                      allHoldHead &= answered || known != null;
                      if (answered) {
                        confirm(told, response, asked);
                      }
                      planNextLook(Duration.between(asked, Instant.now()).toNanos());
                      afterwards.run();
                    }));
  }

  private void confirm(List<Interest> told, @Nullable Fetched response, Instant asked) {
    readAt = response == null ? null : dateOf(response.head());
    told.forEach(interest -> interest.confirmed(asked));
    Map<String, ListedDate> before = memberDates;
    if (response == null || response.head().status() != 304) {
      memberDates = response instanceof Fetched.Rdf listing ? MemberDates.of(listing) : Map.of();
      site.listings.review(this, before, asked);
    }
  }

  /**
   * For a replica the interval counts from the start of a request, but leaves the server a short
   * rest.
   */
  private void planNextLook(long nanosTaken) {
    if (isWanted() && mustLookAgain) {
      mustLookAgain = false;
      look(() -> {});
    } else if (isWanted()) {
      long interval = pollNanos();
      site.schedule(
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
      var unused = site.loop.after(TimeUnit.MILLISECONDS.toNanos(100), this::lookSoon);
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
            ? site.notifications.offerIn(newHead, reader().fetcher().session())
            : null;
    if (offer == null && newHead != null && newHead.isSuccess() && Urls.isHttp(url)) {
      fallBackToPolling("it offers no notifications for " + url);
    }
    if (!Objects.equals(socketOf(before), socketOf(offer))) {
      setSubscribed(false);
      site.offerChanged(this);
    }
  }

  private static @Nullable String socketOf(Notifications.@Nullable Offer offer) {
    return offer == null ? null : offer.socket();
  }
}
