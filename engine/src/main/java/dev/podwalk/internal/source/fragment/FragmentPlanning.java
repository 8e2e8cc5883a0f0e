package dev.podwalk.internal.source.fragment;

import dev.podwalk.internal.exec.Routing;
import dev.podwalk.internal.plan.JoinPlanner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How the requests to fragment servers are chosen.
 *
 * @param polymorphic whether a join may change between probes and a scan
 * @param lambda one value for all bind joins; null if it depends on their height
 * @param eddies makes the routing for one star of probes; null if the plan's order holds
 */
public record FragmentPlanning(
    JoinPlanner planner,
    boolean polymorphic,
    @Nullable Double lambda,
    double epsilon,
    @Nullable Supplier<Routing> eddies) {
  /**
   * As in section 6.3 of the paper, lambda is 1 / sqrt(height of the join's left side): the more
   * joins an estimate has passed, the sooner it is distrusted. A single pattern has height 0, for
   * which that formula has no value, and counts as 1.
   */
  PolymorphicJoin.Sensitivity sensitivity(int leftHeight) {
    return polymorphic
        ? new PolymorphicJoin.Sensitivity(
            lambda == null ? 1 / Math.sqrt(Math.max(1, leftHeight)) : lambda, epsilon)
        : new PolymorphicJoin.Sensitivity(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }
}
