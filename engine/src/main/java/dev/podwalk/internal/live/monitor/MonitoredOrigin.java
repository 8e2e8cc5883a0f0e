package dev.podwalk.internal.live.monitor;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.url.Urls;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The monitored URLs of one origin. It polls them in the order in which they are due, and shares
 * the origin's limited sockets among them. Only for the {@link MonitorThread}.
 */
final class MonitoredOrigin {
  private static final Comparator<MonitoredUrl> MOST_DESERVING_FIRST =
      Comparator.<MonitoredUrl>comparingLong(monitored -> -monitored.lastChange)
          .thenComparingInt(monitored -> -monitored.rank)
          .thenComparingLong(monitored -> monitored.serial);

  final MonitorThread thread;
  final Notifications notifications;
  final Listings listings = new Listings(this);
  private final int mostSockets;

  /**
   * By {@link Urls#identity}. Each spelling is monitored by itself, since relative IRIs resolve
   * against it.
   */
  private final Map<String, List<MonitoredUrl>> urls = new HashMap<>();

  private final Set<MonitoredUrl> offered = new LinkedHashSet<>();
  private final NavigableSet<MonitoredUrl> queue =
      new TreeSet<>(
          Comparator.<MonitoredUrl>comparingLong(monitored -> monitored.due)
              .thenComparingLong(monitored -> monitored.serial));
  private final long start = System.nanoTime();
  private @Nullable Future<?> timer;
  private long timerDue = Long.MAX_VALUE;
  private boolean sharingIsPosted;
  private int polling;
  private long counter;

  MonitoredOrigin(MonitorThread thread, Notifications notifications, int mostSockets) {
    this.thread = thread;
    this.notifications = notifications;
    this.mostSockets = mostSockets;
  }

  void add(Interest interest) {
    MonitoredUrl monitored = monitoredFor(interest);
    if (monitored == null) {
      monitored = new MonitoredUrl(interest, this, ++counter);
      urls.computeIfAbsent(Urls.identity(monitored.url), url -> new ArrayList<>(1)).add(monitored);
      schedule(monitored, monitored.pollNanos() - interest.age().toNanos());
    } else {
      monitored.join(interest);
      pollInTime(monitored);
    }
  }

  void remove(Interest interest) {
    MonitoredUrl monitored = monitoredFor(interest);
    if (monitored != null && !monitored.leave(interest)) {
      urls.computeIfPresent(
          Urls.identity(monitored.url),
          (url, same) -> same.remove(monitored) && same.isEmpty() ? null : same);
      unschedule(monitored);
      monitored.setSubscribed(false);
      offerChanged(monitored);
    }
    if (isEmpty() && timer != null) {
      timer.cancel(false);
    }
  }

  private @Nullable MonitoredUrl monitoredFor(Interest interest) {
    for (MonitoredUrl monitored : urlsAt(Urls.identity(interest.url()))) {
      if (monitored.url.equals(interest.url())
          && monitored.rules.equals(interest.reader().rules())) {
        return monitored;
      }
    }
    return null;
  }

  List<MonitoredUrl> urlsAt(String identity) {
    return urls.getOrDefault(identity, List.of());
  }

  List<MonitoredUrl> urls() {
    return urls.values().stream().flatMap(List::stream).toList();
  }

  void assignListings() {
    listings.assign();
    shareSocketsSoon();
  }

  /** False if the user has chosen to poll. */
  boolean takesSockets() {
    return mostSockets > 0;
  }

  boolean isEmpty() {
    return urls.isEmpty();
  }

  void hasChanged(String url) {
    urlsAt(Urls.identity(url)).forEach(MonitoredUrl::hasChanged);
  }

  /**
   * Prefers a URL for a socket, since a document that has changed is the most likely to change
   * again.
   */
  void promote(Interest interest) {
    MonitoredUrl monitored = monitoredFor(interest);
    if (monitored != null) {
      monitored.lastChange = ++counter;
      MonitoredUrl polled = Objects.requireNonNullElse(listings.listingOf(monitored), monitored);
      polled.changedAt = System.nanoTime();
      pollInTime(polled);
      if (monitored.offer() != null && !monitored.isSubscribed()) {
        shareSocketsSoon();
      }
    }
  }

  void offerChanged(MonitoredUrl monitored) {
    if (monitored.isWanted() && monitored.offer() != null) {
      offered.add(monitored);
      shareSocketsSoon();
    } else if (offered.remove(monitored)) {
      shareSocketsSoon();
    }
  }

  private void shareSocketsSoon() {
    if (!sharingIsPosted) {
      sharingIsPosted = true;
      thread.post(this::shareSockets);
    }
  }

  private void shareSockets() {
    sharingIsPosted = false;
    Set<String> sockets = new HashSet<>();
    List<MonitoredUrl> chosen = new ArrayList<>();
    for (MonitoredUrl monitored : offered.stream().sorted(MOST_DESERVING_FIRST).toList()) {
      Notifications.Offer offer = requireNonNull(monitored.offer());
      String socket = offer.isShared() ? offer.socket() : String.valueOf(monitored.serial);
      // A socket costs two requests, and the listing is polled for the members without one anyway.
      boolean isWorthIt =
          offer.isShared()
              || offered.size() <= mostSockets
              || monitored.lastChange > 0
              || !listings.isOneOfMany(monitored);
      if (isWorthIt
          && (sockets.contains(socket) || (sockets.size() < mostSockets && sockets.add(socket)))) {
        chosen.add(monitored);
        continue;
      }
      monitored.fallBackToPolling(
          "it has more documents than the " + mostSockets + " sockets of maxSockets()");
      if (monitored.isSubscribed()) {
        monitored.setSubscribed(false);
        pollInTime(Objects.requireNonNullElse(listings.listingOf(monitored), monitored));
      }
    }
    chosen.forEach(monitored -> monitored.setSubscribed(true));
  }

  /** Brings a URL's next poll forward, if its interval has become shorter. */
  void pollInTime(MonitoredUrl monitored) {
    schedule(monitored, Math.min(monitored.due - now(), monitored.pollNanos()));
  }

  /**
   * Sets the time of a URL's next poll. Does nothing while a request for it is under way, since the
   * end of that request sets the time.
   */
  void schedule(MonitoredUrl monitored, long nanos) {
    if (monitored.isWanted() && !monitored.isChecking()) {
      unschedule(monitored);
      monitored.due = now() + Math.max(0, nanos);
      queue.add(monitored);
      wakeAt(monitored.due);
    }
  }

  void unschedule(MonitoredUrl monitored) {
    queue.remove(monitored);
  }

  private void wakeAt(long due) {
    if (due < timerDue) {
      if (timer != null) {
        timer.cancel(false);
      }
      timerDue = due;
      timer =
          thread.after(
              due - now(),
              () -> {
                timerDue = Long.MAX_VALUE;
                poll();
              });
    }
  }

  /**
   * Polls take half of the origin's connections, and leave the rest to queries and known changes.
   */
  private void poll() {
    while (!queue.isEmpty()) {
      MonitoredUrl next = queue.first();
      int most = next.reader().fetcher().session().maxInFlightAt(Urls.origin(next.url)) / 2;
      if (polling >= Math.max(1, most)) {
        return;
      } else if (next.due > now()) {
        wakeAt(next.due);
        return;
      }
      polling++;
      next.check(
          () -> {
            polling--;
            poll();
          });
    }
  }

  private long now() {
    return System.nanoTime() - start;
  }

  void unsubscribeAll() {
    offered.forEach(monitored -> monitored.setSubscribed(false));
    offered.clear();
    queue.clear();
  }
}
