package dev.podwalk;

/** The order in which waiting links are fetched. */
public enum Priority {
  /** First the documents that the query's bindings need. */
  DEMAND,
  /** In the order of their discovery. */
  FIFO
}
