package dev.podwalk.internal.source.traversal;

import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.FetchException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What a watch or an update remembers of its documents, so that it can walk them again without
 * requests.
 */
public interface RememberedDocuments {
  /** What a link gives, if that is known or on its way; null if the traversal must fetch it. */
  @Nullable CompletableFuture<Arrival> recall(Frontier.Visit visit);

  /** Digests a response on its way, and remembers what comes of it. */
  CompletableFuture<Arrival> remember(Frontier.Visit visit, CompletableFuture<Fetched> response);

  /** Whether the query has an empty answer, and does not fail, when no seed gives a document. */
  boolean goesOnAfter(FetchException missedSeed);

  /** Hears, at the end, of each document that was in demand, but that the user's rules exclude. */
  default void excluded(String url, String reason) {}

  /**
   * Hears, at the end, that a document was linked in several spellings, which only a walk joins.
   */
  default void metSeveralSpellings() {}

  /** Whether the query is answered over the user's replica, with its seeds read in addition. */
  default boolean isOverReplica() {
    return false;
  }

  /** Whether a copy in the replica counts only if its server or its listing confirms it now. */
  default boolean needsConfirmedCopies() {
    return false;
  }
}
