package dev.podwalk.internal.source.traversal;

import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.FetchException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The documents that a watch or an update has read, so that its query can run again without
 * requests.
 */
public interface RememberedDocuments {
  /** What a link gives, if that is known or on its way; null if the traversal must fetch it. */
  @Nullable CompletableFuture<Arrival> recall(Frontier.Visit visit);

  /** Turns a response into an {@link Arrival} when it comes, and remembers that. */
  CompletableFuture<Arrival> remember(Frontier.Visit visit, CompletableFuture<Fetched> response);

  /** Whether the query has an empty answer, and does not fail, when no seed gives a document. */
  boolean goesOnAfter(FetchException missedSeed);

  /** Hears, at the end, of each document that was in demand, but that the user's rules exclude. */
  default void excluded(String url, String reason) {}

  /**
   * Hears, at the end, that a document was linked in several spellings. Only a full traversal joins
   * those, so the documents cannot simply be queried as they are.
   */
  default void metSeveralSpellings() {}

  /**
   * Whether the seeds are those of a replica, so that reading them whole finds every match in it.
   */
  default boolean startsAtReplica() {
    return false;
  }

  /** Whether the query is answered over the user's replica, with its seeds read in addition. */
  default boolean isOverReplica() {
    return false;
  }

  /** Whether a copy in the replica counts only if its server or its listing confirms it now. */
  default boolean needsConfirmedCopies() {
    return false;
  }
}
