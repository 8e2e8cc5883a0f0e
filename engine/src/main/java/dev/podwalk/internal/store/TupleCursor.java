package dev.podwalk.internal.store;

import java.util.function.IntConsumer;

/**
 * Reads the tuples of a growing table that match a pattern, each once and oldest first. When it has
 * reached the end it can be asked again, and then gives the matches that were appended meanwhile.
 */
public final class TupleCursor {
  private final Tuples table;
  private final int[] constants;

  /** The first tuple that has not been looked at. */
  private int position;

  /**
   * @param constants for each column the term that a match must have, or {@link Dictionary#UNBOUND}
   *     for any term
   */
  public TupleCursor(Tuples table, int[] constants) {
    this.table = table;
    this.constants = constants;
  }

  /** The position of the next match, or {@link Tuples#NONE} if the table has no further one yet. */
  public int next() {
    while (position < table.size()) {
      int tuple = position++;
      if (matches(tuple)) {
        return tuple;
      }
    }
    return Tuples.NONE;
  }

  /** Passes on the positions of all further matches, and returns whether the cursor has moved. */
  public boolean forEachNew(IntConsumer action) {
    int before = position;
    for (int tuple = next(); tuple != Tuples.NONE; tuple = next()) {
      action.accept(tuple);
    }
    return position > before;
  }

  /** Moves past all that the table holds now, without looking at it. */
  public void skipToEnd() {
    position = table.size();
  }

  /** Whether a tuple lies behind the cursor, so that {@link #next} will not give it any more. */
  public boolean hasPassed(int tuple) {
    return tuple < position;
  }

  private boolean matches(int tuple) {
    for (int column = 0; column < constants.length; column++) {
      if (constants[column] != Dictionary.UNBOUND
          && constants[column] != table.get(tuple, column)) {
        return false;
      }
    }
    return true;
  }
}
