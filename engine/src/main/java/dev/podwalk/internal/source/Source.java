package dev.podwalk.internal.source;

/**
 * Something that feeds a query: documents, a fragment server, SPARQL endpoints. Sources only fill
 * tables; the operators give the answers. So a source can change its method at any moment, and
 * fetch too much, without harm to the result.
 */
public interface Source {
  /** Sends whatever requests the data so far calls for. */
  void advance();

  /** Whether no request is under way or due. Asked right after {@link #advance}. */
  boolean isIdle();

  /** Lines that {@code explain} adds below the plan. */
  default String explain() {
    return "";
  }
}
