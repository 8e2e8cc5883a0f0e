package dev.podwalk.internal.demand;

import dev.podwalk.internal.algebra.Op;
import dev.podwalk.internal.frontier.Conventions;
import dev.podwalk.internal.frontier.Explorer;
import dev.podwalk.internal.operator.Evaluation;
import java.util.Map;

/** Keeps the documents that a query needs in demand as the store grows. */
public final class Demand {
  private final Flow flow;

  public Demand(Op root, Evaluation evaluation, Conventions conventions, Explorer explorer) {
    this.flow = new Flows(root, evaluation, conventions, explorer).of(root, Map.of());
  }

  /** Whether a constant leads to every pattern, so that demand alone can say what to fetch. */
  public boolean coversQuery() {
    return flow.direction() != Flow.Direction.NOWHERE;
  }

  public void advance() {
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Rule rule : flow.rules()) {
        changed |= rule.fire();
      }
    }
  }
}
