package dev.podwalk.internal.source.traversal;

import dev.podwalk.internal.base.limit.WorkMeter;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * Hands the edges of a document to those who asked for them, once its link is settled. The calls go
 * through a queue, since containers may nest deeper than the stack allows.
 */
final class EdgeCallbacks {
  private static final long BYTES_PER_EDGE = 120;

  private final Queue<Runnable> due = new ArrayDeque<>();
  private final WorkMeter meter;

  EdgeCallbacks(WorkMeter meter) {
    this.meter = meter;
  }

  /** Keeps the edges of a document for those who ask, now or later. */
  void keep(Link link, List<Edge> edges) {
    if (!edges.isEmpty()) {
      meter.charge(BYTES_PER_EDGE * edges.size());
      link.edges = new DocumentEdges(edges);
    }
  }

  void whenSettled(Link link, Consumer<DocumentEdges> callback) {
    if (link.state == Link.State.SETTLED) {
      due.add(() -> callback.accept(link.edges));
    } else {
      link.callbacks = Link.plus(link.callbacks, callback);
    }
  }

  void settled(Link link) {
    link.callbacks.forEach(callback -> due.add(() -> callback.accept(link.edges)));
    link.callbacks = List.of();
  }

  /** Has an action run with the next callbacks. */
  void later(Runnable action) {
    due.add(action);
  }

  boolean areDue() {
    return !due.isEmpty();
  }

  void run() {
    for (Runnable callback = due.poll(); callback != null; callback = due.poll()) {
      callback.run();
    }
  }
}
