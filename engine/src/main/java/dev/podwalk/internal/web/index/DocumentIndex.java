package dev.podwalk.internal.web.index;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the documents that one user has stored. It only says where to look: it may be
 * out of date, so no row comes from it. Called on a query's own thread.
 */
public interface DocumentIndex {
  /**
   * The triples with one predicate, over all stored documents.
   *
   * @param subjects the distinct subjects of each document, summed
   * @param objects an estimate of the distinct objects
   */
  record Counts(long triples, long subjects, long objects) {}

  /**
   * The URLs of the documents that have some key of {@code anyOf} and every key of {@code allOf}.
   */
  List<String> documents(List<IndexKey> anyOf, List<IndexKey> allOf);

  /**
   * What is stored now, with the writes that still wait. Blocks, and may have to build an index.
   */
  default QuadIndex quads() {
    return QuadIndex.EMPTY;
  }

  /** Whether something is stored for a URL: a document, or a redirect. */
  boolean holds(String url);

  /** How many documents have a key. */
  long count(IndexKey key);

  /** Whether any document has a key, which is quicker to tell than how many do. */
  boolean contains(IndexKey key);

  /** Null stands for all predicates together. */
  Counts counts(@Nullable Value predicate);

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

  /**
   * When the document was last confirmed that has gone longest without; empty if none is stored.
   */
  Optional<Instant> oldestKnowledge();
}
