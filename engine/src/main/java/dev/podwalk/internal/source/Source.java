package dev.podwalk.internal.source;

/**
 * Something that feeds a query: documents, fragment servers, SPARQL endpoints. Sources only fill
 * tables; the operators give the answers. So a source can change its method at any moment, and
 * fetch too much, without harm to the result.
 *
 * <p>All methods run on the query's thread, and must not wait for a response. Responses come back
 * to that thread through the {@link Inbox}.
 */
public interface Source {
  /** Subscribes to demand. Until then a source fetches only what a plan needs: seeds and counts. */
  void start();

  /** Sends the requests that the keys so far call for. Called in each turn of the query's loop. */
  void advance();

  /** Lines that {@code explain} adds below the plan. */
  default String explain() {
    return "";
  }
}
