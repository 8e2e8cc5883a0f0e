package dev.podwalk.internal.run;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.Planner;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.pareto.IndexedSource;
import dev.podwalk.internal.source.traversal.Traversal;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;

/**
 * Connects the optional pareto planner, which takes a query's documents from a source index and not
 * from links. See {@link IndexedSource}.
 */
final class ParetoUse {
  private ParetoUse() {}

  static boolean isChosen(Settings settings) {
    return settings.plan().planner() == Planner.PARETO;
  }

  static void checkHasIndex(Settings settings) {
    if (settings.plan().sourceIndex() == null) {
      throw new InvalidQueryException("the pareto planner needs a source index. Set sourceIndex()");
    }
  }

  /**
   * The source that hands the chosen documents to the traversal. Its order of joins goes to the
   * planner.
   */
  static Source source(
      ParsedQuery query, Settings settings, Sources.Parts parts, Traversal traversal) {
    var indexed =
        new IndexedSource(
            query,
            settings.plan(),
            settings.traversal().maxDocuments(),
            parts.context().meter(),
            parts.demand(),
            parts.io(),
            url -> traversal.seed(url, "source index"));
    parts.planning().planner.suggest(indexed.joinOrder());
    return indexed;
  }
}
