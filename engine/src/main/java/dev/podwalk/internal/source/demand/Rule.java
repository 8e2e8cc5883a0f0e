package dev.podwalk.internal.source.demand;

import java.util.function.IntConsumer;
import java.util.function.IntSupplier;

/**
 * One step in the derivation of keys, like a rule of Datalog under semi-naive evaluation. It has a
 * cursor into a growing list of keys or triples, and runs its action once for each position. A
 * {@link Subscription} fires its rules until none finds anything new.
 */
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
