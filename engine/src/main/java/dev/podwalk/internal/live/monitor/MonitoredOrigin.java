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

/** The topics of one origin, which take turns to be polled and compete for its sockets. */
final class MonitoredOrigin {
  private static final Comparator<MonitoredUrl> MOST_DESERVING_FIRST =
      Comparator.<MonitoredUrl>comparingLong(topic -> -topic.lastChange)
          .thenComparingInt(topic -> -topic.rank)
          .thenComparingLong(topic -> topic.serial);

  final MonitorThread loop;
  final Notifications notifications;
  final Listings listings = new Listings(this);
  private final int mostSockets;

  /** By {@link Urls#identity}. Each spelling has its own topic, since it is the response's base. */
  private final Map<String, List<MonitoredUrl>> topics = new HashMap<>();

  private final Set<MonitoredUrl> offered = new LinkedHashSet<>();
  private final NavigableSet<MonitoredUrl> queue =
      new TreeSet<>(
          Comparator.<MonitoredUrl>comparingLong(topic -> topic.due)
              .thenComparingLong(topic -> topic.serial));
  private final long start = System.nanoTime();
  private @Nullable Future<?> timer;
  private long timerDue = Long.MAX_VALUE;
  private boolean sharingIsPosted;
  private int polling;
  private long counter;

  MonitoredOrigin(MonitorThread loop, Notifications notifications, int mostSockets) {
    this.loop = loop;
    this.notifications = notifications;
    this.mostSockets = mostSockets;
  }

  void add(Interest interest) {
    MonitoredUrl topic = topicOf(interest);
    if (topic == null) {
      topic = new MonitoredUrl(interest, this, ++counter);
      topics.computeIfAbsent(Urls.identity(topic.url), url -> new ArrayList<>(1)).add(topic);
      schedule(topic, topic.pollNanos() - interest.age().toNanos());
    } else {
      topic.join(interest);
      pollInTime(topic);
    }
  }

  void remove(Interest interest) {
    MonitoredUrl topic = topicOf(interest);
    if (topic != null && !topic.leave(interest)) {
      topics.computeIfPresent(
          Urls.identity(topic.url),
          (url, same) -> same.remove(topic) && same.isEmpty() ? null : same);
      unschedule(topic);
      topic.setSubscribed(false);
      offerChanged(topic);
    }
    if (isEmpty() && timer != null) {
      timer.cancel(false);
    }
  }

  private @Nullable MonitoredUrl topicOf(Interest interest) {
    for (MonitoredUrl topic : topicsAt(Urls.identity(interest.url()))) {
      if (topic.url.equals(interest.url()) && topic.rules.equals(interest.reader().rules())) {
        return topic;
      }
    }
    return null;
  }

  List<MonitoredUrl> topicsAt(String identity) {
    return topics.getOrDefault(identity, List.of());
  }

  List<MonitoredUrl> topics() {
    return topics.values().stream().flatMap(List::stream).toList();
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
    return topics.isEmpty();
  }

  void hasChanged(String url) {
    topicsAt(Urls.identity(url)).forEach(MonitoredUrl::hasChanged);
  }

  /** What has changed once is the most likely to change again. */
  void promote(Interest interest) {
    MonitoredUrl topic = topicOf(interest);
    if (topic != null) {
      topic.lastChange = ++counter;
      MonitoredUrl polled = Objects.requireNonNullElse(listings.listingOf(topic), topic);
      polled.changedAt = System.nanoTime();
      pollInTime(polled);
      if (topic.offer() != null && !topic.isSubscribed()) {
        shareSocketsSoon();
      }
    }
  }

  void offerChanged(MonitoredUrl topic) {
    if (topic.isWanted() && topic.offer() != null) {
      offered.add(topic);
      shareSocketsSoon();
    } else if (offered.remove(topic)) {
      shareSocketsSoon();
    }
  }

  private void shareSocketsSoon() {
    if (!sharingIsPosted) {
      sharingIsPosted = true;
      loop.post(this::shareSockets);
    }
  }

  private void shareSockets() {
    sharingIsPosted = false;
    Set<String> sockets = new HashSet<>();
    List<MonitoredUrl> chosen = new ArrayList<>();
    for (MonitoredUrl topic : offered.stream().sorted(MOST_DESERVING_FIRST).toList()) {
      Notifications.Offer offer = requireNonNull(topic.offer());
      String socket = offer.isShared() ? offer.socket() : String.valueOf(topic.serial);
      // A socket costs two requests, and the listing is polled for the members without one anyway.
      boolean isWorthIt =
          offer.isShared()
              || offered.size() <= mostSockets
              || topic.lastChange > 0
              || !listings.isOneOfMany(topic);
      if (isWorthIt
          && (sockets.contains(socket) || (sockets.size() < mostSockets && sockets.add(socket)))) {
        chosen.add(topic);
        continue;
      }
      topic.fallBackToPolling(
          "it has more documents than the " + mostSockets + " sockets of maxSockets()");
      if (topic.isSubscribed()) {
        topic.setSubscribed(false);
        pollInTime(Objects.requireNonNullElse(listings.listingOf(topic), topic));
      }
    }
    chosen.forEach(topic -> topic.setSubscribed(true));
  }

  /** Brings a topic's next poll forward, if its interval has become shorter. */
  void pollInTime(MonitoredUrl topic) {
    schedule(topic, Math.min(topic.due - now(), topic.pollNanos()));
  }

  /** A topic that is being looked at schedules itself afterwards. */
  void schedule(MonitoredUrl topic, long nanos) {
    if (topic.isWanted() && !topic.isLooking()) {
      unschedule(topic);
      topic.due = now() + Math.max(0, nanos);
      queue.add(topic);
      wakeAt(topic.due);
    }
  }

  void unschedule(MonitoredUrl topic) {
    queue.remove(topic);
  }

  private void wakeAt(long due) {
    if (due < timerDue) {
      if (timer != null) {
        timer.cancel(false);
      }
      timerDue = due;
      timer =
          loop.after(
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
      int most = next.reader().fetcher().session().placesAt(Urls.origin(next.url)) / 2;
      if (polling >= Math.max(1, most)) {
        return;
      } else if (next.due > now()) {
        wakeAt(next.due);
        return;
      }
      polling++;
      next.look(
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
    offered.forEach(topic -> topic.setSubscribed(false));
    offered.clear();
    queue.clear();
  }
}
