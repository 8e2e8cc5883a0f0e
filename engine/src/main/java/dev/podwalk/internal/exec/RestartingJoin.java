package dev.podwalk.internal.exec;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.plan.JoinProblem;
import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.plan.RestartPolicy;
import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.store.EmittedRows;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A join that can change its plan while it runs. It plans when the first row comes. If the {@link
 * RestartPolicy} later finds a better plan, it drops its operators and replays its input through
 * new ones.
 *
 * <p>The new operators read the store, so nothing is fetched again, and {@link EmittedRows} holds
 * back the rows that were passed on before. Once remembering those takes too much memory, the join
 * keeps its plan for good.
 */
final class RestartingJoin implements Operator {
  private static final long MOST_EMITTED_BYTES = 4 << 20;

  private final Op.Join join;
  private final Input input;
  private final OperatorContext context;
  private final RowSink out;

  /** Is charged for the input and output rows, which are kept only in case of a restart. */
  private final WorkMeter kept;

  private List<int[]> inputRows = new ArrayList<>();

  /** Null if the join does not restart, or no longer does. */
  private @Nullable RestartPolicy policy;

  private @Nullable EmittedRows emitted;
  private EmittedRows.@Nullable Run replay;
  private @Nullable Run run;
  private long rows;

  private record Run(Plan plan, Operator operator, WorkMeter meter) {}

  RestartingJoin(Op.Join join, Input input, OperatorContext context, RowSink out) {
    this.join = join;
    this.input = input;
    this.context = context;
    this.out = out;
    this.kept = context.meter().part();
  }

  @Override
  public void accept(int[] row) {
    Run current = run == null ? firstRun() : run;
    if (policy != null && !context.store().isSealed()) {
      kept.keep(row);
      inputRows.add(row);
    }
    current.operator().accept(row);
  }

  private Run firstRun() {
    Supplier<RestartPolicy> restarts = context.planning().restarts();
    if (join.operands().size() == 1) {
      return begin(new Plan.Leaf(0));
    } else if (restarts != null
        && !context.store().isSealed()
        && replaysAlike()
        && !MultiwayJoin.takesWhole(join, context)) {
      policy = restarts.get();
      emitted = new EmittedRows(context.slots().width(), kept);
    }
    return begin(context.planning().planner().plan(problem()));
  }

  /**
   * Whether a second run would give the same rows. It would not with random values, or with a
   * LIMIT, which may choose other rows.
   */
  private boolean replaysAlike() {
    return join.descendants()
        .noneMatch(
            op ->
                op instanceof Op.Slice
                    || op.expressions().stream().anyMatch(Expression::isVolatile));
  }

  private Run begin(Plan plan) {
    context.trace().planned(join, plan);
    replay = emitted == null ? null : emitted.newRun();
    RowSink sink =
        emitted == null
            ? out
            : row -> {
              if (isNew(row)) {
                rows++;
                out.accept(row);
              }
            };
    OperatorContext own = context.withOwnMeter();
    Supplier<Routing> eddies = context.planning().eddies();
    boolean routed = eddies != null && !context.store().isSealed() && Eddies.canRun(join, input);
    Operator operator =
        routed
            ? new Eddies(join, plan, input, own, requireNonNull(eddies).get(), sink)
            : new JoinTree(join, own).build(plan, input, sink);
    run = new Run(plan, operator, own.meter());
    return run;
  }

  /** Whether no earlier run gave this row. Also gives up restarts once they cost too much. */
  private boolean isNew(int[] row) {
    if (emitted == null || replay == null) {
      return true;
    }
    if (emitted.bytes() > MOST_EMITTED_BYTES) {
      policy = null;
    }
    boolean isNew = policy == null ? replay.testAsLast(row) : replay.test(row);
    if (policy == null && replay.hasCaughtUp()) {
      emitted = null;
      replay = null;
      // A replay may still be reading the old list.
      inputRows = new ArrayList<>();
      kept.refund();
    }
    return isNew;
  }

  private JoinProblem problem() {
    return context.problem(join, Estimate.of(Math.max(1, inputRows.size()), input.possible()));
  }

  @Override
  public void advance() {
    Run current = run;
    if (current == null) {
      return;
    }
    if (policy != null) {
      long work = 0;
      for (Op operand : join.operands()) {
        work += context.trace().rows(operand);
      }
      RestartPolicy.Restart restart =
          policy.consider(new RestartPolicy.Progress(current.plan(), work, rows), this::problem);
      if (restart != null) {
        context.trace().restarted(restart.reason());
        current.meter().refund();
        current = begin(restart.plan());
        inputRows.forEach(current.operator()::accept);
      }
    }
    current.operator().advance();
  }

  @Override
  public void end() {
    if (run != null) {
      run.operator().end();
    }
  }
}
