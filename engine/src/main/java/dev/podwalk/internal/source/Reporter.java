package dev.podwalk.internal.source;

import dev.podwalk.Event;
import dev.podwalk.internal.sparql.algebra.Op;
import java.time.Duration;
import java.time.Instant;

/** Where sources say what they did and what they left out. Only for the query's own thread. */
public interface Reporter {
  Duration elapsed();

  void report(Event event);

  /** Counts a link that was left alone on purpose. */
  void skipped(String url, String reason);

  void warn(String warning);

  /**
   * Says that a pattern was answered only from the documents around its object, so that matches
   * which stand elsewhere are missing. Saying it twice does no harm.
   */
  void searchedAround(Op.Pattern pattern);

  /**
   * Says that documents were chosen by an index, whose oldest knowledge dates from {@code since}.
   */
  void usedIndex(Instant since);

  /** Says that the answer will lack something, and why. */
  void cutShort(String reason);

  /** Says how many links wait or are being fetched. */
  void pending(long links);
}
