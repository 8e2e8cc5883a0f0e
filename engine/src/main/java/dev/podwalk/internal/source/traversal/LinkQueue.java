package dev.podwalk.internal.source.traversal;

import dev.podwalk.internal.base.url.Urls;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The links that wait, urgent ones first. Origins take turns, and each has its own limit on
 * requests, so that a slow one holds up no other.
 */
final class LinkQueue {
  private final ToIntFunction<String> slots;
  private final Predicate<String> isDistant;
  private final Map<String, OriginQueue> origins = new HashMap<>();
  private final Set<OriginQueue> urgentTurns = new LinkedHashSet<>();
  private final Set<OriginQueue> ordinaryTurns = new LinkedHashSet<>();

  LinkQueue(ToIntFunction<String> slots, Predicate<String> isDistant) {
    this.slots = slots;
    this.isDistant = isDistant;
  }

  /** Adding a waiting link again as urgent promotes it. */
  void add(Link link, boolean urgent) {
    OriginQueue origin = originOf(link);
    origin.add(link, urgent);
    turns(urgent).add(origin);
  }

  /** The next link whose origin has room, or null. */
  @Nullable Link take() {
    Link link = take(true);
    return link != null ? link : take(false);
  }

  void finished(Link link) {
    originOf(link).finished(link);
  }

  private @Nullable Link take(boolean urgent) {
    for (Iterator<OriginQueue> candidates = turns(urgent).iterator(); candidates.hasNext(); ) {
      OriginQueue origin = candidates.next();
      if (origin.hasRoom(urgent)) {
        candidates.remove();
        Link link = origin.take(urgent);
        if (link != null) {
          turns(urgent).add(origin);
          return link;
        }
      }
    }
    return null;
  }

  private Set<OriginQueue> turns(boolean urgent) {
    return urgent ? urgentTurns : ordinaryTurns;
  }

  private OriginQueue originOf(Link link) {
    return origins.computeIfAbsent(
        Urls.origin(link.url),
        origin -> new OriginQueue(() -> slots.applyAsInt(origin), () -> isDistant.test(origin)));
  }
}
