package dev.podwalk.internal.source.service;

import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.plan.estimate.PatternEstimator;
import dev.podwalk.internal.source.demand.Inputs;
import dev.podwalk.internal.source.demand.ServiceRows;
import dev.podwalk.internal.sparql.algebra.Op;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Adds to an estimator what endpoints have counted, or sent if that is more. */
public record CountedServices(PatternEstimator patterns, Inputs inputs, List<Op.Service> services)
    implements PatternEstimator {
  @Override
  public Estimate estimate(Op.Pattern pattern) {
    return patterns.estimate(pattern);
  }

  @Override
  public Optional<Estimate> estimate(Op.TripleTermPattern pattern) {
    return patterns.estimate(pattern);
  }

  @Override
  public OptionalDouble rows(Op.Service service) {
    ServiceRows table = inputs.rowsOf(service);
    return table.count < 0
        ? OptionalDouble.empty()
        : OptionalDouble.of((double) Math.max(table.count, table.rows.size()));
  }

  @Override
  public long version() {
    return patterns.version()
        + services.stream().filter(service -> inputs.rowsOf(service).count >= 0).count();
  }
}
