package dev.podwalk.internal.exec;

import java.util.List;

/**
 * Joins the rows pushed into it with the solutions of its operation, and pushes the results to the
 * sink that it was made with. A row that has been passed on is never taken back.
 *
 * <p>One thread makes all calls, in this order:
 *
 * <ol>
 *   <li>While data arrives, {@link #accept} and {@link #advance} come any number of times, in any
 *       order. The operator remembers its input rows, since later triples may match them.
 *   <li>After the last triple, {@code advance} comes once more, and then the store is sealed.
 *   <li>{@code accept} may still come, with rows that an operator upstream has kept until its own
 *       end. The operator need not remember these for later triples.
 *   <li>{@link #end} comes once, and nothing after it. Operators end in the direction in which rows
 *       flow, so each has had all its input by then.
 * </ol>
 *
 * <p>If the store is sealed from the start, only steps 3 and 4 are needed. A query that is
 * cancelled, or a plan that is replaced, drops its operators without calling {@code end}.
 */
@FunctionalInterface
public interface Operator extends RowSink {
  /** The store has grown: passes on what the new triples add to the rows accepted so far. */
  default void advance() {}

  /** There are no more rows and no more triples: passes on whatever had to wait for that. */
  default void end() {}

  /** An operator that only passes its rows on. */
  static Operator passingTo(RowSink out) {
    return together(out, List.of());
  }

  /** Two operators as one. The first must have been made with the second as its sink. */
  static Operator chain(Operator first, Operator second) {
    return together(first, List.of(first, second));
  }

  /** An operator whose rows go to {@code entry}, and whose other calls go to each part in order. */
  static Operator together(RowSink entry, List<Operator> parts) {
    return new Operator() {
      @Override
      public void accept(int[] row) {
        entry.accept(row);
      }

      @Override
      public boolean onlyCounts(int slot) {
        return entry.onlyCounts(slot);
      }

      @Override
      public void acceptCounted(int[] row, long times) {
        entry.acceptCounted(row, times);
      }

      @Override
      public void advance() {
        parts.forEach(Operator::advance);
      }

      @Override
      public void end() {
        parts.forEach(Operator::end);
      }
    };
  }
}
