package dev.podwalk.solid;

import dev.podwalk.PodwalkException;
import dev.podwalk.Results;
import java.util.Iterator;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.rdf4j.common.iteration.LookAheadIteration;
import org.eclipse.rdf4j.query.QueryEvaluationException;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.jspecify.annotations.Nullable;

/** Results for RDF4J, which has no report, so that being cut short must be an exception. */
final class ResultIteration<T, R> extends LookAheadIteration<R> {
  private final Results<T> results;
  private final Iterator<T> items;
  private final Set<Results<?>> open;
  private final Function<T, R> conversion;

  /**
   * {@code open} holds the results until they are closed, so that their connection can close them.
   */
  ResultIteration(Supplier<Results<T>> start, Set<Results<?>> open, Function<T, R> conversion) {
    try {
      this.results = start.get();
    } catch (PodwalkException e) {
      throw new QueryEvaluationException(e.getMessage(), e);
    }
    this.items = results.iterator();
    this.open = open;
    this.conversion = conversion;
    open.add(results);
  }

  @Override
  protected @Nullable R getNextElement() {
    try {
      if (items.hasNext()) {
        return conversion.apply(items.next());
      }
    } catch (PodwalkException e) {
      throw new QueryEvaluationException(e.getMessage(), e);
    }
    Optional<String> reason = results.report().cutShort();
    if (reason.isPresent() && !isClosed()) {
      throw new QueryInterruptedException("the results are incomplete: " + reason.get());
    }
    return null;
  }

  @Override
  protected void handleClose() {
    open.remove(results);
    results.close();
  }
}
