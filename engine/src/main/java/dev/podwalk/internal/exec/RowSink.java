package dev.podwalk.internal.exec;

/**
 * Takes rows. A row is an array of term numbers by slot, which nobody changes once it is passed on.
 */
@FunctionalInterface
public interface RowSink {
  void accept(int[] row);

  /**
   * Whether the sink only counts the rows that differ in a slot, and looks at no value in it. Then
   * such rows may come as one batch, through {@link #acceptCounted}.
   */
  default boolean onlyCounts(int slot) {
    return false;
  }

  /** Takes a row in place of so many that differ from it only in slots that are only counted. */
  default void acceptCounted(int[] row, long times) {
    throw new IllegalStateException("this sink reads every slot");
  }
}
