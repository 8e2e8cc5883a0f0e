package dev.podwalk.internal.exec;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.sparql.algebra.Op;
import java.util.ArrayList;
import java.util.List;

/**
 * Holds its input rows until the data has ended. It stands before work that can give no row sooner,
 * such as a join under ORDER BY. That work is then planned with exact counts, and need not remember
 * its input. {@code --restart-rule paper} does not use it.
 */
final class BufferUntilEnd implements Operator {
  private final List<int[]> rows = new ArrayList<>();
  private final WorkMeter meter;
  private final RowSink out;

  BufferUntilEnd(WorkMeter meter, RowSink out) {
    this.meter = meter;
    this.out = out;
  }

  /** Whether an operation loses nothing by starting at the end. */
  static boolean isWorthwhileFor(Op op) {
    return op.accept(new GivesNoRowEarly()) && !hasEarlyLimit(op);
  }

  /** Whether an operation holds a LIMIT that can fill, and so end the crawl, before the end. */
  static boolean hasEarlyLimit(Op op) {
    return op.descendants()
        .anyMatch(
            part ->
                part instanceof Op.Slice slice
                    && slice.graph() == null
                    && slice.limit() != Op.Slice.UNLIMITED
                    && !slice.accept(new GivesNoRowEarly()));
  }

  @Override
  public void accept(int[] row) {
    meter.keep(row);
    rows.add(row);
  }

  @Override
  public void end() {
    rows.forEach(out::accept);
  }
}
