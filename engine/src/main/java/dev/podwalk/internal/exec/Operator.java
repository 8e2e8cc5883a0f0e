package dev.podwalk.internal.exec;

import java.util.List;

/**
 * Joins the rows pushed into it with the solutions of its operation, and pushes the outcome to the
 * sink that it was made with. No row is ever taken back.
 *
 * <p>{@link #accept} and {@link #advance} come in any order. Then, after a last advance, the store
 * is sealed; more rows may be accepted; and {@link #end} comes once.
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
