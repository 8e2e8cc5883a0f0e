package dev.podwalk.internal.demand;

import dev.podwalk.internal.store.Tuples;
import java.util.function.IntConsumer;

/** Derives demand from demand and data. */
interface Rule {
  /** Takes up whatever is new since the last call, and returns whether there was anything. */
  boolean fire();

  /** A rule that passes the position of each tuple, old and new, to an action once. */
  static Rule forEachTuple(Tuples tuples, IntConsumer action) {
    return new Rule() {
      private int cursor;

      @Override
      public boolean fire() {
        int before = cursor;
        while (cursor < tuples.size()) {
          action.accept(cursor++);
        }
        return cursor > before;
      }
    };
  }
}
