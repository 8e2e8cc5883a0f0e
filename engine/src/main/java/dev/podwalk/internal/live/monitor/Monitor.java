package dev.podwalk.internal.live.monitor;

import dev.podwalk.internal.base.url.Urls;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Tells watches when their documents may have changed. Thread-safe, and no method but close waits.
 */
public final class Monitor implements AutoCloseable {
  private final MonitorThread thread = new MonitorThread();
  private final Notifications notifications;
  private final int socketsPerOrigin;
  private final Map<String, MonitoredOrigin> origins = new HashMap<>();

  public Monitor(Notifications notifications, int socketsPerOrigin) {
    this.notifications = notifications;
    this.socketsPerOrigin = socketsPerOrigin;
  }

  public void update(List<? extends Interest> added, List<? extends Interest> removed) {
    thread.post(
        () -> {
          for (Interest interest : added) {
            origins
                .computeIfAbsent(
                    originOf(interest.url()),
                    origin -> new MonitoredOrigin(thread, notifications, socketsPerOrigin))
                .add(interest);
          }
          removed.forEach(interest -> at(interest.url(), origin -> origin.remove(interest)));
          origins.values().removeIf(MonitoredOrigin::isEmpty);
          Stream.concat(added.stream(), removed.stream())
              .map(interest -> originOf(interest.url()))
              .distinct()
              .map(origins::get)
              .filter(Objects::nonNull)
              .forEach(MonitoredOrigin::assignListings);
        });
    // The app may have invalidated a URL before it was registered above. That call found nothing to
    // read again, so repeat it.
    added.stream().filter(Interest::isOutdated).map(Interest::url).forEach(this::hasChanged);
  }

  /** Has a URL read again at once, if it is watched. */
  public void hasChanged(String url) {
    thread.post(() -> at(url, origin -> origin.hasChanged(url)));
  }

  /**
   * Records that a document's change has mattered to a watch. It is then first in line for a
   * socket.
   */
  public void promote(Interest interest) {
    thread.post(() -> at(interest.url(), origin -> origin.promote(interest)));
  }

  private void at(String url, Consumer<MonitoredOrigin> action) {
    MonitoredOrigin origin = origins.get(originOf(url));
    if (origin != null) {
      action.accept(origin);
    }
  }

  private static String originOf(String url) {
    return Urls.origin(Urls.identity(url));
  }

  @Override
  public void close() {
    thread.close(() -> origins.values().forEach(MonitoredOrigin::unsubscribeAll));
  }
}
