package dev.podwalk.internal.web.index;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What is known of the documents that one user has stored. Called on a query's own thread. */
public interface DocumentIndex {
  /**
   * What is stored now, with the writes that still wait. Blocks, and may have to build an index.
   */
  QuadIndex quads();

  /** Whether something is stored for a URL: a document, or a redirect. */
  boolean holds(String url);

  /**
   * What finished crawls have read whole, and of which nothing was evicted or cleared since:
   * containers, which stand for all below them, and single documents.
   */
  CrawledArea crawled();

  /**
   * The URLs in an area whose content is not known: those that may not be stored, could not be read
   * just then, or have been invalidated. Any of them could match any pattern.
   */
  List<String> unindexed(CrawledArea area);

  /** The earliest time at which any stored document was last confirmed; empty if none is stored. */
  Optional<Instant> oldestKnowledge();
}
