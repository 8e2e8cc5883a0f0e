package dev.podwalk.internal.exec;

import dev.podwalk.internal.sparql.algebra.Op;
import java.util.IdentityHashMap;
import java.util.function.Function;

/**
 * Measures the time that each operation takes by itself. Operators call each other, so the clock
 * runs for one at a time, and switches whenever a call enters or leaves one.
 */
final class OperatorClock {
  private static final class Total {
    long nanos;
  }

  private final IdentityHashMap<Op, Total> totals = new IdentityHashMap<>();

  /** At first that of no operation, which takes the time of fetching, parsing and output. */
  private Total running = new Total();

  private long lastSwitch = System.nanoTime();

  long nanos(Op op) {
    Total total = totals.get(op);
    return total == null ? 0 : total.nanos;
  }

  /** Makes a timed operator. Time in {@code out} goes to the operation that is making this one. */
  Operator timed(Op op, RowSink out, Function<RowSink, Operator> make) {
    Total own = totals.computeIfAbsent(op, unused -> new Total());
    Total parent = switchTo(own);
    try {
      return new Timed(own, make.apply(new Timed(parent, Operator.passingTo(out))));
    } finally {
      switchTo(parent);
    }
  }

  /** Returns the total that ran until now. */
  private Total switchTo(Total next) {
    Total previous = running;
    long now = System.nanoTime();
    previous.nanos += now - lastSwitch;
    lastSwitch = now;
    running = next;
    return previous;
  }

  private final class Timed implements Operator {
    private final Total total;
    private final Operator operator;

    Timed(Total total, Operator operator) {
      this.total = total;
      this.operator = operator;
    }

    @Override
    public void accept(int[] row) {
      time(() -> operator.accept(row));
    }

    @Override
    public boolean onlyCounts(int slot) {
      return operator.onlyCounts(slot);
    }

    @Override
    public void acceptCounted(int[] row, long times) {
      time(() -> operator.acceptCounted(row, times));
    }

    @Override
    public void advance() {
      time(operator::advance);
    }

    @Override
    public void end() {
      time(operator::end);
    }

    private void time(Runnable call) {
      Total caller = switchTo(total);
      try {
        call.run();
      } finally {
        switchTo(caller);
      }
    }
  }
}
