package dev.podwalk.internal.sparql.algebra;

import java.util.HashMap;
import java.util.Map;

/** Goes between a triple term as a query writes it and its {@link Op.TripleTermPattern}. */
public final class TripleTermPatterns {
  private TripleTermPatterns() {}

  /** Those of a query, each under the variable that stands for it. */
  public static Map<Term, Op.TripleTermPattern> byVariable(Op root) {
    Map<Term, Op.TripleTermPattern> found = new HashMap<>();
    root.tripleTermPatterns().forEach(pattern -> found.put(pattern.term(), pattern));
    return found;
  }

  /** A pattern of a query with its triple terms in place of the variables that stand for them. */
  public static Op.Pattern written(Op.Pattern pattern, Op root) {
    return new Op.Pattern(
        written(pattern.subject(), root),
        pattern.predicate(),
        written(pattern.object(), root),
        pattern.graph());
  }

  public static Term written(Term term, Op root) {
    return written(term, byVariable(root));
  }

  private static Term written(Term term, Map<Term, Op.TripleTermPattern> patterns) {
    Op.TripleTermPattern parts = patterns.get(term);
    return parts == null
        ? term
        : new TripleTerm(
            written(parts.subject(), patterns),
            parts.predicate(),
            written(parts.object(), patterns));
  }
}
