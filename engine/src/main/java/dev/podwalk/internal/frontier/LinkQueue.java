package dev.podwalk.internal.frontier;

import dev.podwalk.internal.url.Urls;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The links that wait, by origin. Origins take turns and each has a bound, so a slow one holds up
 * no other. Within an origin, urgent links go first, and otherwise the oldest.
 */
final class LinkQueue {
  private static final class Origin {
    final Queue<Link> urgent = new ArrayDeque<>();
    final Queue<Link> ordinary = new ArrayDeque<>();
    int inFlight;
  }

  private final int perOrigin;
  private final Map<String, Origin> origins = new HashMap<>();
  private final Set<Origin> urgentTurns = new LinkedHashSet<>();
  private final Set<Origin> ordinaryTurns = new LinkedHashSet<>();

  LinkQueue(int perOrigin) {
    this.perOrigin = perOrigin;
  }

  /** Adding a waiting link again as urgent promotes it; its old place is passed over later. */
  void add(Link link, boolean urgent) {
    Origin origin = originOf(link);
    (urgent ? origin.urgent : origin.ordinary).add(link);
    (urgent ? urgentTurns : ordinaryTurns).add(origin);
  }

  /** The next link whose origin has room, or null. */
  @Nullable Link take() {
    Link link = take(urgentTurns, origin -> origin.urgent);
    return link != null ? link : take(ordinaryTurns, origin -> origin.ordinary);
  }

  void finished(Link link) {
    originOf(link).inFlight--;
  }

  private @Nullable Link take(Set<Origin> turns, Function<Origin, Queue<Link>> queueOf) {
    for (Iterator<Origin> candidates = turns.iterator(); candidates.hasNext(); ) {
      Origin origin = candidates.next();
      if (origin.inFlight < perOrigin) {
        candidates.remove();
        Queue<Link> queue = queueOf.apply(origin);
        for (Link link = queue.poll(); link != null; link = queue.poll()) {
          if (link.state == Link.State.WAITING) {
            origin.inFlight++;
            turns.add(origin);
            return link;
          }
        }
      }
    }
    return null;
  }

  private Origin originOf(Link link) {
    return origins.computeIfAbsent(Urls.origin(link.url), key -> new Origin());
  }
}
