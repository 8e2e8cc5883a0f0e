package dev.podwalk.internal.source.traversal;

import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import java.util.List;

/** The documents that a query starts from. */
public final class Seeds {
  private Seeds() {}

  /**
   * The documents of the query's FROM clauses, else the seeds that the user gave, else the query's
   * own IRIs. A query without patterns needs none.
   */
  public static List<String> of(ParsedQuery query, List<String> given) {
    if (query.selectsDataset()) {
      return query.datasetIris();
    } else if (!given.isEmpty()) {
      return given;
    }
    return query.readsDocuments() ? query.namedIris() : List.of();
  }

  /** Whether an IRI is a constant such as {@code rdf:nil}, which names no data. */
  public static boolean isVocabulary(String iri) {
    return iri.startsWith("http://www.w3.org/");
  }
}
