package dev.podwalk;

/** How joins are ordered. */
public enum Planner {
  /**
   * An order from the shape of the query alone, after Hartig, "Zero-knowledge query planning for an
   * iterator implementation of link traversal based query execution".
   */
  HEURISTIC,
  /** A left-deep order, chosen greedily for few estimated intermediate rows. */
  CARDINALITY,
  /**
   * The cheapest plan, unless a robust one costs little more, after Heling and Acosta, "Robust
   * query processing for linked data fragments".
   */
  CROP,
  /**
   * A bushy tree of star-shaped groups, after Acosta and Vidal, "Networks of Linked Data Eddies: An
   * Adaptive Web Query Processing Engine for RDF Data".
   */
  NLDE,
  /**
   * Documents and join order chosen together, after Ladwig and Tran, "Multi-objective Linked Data
   * Query Optimization". Needs a source index.
   */
  PARETO
}
