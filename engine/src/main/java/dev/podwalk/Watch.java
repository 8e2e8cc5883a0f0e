package dev.podwalk;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.eclipse.rdf4j.query.BindingSet;

/**
 * The answer to a query as it changes. The changes never end by themselves, so close the watch,
 * which also ends its subscriptions. Nothing queues up for a slow consumer: the next change is all
 * that has happened since the last one. Not for apps to implement.
 *
 * <p>A CONSTRUCT has the columns {@code subject}, {@code predicate} and {@code object}. An ASK has
 * one empty row while it is true.
 *
 * <pre>{@code
 * try (Watch watch = engine.query(sparql).watch()) {
 *   for (Change change : watch) {
 *     redraw(change.rows());
 *   }
 * }
 * }</pre>
 */
public interface Watch extends Results<Change> {
  /** Returns the latest rows in the query's order, whether or not their change has been taken. */
  List<BindingSet> rows();

  /**
   * Takes the next change, in place of iterating. Empty if none comes in time, or the watch is
   * closed.
   *
   * @throws PodwalkException if the watch has failed
   */
  Optional<Change> next(Duration patience);

  /**
   * Returns, for people to read, each server that has had to be polled for want of notifications,
   * and why. The list only grows.
   */
  default List<String> fallbacks() {
    return List.of();
  }
}
