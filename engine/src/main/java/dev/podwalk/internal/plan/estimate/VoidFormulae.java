package dev.podwalk.internal.plan.estimate;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;

/**
 * The two ways in which Hanski et al. estimate a pattern's matches in one dataset, in "Measuring
 * the potential of client-side adaptive query optimisation for link traversal over decentralised
 * Linked Data documents".
 */
public final class VoidFormulae {
  private VoidFormulae() {}

  /**
   * Table 1, after Hagedorn et al., "Resource planning for SPARQL query execution on data sharing
   * platforms". The row for a fully bound pattern is printed upside down there. The dataset's size
   * stands in where a statistic is missing or a divisor is zero.
   */
  public static double hagedorn(Op.Pattern pattern, VoidDataset dataset) {
    if (pattern.statesClass()
        && pattern.object() instanceof Constant type
        && !dataset.classes().isEmpty()) {
      Double entities = dataset.classes().get(type.value());
      if (entities == null) {
        return 0;
      } else if (pattern.subject() instanceof Variable) {
        return entities > 0 ? entities : dataset.counts().triples();
      }
    } else if (pattern.statesClass()
        && pattern.object() instanceof Constant
        && pattern.subject() instanceof Variable) {
      return dataset.counts().triples();
    }
    VoidDataset.Counts counts = countsFor(pattern, dataset);
    double divisor = divisor(pattern, counts);
    return counts.triples() > 0 && divisor > 0
        ? counts.triples() / divisor
        : dataset.counts().triples();
  }

  /** The size of the predicate's partition, whatever else is bound. */
  public static double predicate(Op.Pattern pattern, VoidDataset dataset) {
    double triples = countsFor(pattern, dataset).triples();
    return triples > 0 ? triples : dataset.counts().triples();
  }

  static double divisor(Op.Pattern pattern, VoidDataset.Counts counts) {
    return (pattern.subject() instanceof Constant ? counts.subjects() : 1)
        * (pattern.object() instanceof Constant ? counts.objects() : 1);
  }

  static VoidDataset.Counts countsFor(Op.Pattern pattern, VoidDataset dataset) {
    return pattern.predicate() instanceof Constant predicate
        ? dataset.properties().getOrDefault(predicate.value(), VoidDataset.Counts.NONE)
        : dataset.counts();
  }
}
