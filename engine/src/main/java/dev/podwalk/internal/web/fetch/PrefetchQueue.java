package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.Session;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The prefetches that wait for a connection. They get only the connections that the query's own
 * requests leave free, and origins take turns. The query's requests are counted here, but never
 * wait here. Not thread-safe.
 */
final class PrefetchQueue {
  private static final class Origin {
    final String name;
    final Set<Target> waiting = new LinkedHashSet<>();
    int inFlight;

    Origin(String name) {
      this.name = name;
    }
  }

  private final Session session;
  private final Map<String, Origin> origins = new HashMap<>();
  private final Set<Origin> turns = new LinkedHashSet<>();
  private int inFlight;

  PrefetchQueue(Session session) {
    this.session = session;
  }

  void add(Target target) {
    Origin origin = originOf(target);
    origin.waiting.add(target);
    turns.add(origin);
  }

  /** The next target whose origin has room, which counts as started; null if there is none. */
  @Nullable Target take() {
    if (inFlight >= session.settings().pacing().inFlight()) {
      return null;
    }
    for (Origin origin : turns) {
      if (origin.inFlight < session.maxInFlightAt(origin.name)) {
        Target target = origin.waiting.iterator().next();
        started(target);
        return target;
      }
    }
    return null;
  }

  /** Counts a request, whether or not it has waited here. */
  void started(Target target) {
    Origin origin = originOf(target);
    origin.inFlight++;
    inFlight++;
    origin.waiting.remove(target);
    turns.remove(origin);
    if (!origin.waiting.isEmpty()) {
      turns.add(origin);
    }
  }

  void finished(Target target) {
    Origin origin = originOf(target);
    inFlight--;
    if (--origin.inFlight == 0 && origin.waiting.isEmpty()) {
      origins.remove(Urls.origin(target.url()));
    }
  }

  private Origin originOf(Target target) {
    return origins.computeIfAbsent(Urls.origin(target.url()), Origin::new);
  }
}
