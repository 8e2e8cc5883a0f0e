package dev.podwalk.internal.plan.estimate;

import dev.podwalk.internal.sparql.algebra.Op;
import java.util.Optional;
import java.util.OptionalDouble;

/** Estimates the matches of one triple pattern. It can change a plan, but never an answer. */
public interface PatternEstimator {
  Estimate estimate(Op.Pattern pattern);

  /** Empty if triple terms are not counted. */
  default Optional<Estimate> estimate(Op.TripleTermPattern pattern) {
    return Optional.empty();
  }

  /** How many rows an endpoint has for a SERVICE, if it has said so. */
  default OptionalDouble rows(Op.Service service) {
    return OptionalDouble.empty();
  }

  /** A number that changes whenever the estimates have changed enough to plan again. */
  default long version() {
    return 0;
  }
}
