package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.store.TupleCursor;
import dev.podwalk.internal.store.Tuples;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;

/**
 * One step in the derivation of keys, like a rule of Datalog under semi-naive evaluation. It has a
 * cursor into a growing list of keys or triples, and runs its action once for each position. A
 * {@link Subscription} fires its rules until none finds anything new.
 */
final class Rule {
  private final BooleanSupplier takeNew;

  Rule(IntSupplier size, IntConsumer action) {
    this(
        new BooleanSupplier() {
          private int position;

          @Override
          public boolean getAsBoolean() {
            int before = position;
            while (position < size.getAsInt()) {
              action.accept(position++);
            }
            return position > before;
          }
        });
  }

  private Rule(BooleanSupplier takeNew) {
    this.takeNew = takeNew;
  }

  /** A rule that passes on the position of each tuple that has a pattern's constants. */
  static Rule onEachMatch(Tuples tuples, int[] constants, IntConsumer action) {
    var matches = new TupleCursor(tuples, constants);
    return new Rule(() -> matches.forEachNew(action));
  }

  /** Takes up whatever is new since the last call, and returns whether there was anything. */
  boolean fire() {
    return takeNew.getAsBoolean();
  }

  /** A rule that fires only the first time. */
  static Rule once(Runnable action) {
    return new Rule(() -> 1, position -> action.run());
  }
}
