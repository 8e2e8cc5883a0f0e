package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.web.index.DocumentIndex;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What one user has in a {@link DiskCache}. Writes are made in the background, and reads see them
 * at once. A write that fails throws nothing, and shows in {@link #warnings}. Thread-safe.
 */
public interface UserCache extends DocumentIndex {
  /** The variant of a URL that the traversal reads. Only these are indexed. */
  String DOCUMENT = "";

  /**
   * Whether a response goes into the index. A page of a fragment server does not; its search form
   * gives it away.
   */
  static boolean isIndexed(String variant, Fetched response) {
    return variant.equals(DOCUMENT)
        && response instanceof Fetched.Rdf document
        && document.triples().stream()
            .noneMatch(
                triple ->
                    triple
                        .getPredicate()
                        .stringValue()
                        .equals("http://www.w3.org/ns/hydra/core#search"));
  }

  /**
   * The stored response, or null if there is none or it is damaged. Blocks.
   *
   * @param chargeMemory is told the heap that the response will take, and may throw
   */
  @Nullable StoredResponse get(String url, String variant, LongConsumer chargeMemory);

  /** Blocks while too many writes wait. */
  void put(String variant, StoredResponse stored);

  /** As {@link #put}, after a 304: the body and the index stay as they are. */
  void refresh(String variant, StoredResponse stored);

  /** Forgets all variants of a URL that is gone. Crawls that cover it stay whole. */
  void remove(String url);

  /** Says that the content of a URL is not known, until it is next put, refreshed or removed. */
  void markUnindexed(String url);

  /** The URLs with this prefix that have a {@link #DOCUMENT} variant or are unindexed, in order. */
  List<String> urls(String prefix);

  /** Call this before a crawl reads anything at or below a URL that it is going to cover. */
  void beginCrawl(String url);

  /**
   * Adds URLs to the {@link #crawled} area, and waits for the write. Returns those left out: not
   * begun, or with something evicted, cleared or not written since.
   */
  List<String> finishCrawl(Collection<String> urls);

  /** Takes exactly these URLs out of the {@link #crawled} area. */
  void dropCrawl(Collection<String> urls);

  /**
   * What is stored of the documents directly in a container, without their triples, by identity.
   * One whose write still waits is left out.
   */
  Map<String, StoredResponse> heads(String container);

  /**
   * Removes a URL to which access was refused. If it was known, it stays unindexed, since access
   * may come back.
   */
  void withdraw(String url);

  /** A small record of this user's; null if there is none. */
  @Nullable String note(String name);

  /**
   * Sets or removes a record, and waits for the write. Clearing a prefix removes the lines of a
   * record that end in a URL with that prefix.
   */
  void putNote(String name, @Nullable String text);

  /** When a sync that is running now last confirmed all of the replica; empty if none runs. */
  Optional<Instant> keptFreshAsOf();

  /**
   * Makes this process the one that keeps the user's replica fresh. Returns what ends that.
   *
   * @throws dev.podwalk.PodwalkException if another sync does so already
   */
  Runnable lockForSync();

  /**
   * Merges the newer documents into the index, if they are enough to slow a query, and waits for
   * that. A crawl or a sync ends with it.
   */
  void optimize();

  /** What went wrong with the cache since this view was made. */
  List<String> warnings();
}
