package dev.podwalk;

/** Which links a query follows. */
public enum Follow {
  /** IRIs in triples that match a pattern of the query, and the links that structure a pod. */
  MATCH,
  /**
   * Of those that {@link #MATCH} follows, only the ones that bindings from the query's IRIs need.
   */
  GUIDED,
  /** Every IRI in every document. */
  ALL,
  /** None: only the seeds are read, and what a {@link LinkExtractor} finds. */
  NONE
}
