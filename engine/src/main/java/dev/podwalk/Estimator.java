package dev.podwalk;

/** How the number of matches of a triple pattern is estimated. */
public enum Estimator {
  /**
   * The formulae of Hagedorn et al., "Resource planning for SPARQL query execution on data sharing
   * platforms", over the VoID descriptions found so far.
   */
  HAGEDORN,
  /** The number of triples with the pattern's predicate in the VoID descriptions found so far. */
  PREDICATE,
  /** Exact counts of what was read, and VoID, where there is any, for what is still to come. */
  OBSERVED
}
