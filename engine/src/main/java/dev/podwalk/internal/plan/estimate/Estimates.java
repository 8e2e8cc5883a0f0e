package dev.podwalk.internal.plan.estimate;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.OpVisitor;
import dev.podwalk.internal.sparql.algebra.Repeat;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Composes the estimates of operations from those of their patterns, as they stand at one moment.
 */
public final class Estimates {
  /** How many steps a repeated path is taken to go. */
  private static final double PATH_LENGTH = 3;

  /** Assumed of an input of unknown size, so that it is joined neither first nor last. */
  private static final double UNKNOWN_ROWS = 1_000;

  private final PatternEstimator patterns;
  private final Scopes scopes;
  private final IdentityHashMap<Op, Estimate> known = new IdentityHashMap<>();

  public Estimates(PatternEstimator patterns, Scopes scopes) {
    this.patterns = patterns;
    this.scopes = scopes;
  }

  public Estimate of(Op op) {
    Estimate estimate = known.get(op);
    if (estimate == null) {
      estimate = op.accept(new Rules());
      known.put(op, estimate);
    }
    return estimate;
  }

  private final class Rules implements OpVisitor<Estimate> {
    @Override
    public Estimate visit(Op.Pattern op) {
      return patterns.estimate(op);
    }

    @Override
    public Estimate visit(Op.TripleTermPattern op) {
      return patterns.estimate(op).orElseGet(() -> Estimate.of(UNKNOWN_ROWS, variables(op)));
    }

    @Override
    public Estimate visit(Op.GraphNames op) {
      return Estimate.of(UNKNOWN_ROWS, variables(op));
    }

    @Override
    public Estimate visit(Op.Nodes op) {
      return of(op.source()).project(variables(op));
    }

    @Override
    public Estimate visit(Op.Closure op) {
      return closure(op, variables(op));
    }

    @Override
    public Estimate visit(Op.Table op) {
      return Estimate.of(op.rows().size(), variables(op));
    }

    @Override
    public Estimate visit(Op.Service op) {
      return Estimate.of(patterns.rows(op).orElse(UNKNOWN_ROWS), variables(op));
    }

    @Override
    public Estimate visit(Op.Join op) {
      return join(op.operands().stream().map(Estimates.this::of).toList());
    }

    @Override
    public Estimate visit(Op.Union op) {
      return op.branches().stream().map(Estimates.this::of).reduce(Estimate::union).orElseThrow();
    }

    @Override
    public Estimate visit(Op.LeftJoin op) {
      Estimate left = of(op.left());
      Estimate matched = left.join(of(op.right()));
      return matched.rows() > left.rows()
          ? matched
          : new Estimate(left.rows(), left.distinct(), matched.work());
    }

    @Override
    public Estimate visit(Op.Minus op) {
      return of(op.left()).project(variables(op));
    }

    @Override
    public Estimate visit(Op.Extend op) {
      Estimate input = of(op.input());
      return input.union(new Estimate(0, Map.of(op.variable(), input.rows()), 0));
    }

    @Override
    public Estimate visit(Op.Group op) {
      return of(op.input()).project(op.keys()).deduplicated();
    }

    @Override
    public Estimate visit(Op.Order op) {
      return of(op.input()).project(variables(op));
    }

    @Override
    public Estimate visit(Op.Project op) {
      return of(op.input()).project(variables(op));
    }

    @Override
    public Estimate visit(Op.Distinct op) {
      return of(op.input()).deduplicated();
    }

    @Override
    public Estimate visit(Op.Slice op) {
      Estimate input = of(op.input());
      return input.withRows(Math.min(input.rows(), (double) op.limit()));
    }
  }

  private Set<Variable> variables(Op op) {
    return scopes.of(op).possible();
  }

  /** Smallest first, then whichever connected operand keeps the result smallest. */
  private static Estimate join(List<Estimate> operands) {
    List<Estimate> rest = new ArrayList<>(operands);
    Estimate joined = Estimate.UNIT;
    while (!rest.isEmpty()) {
      Estimate left = joined;
      Estimate next =
          Collections.min(
              rest,
              Comparator.comparing(
                      (Estimate each) ->
                          Collections.disjoint(left.distinct().keySet(), each.distinct().keySet()))
                  .thenComparingDouble(each -> left.join(each).rows()));
      rest.remove(next);
      joined = left.join(next);
    }
    return joined;
  }

  private Estimate closure(Op.Closure path, Set<Variable> variables) {
    Estimate step = of(path.step());
    double itself = path.repeat() == Repeat.ONE_OR_MORE ? 0 : 1;
    double length = path.repeat() == Repeat.ZERO_OR_ONE ? 1 : PATH_LENGTH;
    double origins =
        step.distinct().getOrDefault(path.end() instanceof Constant ? path.to() : path.from(), 1.0);
    double reach = itself + length * step.rows() / Math.max(1, origins);
    if (path.start() instanceof Constant || path.end() instanceof Constant) {
      return Estimate.of(reach, variables);
    }
    // Every node reaches itself, so there are far more starts than steps.
    double starts = itself == 0 ? origins : 100 * (step.rows() + 1);
    return new Estimate(starts * reach, Estimate.of(starts, variables).distinct(), starts * reach);
  }
}
