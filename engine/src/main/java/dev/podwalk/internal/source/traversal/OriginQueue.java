package dev.podwalk.internal.source.traversal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The links that wait for one origin, and its <i>slots</i>: the requests that it may have under
 * way. A link that becomes urgent while it waits stands in both queues, and is passed over in the
 * ordinary one.
 */
final class OriginQueue {
  private final IntSupplier slots;
  private final BooleanSupplier isDistant;
  private final Deque<Link> urgent = new ArrayDeque<>();
  private final Queue<Link> ordinary = new ArrayDeque<>();
  private final Set<Link> urgentInFlight = new HashSet<>();
  private int inFlight;
  private int slotsBesideUrgent = 1;
  private boolean newestNext;

  OriginQueue(IntSupplier slots, BooleanSupplier isDistant) {
    this.slots = slots;
    this.isDistant = isDistant;
  }

  void add(Link link, boolean isUrgent) {
    (isUrgent ? urgent : ordinary).add(link);
  }

  /**
   * Whether a slot is free. While an urgent request is under way, ordinary links start with a
   * single slot: more would slow the server down, and take the slots that the next urgent links
   * need. This does not hold for a distant origin, where the time goes into the network, so that
   * waiting would cost whole round trips and gain nothing.
   */
  boolean hasRoom(boolean forUrgent) {
    return inFlight < slots.getAsInt()
        && (forUrgent
            || urgentInFlight.isEmpty()
            || inFlight - urgentInFlight.size() < slotsBesideUrgent
            || isDistant.getAsBoolean());
  }

  @Nullable Link take(boolean isUrgent) {
    Link link;
    do {
      link = isUrgent ? pollUrgent() : ordinary.poll();
    } while (link != null && link.state != Link.State.WAITING);
    if (link != null) {
      inFlight++;
      if (isUrgent) {
        urgentInFlight.add(link);
      }
    }
    return link;
  }

  /**
   * Seeds go in order. After them the two ends take turns: the newest link is nearest to completing
   * a row, and taking the oldest as well keeps an endless chain from starving the rest.
   */
  private @Nullable Link pollUrgent() {
    newestNext = !newestNext && !urgent.isEmpty() && !urgent.getFirst().seed;
    return newestNext ? urgent.pollLast() : urgent.pollFirst();
  }

  /**
   * Frees a slot. Each ordinary request that ends while an urgent one is still under way gives
   * ordinary links one more slot, so that a stalled urgent request cannot hold up all others.
   */
  void finished(Link link) {
    inFlight--;
    boolean overtook = !urgentInFlight.remove(link) && !urgentInFlight.isEmpty();
    slotsBesideUrgent = overtook ? slotsBesideUrgent + 1 : 1;
  }
}
