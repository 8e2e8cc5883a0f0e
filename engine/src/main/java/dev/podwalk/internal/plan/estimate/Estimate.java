package dev.podwalk.internal.plan.estimate;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/**
 * The expected size of a bag of solutions.
 *
 * @param distinct how many different values each variable takes
 * @param work the intermediate rows that it takes to produce the bag
 */
public record Estimate(
    double rows, Map<Variable, Double> distinct, double work, boolean isFromIndex) {
  public Estimate(double rows, Map<Variable, Double> distinct, double work) {
    this(rows, distinct, work, false);
  }

  /**
   * Marks the counts as those of a whole index. If two operands share several variables, a join
   * then uses only the most selective one. Over much data such variables are rarely independent (a
   * person and that person's id are not), and multiplying their selectivities would estimate far
   * too few rows.
   */
  Estimate fromIndex() {
    return new Estimate(rows, distinct, work, true);
  }

  public static final Estimate UNIT = new Estimate(1, Map.of(), 0);

  /** An estimate in which each variable has a different value in every row. */
  public static Estimate of(double rows, Collection<Variable> variables) {
    Map<Variable, Double> distinct = new HashMap<>();
    variables.forEach(variable -> distinct.put(variable, rows));
    return new Estimate(rows, distinct, 0);
  }

  /**
   * The estimate of a pattern, from its numbers of matches, distinct subjects and distinct objects.
   */
  public static Estimate of(Op.Pattern pattern, double rows, double subjects, double objects) {
    Estimate estimate = of(rows, Scopes.variablesIn(pattern.terms()));
    if (pattern.subject() instanceof Variable subject) {
      estimate.distinct.put(subject, Math.min(rows, subjects));
    }
    if (pattern.object() instanceof Variable object) {
      estimate.distinct.put(object, Math.min(rows, objects));
    }
    return estimate;
  }

  /**
   * Joins with the usual assumption: on each shared variable, the values of the side that has fewer
   * all occur on the other. The right side does only the share of its work that the left asks for.
   */
  public Estimate join(Estimate right) {
    boolean indexed = isFromIndex || right.isFromIndex;
    double joined = rows * right.rows;
    double share = 1;
    Map<Variable, Double> merged = new HashMap<>(distinct);
    for (Map.Entry<Variable, Double> entry : right.distinct.entrySet()) {
      Double mine = distinct.get(entry.getKey());
      if (mine != null) {
        double values = Math.max(1, Math.max(mine, entry.getValue()));
        joined = indexed ? Math.min(joined, rows * right.rows / values) : joined / values;
        share = Math.min(share, mine / Math.max(1, entry.getValue()));
      }
      merged.merge(entry.getKey(), entry.getValue(), Math::min);
    }
    return new Estimate(rows, merged, work + rows + joined + right.work * share, indexed)
        .withRows(joined);
  }

  public Estimate union(Estimate other) {
    Map<Variable, Double> merged = new HashMap<>(distinct);
    other.distinct.forEach((variable, count) -> merged.merge(variable, count, Math::max));
    return new Estimate(
        rows + other.rows, merged, work + other.work, isFromIndex || other.isFromIndex);
  }

  public Estimate withRows(double count) {
    // Keeps a long chain of cross products finite, and so comparable.
    double bounded = Math.min(count, 1e100);
    Map<Variable, Double> capped = new HashMap<>(distinct);
    capped.replaceAll((variable, values) -> Math.min(values, bounded));
    return new Estimate(bounded, capped, work, isFromIndex);
  }

  public Estimate project(Collection<Variable> variables) {
    Map<Variable, Double> kept = new HashMap<>(distinct);
    kept.keySet().retainAll(variables);
    return new Estimate(rows, kept, work, isFromIndex);
  }

  /** One row for each combination of values. */
  public Estimate deduplicated() {
    return withRows(
        Math.min(rows, distinct.values().stream().reduce(1.0, (first, second) -> first * second)));
  }
}
