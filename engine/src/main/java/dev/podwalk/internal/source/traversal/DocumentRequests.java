package dev.podwalk.internal.source.traversal;

import java.util.function.Consumer;

/** Asks for documents on behalf of a term that is in demand. */
public interface DocumentRequests {
  /** Wants a document. It is fetched only if a link also leads to it. */
  void want(String url);

  /**
   * Wants a document, and calls back on the query's thread with its edges once it is settled.
   * Redirects are followed. A document that could not be read has no edges.
   */
  void read(String url, Consumer<DocumentEdges> then);
}
