package dev.podwalk.internal.run;

/** How a query finds its documents. Fragment servers and SERVICE clauses are read in every mode. */
enum SourceMode {
  /** By links alone. */
  TRAVERSAL,
  /** From a source index, by the optional pareto planner. No link is followed. */
  PARETO,
  /**
   * By guided traversal, with a cache on disk in which no crawl covers the seeds. The cache's index
   * adds the documents that point at each object that is searched around.
   */
  BACKLINKS,
  /**
   * From the index of a crawl that covers the seeds. It may be out of date, so the pods are
   * searched as well.
   */
  CRAWL_AND_TRAVERSAL,
  /** From the index of a crawl that covers the seeds, and whose age the user accepts. */
  CRAWL,
  /** From the user's replica. Other documents are read only where its links lead. */
  REPLICA
}
