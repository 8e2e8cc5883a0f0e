package dev.podwalk.internal.source.demand;

import java.util.function.IntConsumer;
import java.util.function.IntSupplier;

/** Derives demand from demand and data, by passing each position of a growing list to an action. */
final class Rule {
  private final IntSupplier size;
  private final IntConsumer action;
  private int cursor;

  Rule(IntSupplier size, IntConsumer action) {
    this.size = size;
    this.action = action;
  }

  /** Takes up whatever is new since the last call, and returns whether there was anything. */
  boolean fire() {
    int before = cursor;
    while (cursor < size.getAsInt()) {
      action.accept(cursor++);
    }
    return cursor > before;
  }

  /** A rule that fires only the first time. */
  static Rule once(Runnable action) {
    return new Rule(() -> 1, position -> action.run());
  }
}
