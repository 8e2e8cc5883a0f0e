package dev.podwalk.internal.source.demand;

import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A vertex of the {@link DependencyGraph}: a set of keys, or the requests of one {@link Producer}.
 * Its edges name the nodes that can still give it work, so that it can tell when nothing more will
 * come.
 */
public sealed class Node permits KeySet {
  final Set<Node> inputs = new LinkedHashSet<>();
  final Set<Node> linkSources = new LinkedHashSet<>();
  final Producer producer;

  Node(Producer producer) {
    this.producer = producer;
  }

  /** Says that this cannot end before {@code input} has. */
  public void dependOn(Node input) {
    inputs.add(input);
  }

  /** Says that what {@code source} brings may hold links, and so lead to more documents here. */
  public void followLinksFrom(Node source) {
    linkSources.add(source);
  }

  /** This node, and all that it depends on. */
  Set<Node> upstream(boolean throughLinks) {
    Set<Node> found = new LinkedHashSet<>(List.of(this));
    var open = new ArrayDeque<Node>(found);
    while (!open.isEmpty()) {
      Node node = open.remove();
      node.inputs.stream().filter(found::add).forEach(open::add);
      if (throughLinks) {
        node.linkSources.stream().filter(found::add).forEach(open::add);
      }
    }
    return found;
  }

  /** Whether this takes its keys, directly or not, from {@code other}. Links do not count. */
  public boolean dependsOn(Node other) {
    return upstream(false).contains(other);
  }

  /** Whether nothing more can come: no request that could lead here is under way or due. */
  public boolean hasEnded() {
    return isIdle(true);
  }

  /**
   * Like {@link #hasEnded}, but ignores that a response which is still to come may hold a link that
   * leads here.
   */
  public boolean hasPaused() {
    return isIdle(false);
  }

  private boolean isIdle(boolean throughLinks) {
    return upstream(throughLinks).stream()
        .allMatch(node -> node.producer.activity() == Producer.Activity.IDLE);
  }
}
