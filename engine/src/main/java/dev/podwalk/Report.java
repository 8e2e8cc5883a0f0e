package dev.podwalk;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a query has done and what it has left out. Not for apps to implement. */
public interface Report {
  /**
   * Returns whether the query ran to its end or to its {@code LIMIT}. Documents that could not be
   * read do not change this; see {@link #failures()}.
   */
  boolean complete();

  /** Returns why the query was cut short, if it was. Its results then cover what was read. */
  Optional<String> cutShort();

  /** Returns the number of HTTP requests, with retries and redirect hops. */
  long requests();

  /** Returns the number of documents read, from the network or the cache. */
  long documents();

  /** Returns the number of links that wait or are being fetched. */
  long pending();

  /** Returns the number of documents that could not be read. */
  long failed();

  /** Returns how many documents could not be read, by cause, such as {@code HTTP 404}. */
  Map<String, Long> failures();

  /** Returns the first hundred documents that could not be read. {@link #failed()} counts all. */
  default List<Event.DocumentFailed> failedDocuments() {
    return List.of();
  }

  /** Returns how many links were left alone on purpose, by reason. */
  Map<String, Long> skipped();

  /** Returns the first hundred remarks, such as a bad IRI that was dropped from a document. */
  List<String> warnings();

  /**
   * Returns the patterns that {@link Follow#GUIDED} answered by searching around their object, such
   * as {@code ?post ex:author <https://pod.example/card#me>}. Matches elsewhere are missing, even
   * if the query is {@link #complete()}.
   */
  default List<String> searchedAround() {
    return List.of();
  }

  /**
   * Returns, for people to read, why a query ended without a result or an ASK is false: the first
   * pattern that matched nothing, and what came close to it.
   */
  default Optional<String> whyEmpty() {
    return Optional.empty();
  }

  /**
   * Returns how old the knowledge of backlinks is, if the index of a cache on disk said where to
   * look. A link that was made after this moment may have been missed.
   */
  default Optional<Instant> backlinksAsOf() {
    return Optional.empty();
  }

  /**
   * Returns the moment at which the replica was last known to be current, if the answer came from
   * it. Unless the query was offline, allowed stale data or relied on a running sync, that is its
   * start.
   */
  default Optional<Instant> asOf() {
    return Optional.empty();
  }

  /** Returns the bytes of response bodies, as transferred. */
  long bytes();

  /** Returns the number of results. */
  long rows();

  /** Returns how often a join was restarted with a fresh plan. */
  long restarts();

  /** Returns the time from the start to the first result. */
  Optional<Duration> firstRow();

  /** Returns the time from the start to the end, or to now while the query runs. */
  Duration elapsed();
}
