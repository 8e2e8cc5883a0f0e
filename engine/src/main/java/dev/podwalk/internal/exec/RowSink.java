package dev.podwalk.internal.exec;

/**
 * Takes rows. A row is an array of term numbers by slot, which nobody changes once it is passed on.
 */
@FunctionalInterface
public interface RowSink {
  void accept(int[] row);

  /**
   * Whether the sink ignores the value in a slot and only counts rows, as COUNT does. Rows that
   * differ only in such slots may then come as one call of {@link #acceptCounted}.
   */
  default boolean onlyCounts(int slot) {
    return false;
  }

  /** Takes one row that stands for {@code times} rows, which differ only in counted slots. */
  default void acceptCounted(int[] row, long times) {
    throw new IllegalStateException("this sink reads every slot");
  }
}
