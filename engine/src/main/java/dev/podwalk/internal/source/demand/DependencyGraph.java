package dev.podwalk.internal.source.demand;

import java.util.ArrayList;
import java.util.List;

/**
 * Records which requests can lead to which keys, and so tells when an input has ended. For example,
 * a SERVICE that collects keys into blocks sends its last, partial block once no request that could
 * add a key is under way. Sources ask this graph, and so need not know each other.
 */
public final class DependencyGraph {
  private record Waiter(Node node, Runnable action) {}

  private final List<Node> producers = new ArrayList<>();
  private final List<Subscription> subscriptions = new ArrayList<>();
  private final List<Waiter> waiters = new ArrayList<>();

  public Node add(Producer producer) {
    var node = new Node(producer);
    producers.add(node);
    return node;
  }

  public Subscription newSubscription() {
    var subscription = new Subscription();
    subscriptions.add(subscription);
    return subscription;
  }

  /** Runs an action once a node has ended. The action must not lead to new keys. */
  public void onceEnded(Node node, Runnable action) {
    waiters.add(new Waiter(node, action));
  }

  /** Brings all keys up to date with the store, and hands the new ones to their subscribers. */
  public void advance() {
    subscriptions.forEach(Subscription::advance);
  }

  /** Wakes one producer or action whose input has ended, and returns whether there was one. */
  public boolean wakeNext() {
    for (Node node : producers) {
      if (node.producer.activity() == Producer.Activity.HOLDING && mayStopHolding(node)) {
        node.producer.inputEnded();
        return true;
      }
    }
    for (int i = 0; i < waiters.size(); i++) {
      if (waiters.get(i).node().hasEnded()) {
        waiters.remove(i).action().run();
        return true;
      }
    }
    return false;
  }

  /**
   * Whether all that a holding producer depends on is idle. Holding producers in one cycle would
   * wait for each other for ever, so any of them may go first.
   */
  private static boolean mayStopHolding(Node holder) {
    return holder.upstream(true).stream()
        .allMatch(
            node ->
                switch (node.producer.activity()) {
                  case IDLE -> true;
                  case BUSY -> false;
                  case HOLDING -> node.upstream(true).contains(holder);
                });
  }

  /** Whether all requests of the query are over. Asked when {@link #wakeNext} finds nobody. */
  public boolean hasEnded() {
    return producers.stream().allMatch(node -> node.producer.activity() == Producer.Activity.IDLE);
  }
}
