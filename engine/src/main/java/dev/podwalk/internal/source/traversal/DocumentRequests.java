package dev.podwalk.internal.source.traversal;

import java.util.function.Consumer;

/** Asks for documents on behalf of a term that is in demand. */
public interface DocumentRequests {
  /** Puts a document in demand. */
  void want(String url);

  /**
   * Puts a document in demand, and calls back on the query's thread once it is settled: with the
   * outline of whatever it redirects to, or an empty one if it could not be read.
   */
  void read(String url, Consumer<DocumentEdges> then);
}
