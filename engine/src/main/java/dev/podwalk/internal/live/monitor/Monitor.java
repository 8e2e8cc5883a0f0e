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
  private final MonitorThread loop = new MonitorThread();
  private final Notifications notifications;
  private final int socketsPerOrigin;
  private final Map<String, MonitoredOrigin> sites = new HashMap<>();

  public Monitor(Notifications notifications, int socketsPerOrigin) {
    this.notifications = notifications;
    this.socketsPerOrigin = socketsPerOrigin;
  }

  public void update(List<? extends Interest> added, List<? extends Interest> removed) {
    loop.post(
        () -> {
          for (Interest interest : added) {
            sites
                .computeIfAbsent(
                    originOf(interest.url()),
                    origin -> new MonitoredOrigin(loop, notifications, socketsPerOrigin))
                .add(interest);
          }
          removed.forEach(interest -> at(interest.url(), site -> site.remove(interest)));
          sites.values().removeIf(MonitoredOrigin::isEmpty);
          Stream.concat(added.stream(), removed.stream())
              .map(interest -> originOf(interest.url()))
              .distinct()
              .map(sites::get)
              .filter(Objects::nonNull)
              .forEach(MonitoredOrigin::assignListings);
        });
    // An invalidation from before the task above found nothing to read. A later one will.
    added.stream().filter(Interest::isOutdated).map(Interest::url).forEach(this::hasChanged);
  }

  /** Has a URL read again at once, if it is watched. */
  public void hasChanged(String url) {
    loop.post(() -> at(url, site -> site.hasChanged(url)));
  }

  /** Says that a change has mattered to a watch, which earns the document a socket. */
  public void promote(Interest interest) {
    loop.post(() -> at(interest.url(), site -> site.promote(interest)));
  }

  private void at(String url, Consumer<MonitoredOrigin> action) {
    MonitoredOrigin site = sites.get(originOf(url));
    if (site != null) {
      action.accept(site);
    }
  }

  private static String originOf(String url) {
    return Urls.origin(Urls.identity(url));
  }

  @Override
  public void close() {
    loop.close(() -> sites.values().forEach(MonitoredOrigin::unsubscribeAll));
  }
}
