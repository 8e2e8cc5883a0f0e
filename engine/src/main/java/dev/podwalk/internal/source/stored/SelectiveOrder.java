package dev.podwalk.internal.source.stored;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.plan.estimate.Estimates;
import dev.podwalk.internal.source.demand.JoinOrder;
import dev.podwalk.internal.source.demand.KeySet;
import dev.podwalk.internal.sparql.algebra.Equalities;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Takes next the operand that costs least to look up, given the keys so far. Demand builds no rows,
 * so an operand that is not connected costs no more than its own matches.
 */
final class SelectiveOrder implements JoinOrder {
  /**
   * A pattern with no more subjects than this is entered by them. Reading their own documents costs
   * little, and also finds those outside the crawl.
   */
  static final double FEW = 32;

  /** The number of keys that is assumed for a variable without an estimate. */
  private static final double USUAL_KEYS = 100;

  private final Estimates estimates;
  private final Scopes scopes;
  private final WorkMeter meter;
  private final Map<Variable, Double> latest = new HashMap<>();
  private final IdentityHashMap<Op, Map<Variable, Double>> atEntry = new IdentityHashMap<>();

  SelectiveOrder(IndexCounts counts, Scopes scopes, WorkMeter meter) {
    this.estimates = new Estimates(counts, scopes);
    this.scopes = scopes;
    this.meter = meter;
  }

  @Override
  public boolean findsByValue() {
    return true;
  }

  /** How many keys a variable is expected to have when an operation is looked up. */
  double keys(Op op, Variable variable) {
    return atEntry
        .getOrDefault(op, latest)
        .getOrDefault(variable, latest.getOrDefault(variable, USUAL_KEYS));
  }

  /** The matches that are read if an operation is looked up by the keys of a variable. */
  double matches(Op op, Variable variable, double keys) {
    Estimate whole = estimates.of(op);
    return size(op)
        * Math.min(1, keys / Math.max(1, whole.distinct().getOrDefault(variable, whole.rows())));
  }

  /** A group is entered at its smallest part, and an OPTIONAL by the keys of its left side. */
  double size(Op op) {
    if (op instanceof Op.Extend bind) {
      return size(bind.input());
    } else if (op instanceof Op.Join join) {
      return join.operands().stream().mapToDouble(this::size).min().orElse(0)
          + estimates.of(join).rows();
    } else if (op instanceof Op.LeftJoin optional) {
      return size(optional.left()) + estimates.of(optional).rows();
    }
    return estimates.of(op).rows() + estimates.of(op).work();
  }

  @Override
  public List<Op> of(Op.Join join, Map<Variable, KeySet> given) {
    Map<Variable, Double> keys = new HashMap<>();
    given.keySet().forEach(variable -> keys.put(variable, keys(join, variable)));
    List<Op> remaining = new ArrayList<>(join.operands());
    List<Op> ordered = new ArrayList<>();
    while (!remaining.isEmpty()) {
      passThroughEqualities(join, keys);
      Op next =
          Collections.min(
              remaining,
              Comparator.comparingDouble(
                  operand -> isFewSubjects(operand, keys) ? 0 : cost(operand, keys)));
      Map<Variable, Double> entering = Map.copyOf(keys);
      next.descendants().forEach(op -> atEntry.put(op, entering));
      double rows = estimates.of(next).rows() * cost(next, keys) / Math.max(1e-9, size(next));
      for (Variable variable : scopes.of(next).certain()) {
        keys.merge(
            variable,
            Math.min(rows, estimates.of(next).distinct().getOrDefault(variable, rows)),
            Math::min);
      }
      ordered.add(remaining.remove(remaining.indexOf(next)));
    }
    latest.putAll(keys);
    return ordered;
  }

  private void passThroughEqualities(Op.Join join, Map<Variable, Double> keys) {
    for (Variable variable :
        join.filters().isEmpty() ? Set.<Variable>of() : scopes.of(join).possible()) {
      for (Term equal : Equalities.of(variable, join.filters())) {
        Double known = equal instanceof Variable other ? keys.get(other) : Double.valueOf(1);
        if (known != null) {
          keys.merge(variable, known, Math::min);
        }
      }
    }
  }

  private double cost(Op operand, Map<Variable, Double> keys) {
    meter.step();
    double least = size(operand);
    for (Variable variable : Scopes.shared(scopes.of(operand).possible(), keys.keySet())) {
      least = Math.min(least, matches(operand, variable, requireNonNull(keys.get(variable))));
    }
    return least;
  }

  private static boolean isFewSubjects(Op operand, Map<Variable, Double> keys) {
    return operand instanceof Op.Pattern pattern
        && (!(pattern.subject() instanceof Variable subject)
            || keys.getOrDefault(subject, Double.MAX_VALUE) <= FEW);
  }
}
