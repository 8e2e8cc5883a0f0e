package dev.podwalk.internal.exec;

import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.sparql.algebra.Op;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the operators have done: for {@code explain}, and to decide when to restart or stop. */
public final class Trace {
  /** The rows that have left one operation. */
  static final class Counter {
    long rows;
  }

  private final IdentityHashMap<Op, Counter> counters = new IdentityHashMap<>();
  private final IdentityHashMap<Op, Plan> plans = new IdentityHashMap<>();
  private final Set<Op.Slice> started = Collections.newSetFromMap(new IdentityHashMap<>());

  /** LIMITs with more than one operator. One may be full while another is not. */
  private final Set<Op.Slice> repeated = Collections.newSetFromMap(new IdentityHashMap<>());

  private final Set<Op.Slice> full = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The sub-selects that demand has evaluated, whose operators must give the same rows. */
  final IdentityHashMap<Op.Slice, PageRows> pages = new IdentityHashMap<>();

  private final Consumer<String> onRestart;
  private @Nullable OperatorClock clock;

  public Trace(Consumer<String> onRestart) {
    this.onRestart = onRestart;
  }

  /** Whether a LIMIT has passed its last row, so that nothing below it matters any more. */
  public boolean isFull(Op.Slice slice) {
    return slice.graph() == null
        && !repeated.contains(slice)
        && (slice.limit() == 0 || full.contains(slice));
  }

  /** Whether another triple, graph or row of an endpoint could still change the answer. */
  public boolean needsMoreData(Op root) {
    return root.accept(new NeedsData(this::isFull));
  }

  /** Notes each LIMIT that stands twice in a query: one place may fill before the other starts. */
  void begin(Op root) {
    Set<Op> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    root.descendants()
        .forEach(
            op -> {
              if (op instanceof Op.Slice slice && !seen.add(slice)) {
                repeated.add(slice);
              }
            });
  }

  void compiled(Op.Slice slice) {
    if (!started.add(slice)) {
      repeated.add(slice);
    }
  }

  void filled(Op.Slice slice) {
    full.add(slice);
  }

  /** Starts counting an operation's rows from zero. */
  Counter count(Op op) {
    var counter = new Counter();
    counters.put(op, counter);
    return counter;
  }

  long rows(Op op) {
    Counter counter = counters.get(op);
    return counter == null ? 0 : counter.rows;
  }

  /** Times the operators that are made from now on. That reads the clock for each row. */
  public void measureTimes() {
    clock = new OperatorClock();
  }

  /** Makes an operation's operator, and leaves it as it is unless times are measured. */
  Operator timed(Op op, RowSink out, Function<RowSink, Operator> make) {
    return clock == null ? make.apply(out) : clock.timed(op, out, make);
  }

  long nanos(Op op) {
    return clock == null ? 0 : clock.nanos(op);
  }

  void planned(Op.Join join, Plan plan) {
    plans.put(join, plan);
  }

  @Nullable Plan plan(Op.Join join) {
    return plans.get(join);
  }

  void restarted(String reason) {
    onRestart.accept(reason);
  }
}
