package dev.podwalk.internal.exec;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.exec.expression.CompiledExpression;
import dev.podwalk.internal.exec.expression.Expressions;
import dev.podwalk.internal.plan.JoinPlanner;
import dev.podwalk.internal.plan.JoinProblem;
import dev.podwalk.internal.plan.Paging;
import dev.podwalk.internal.plan.RestartPolicy;
import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.plan.estimate.Estimates;
import dev.podwalk.internal.plan.estimate.PatternEstimator;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.Tuples;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the operators of one query share.
 *
 * @param remoteRows the rows that have come for each SERVICE, by the order of its scope's variables
 */
public record OperatorContext(
    Store store,
    Scopes scopes,
    Slots slots,
    Expressions expressions,
    WorkMeter meter,
    Planning planning,
    Trace trace,
    Function<Op.Service, Tuples> remoteRows) {

  /**
   * How joins are run.
   *
   * @param restarts makes the policy for one join; null if joins never restart
   * @param eddies makes the routing for one join; null if joins are trees
   * @param alwaysIncremental whether joins run as the data arrives even where no row can come out
   *     before its end, as below ORDER BY
   */
  public record Planning(
      JoinPlanner planner,
      PatternEstimator estimator,
      @Nullable Supplier<RestartPolicy> restarts,
      @Nullable Supplier<Routing> eddies,
      boolean alwaysIncremental) {}

  /** For operators that a restart may throw away, so that their memory can be refunded. */
  OperatorContext withOwnMeter() {
    return withOwnMeter(trace);
  }

  private OperatorContext withOwnMeter(Trace tracing) {
    return new OperatorContext(
        store, scopes, slots, expressions, meter.part(), planning, tracing, remoteRows);
  }

  /**
   * A context for temporary operators, such as those of a provisional answer. They leave the
   * query's trace alone. Refund the context's meter after them.
   */
  public OperatorContext aside() {
    var own = new Trace(reason -> {});
    own.pages.putAll(trace.pages);
    return withOwnMeter(own);
  }

  CompiledExpression compile(Expression expression) {
    return expressions.compile(expression, slots::of);
  }

  JoinProblem problem(Op.Join join, Estimate input) {
    return new JoinProblem(
        join.operands(),
        input,
        new Estimates(planning.estimator(), scopes),
        scopes,
        Paging.USUAL,
        meter);
  }
}
