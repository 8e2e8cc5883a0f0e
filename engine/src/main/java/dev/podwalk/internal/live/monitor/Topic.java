package dev.podwalk.internal.live.monitor;

import static java.util.Objects.requireNonNull;

import dev.podwalk.LoginException;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Validators;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One URL, for all watches that read it by the same rules: asks for it once, and tells them all.
 */
final class Topic {
  /** A notified document is still polled now and then, since nothing tells of withdrawn access. */
  private static final int POLL_STRETCH_WITH_FEED = 3;

  /** A server has answered, but with what no query could use. */
  private static final Set<String> BAD_CONTENT =
      Set.of("bad syntax", "too deep", "too large", "no such file");

  final String url;
  final Object rules;
  final long serial;
  private final Site site;
  private final Set<Interest> interests = new LinkedHashSet<>(2);
  private @Nullable Head head;
  private Notifications.@Nullable Offer offer;
  private @Nullable Feed feed;

  /**
   * Whether every watch is known to hold the version of {@link #head}. Only then may a request be
   * conditional, since a 304 brings nothing for a watch that holds another.
   */
  private boolean allHoldHead = true;

  private boolean looking;
  private boolean mustLookAgain;
  private boolean down;
  int rank;

  /** Counts up through the changes of a site; 0 if this document has had none. */
  long lastChange;

  /** When to poll next, in nanoseconds since the site was made. */
  long due;

  Topic(Interest first, Site site, long serial) {
    this.url = first.url();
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
    mustLookAgain |= looking && hasFeed();
    allHoldHead &= !looking && isSameVersion(head, interest.head());
    if (!allHoldHead && hasFeed()) {
      site.pollSoon(this);
    }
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
    return hasFeed() && !down ? POLL_STRETCH_WITH_FEED * least : least;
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
          new Feed(
              offer,
              reader().fetcher().session(),
              site.loop,
              this::mayHaveChanged,
              this::hasChanged);
      feed.open();
    } else if (!subscribed && feed != null) {
      feed.close();
      feed = null;
    }
  }

  private void mayHaveChanged() {
    mustLookAgain |= looking;
    site.pollSoon(this);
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
    Head known = allHoldHead ? head : null;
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
                      planNextLook();
                      afterwards.run();
                    }));
  }

  private void planNextLook() {
    if (isWanted() && mustLookAgain) {
      mustLookAgain = false;
      look(() -> {});
    } else if (isWanted()) {
      site.schedule(this, pollNanos());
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
      var unused = site.loop.after(TimeUnit.MILLISECONDS.toNanos(100), this::mayHaveChanged);
      return false;
    }
    String outage = response != null ? outageIn(response.head()) : outageIn(requireNonNull(cause));
    if (down || outage != null) {
      interests.forEach(interest -> interest.outage(outage));
    }
    down = outage != null;
    if (!down && (response == null || response.head().status() != 304)) {
      setHead(response == null ? null : response.head());
      told.forEach(interest -> interest.found(outcome));
    }
    return !down;
  }

  private void setHead(@Nullable Head newHead) {
    head = newHead;
    Notifications.Offer before = offer;
    offer = newHead != null && newHead.isSuccess() ? site.notifications.offerIn(newHead) : null;
    if (!Objects.equals(socketOf(before), socketOf(offer))) {
      setSubscribed(false);
      site.offerChanged(this);
    }
  }

  private static @Nullable String socketOf(Notifications.@Nullable Offer offer) {
    return offer == null ? null : offer.socket();
  }

  private static @Nullable String outageIn(Head answer) {
    return answer.status() >= 500 || answer.status() == 429 || answer.status() == 408
        ? FetchException.status(answer.url(), answer).message()
        : null;
  }

  /** A login that cannot be renewed, since its provider is down, is an outage too. */
  private static @Nullable String outageIn(Throwable failure) {
    boolean isAnswer =
        failure instanceof FetchException fetch
            ? BAD_CONTENT.contains(fetch.reason())
            : failure instanceof LoginException login && login.status().orElse(500) < 500;
    return isAnswer ? null : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
