package dev.podwalk.internal.run;

import dev.podwalk.Event;
import dev.podwalk.Report;
import dev.podwalk.internal.base.limit.Scheduler;
import dev.podwalk.internal.web.http.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The report of a query, written by its thread and read by any. */
final class QueryStatistics implements Report {
  private static final int MOST_WARNINGS = 100;
  private static final int MOST_FAILURES = 100;

  private final Session session;
  private final Scheduler clock;
  private final long start;
  private final Map<String, Long> failures = new TreeMap<>();
  private final Map<String, Long> skipped = new TreeMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> searchedAround = new LinkedHashSet<>();
  private final List<Event.DocumentFailed> failedDocuments = new ArrayList<>();
  private @Nullable String whyEmpty;
  private @Nullable Instant backlinksAsOf;
  private @Nullable Instant asOf;
  private @Nullable String cutShort;
  private @Nullable Duration firstRow;
  private @Nullable Duration total;
  private boolean failedWhole;
  private long documents;
  private long pending;
  private long rows;
  private long restarts;

  QueryStatistics(Session session, long start) {
    this.session = session;
    this.clock = session.web().scheduler();
    this.start = start;
  }

  synchronized void record(Event event) {
    if (event instanceof Event.DocumentRead) {
      documents++;
    } else if (event instanceof Event.DocumentFailed failure) {
      failures.merge(failure.cause(), 1L, Long::sum);
      if (failedDocuments.size() < MOST_FAILURES) {
        failedDocuments.add(failure);
      }
    } else if (event instanceof Event.PlanChanged change && change.restart()) {
      restarts++;
    } else if (event instanceof Event.RowFound row && rows++ == 0) {
      firstRow = row.elapsed();
    }
  }

  synchronized void skip(String reason) {
    skipped.merge(reason, 1L, Long::sum);
  }

  synchronized void warn(String warning) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.add(warning);
    }
  }

  synchronized void searchedAround(String pattern) {
    searchedAround.add(pattern);
  }

  synchronized void usedIndex(Instant since) {
    backlinksAsOf = since;
  }

  @Override
  public synchronized Optional<Instant> backlinksAsOf() {
    return Optional.ofNullable(backlinksAsOf);
  }

  /** Counts the stored documents whose triples the query has without reading each. */
  synchronized void readInPlace(long stored) {
    documents += stored;
  }

  synchronized void setAsOf(Instant time) {
    asOf = time;
  }

  @Override
  public synchronized Optional<Instant> asOf() {
    return Optional.ofNullable(asOf);
  }

  synchronized void setWhyEmpty(String reason) {
    whyEmpty = reason;
  }

  synchronized void setPending(long links) {
    pending = links;
  }

  /**
   * Records why the answer is incomplete. Only the first reason is kept, and one that comes after
   * the query has ended is ignored.
   */
  synchronized void markCutShort(String reason) {
    if (cutShort == null && total == null) {
      cutShort = reason;
    }
  }

  /** The LIMIT was reached, so whatever was left out on the way is not missed. */
  synchronized void clearCutShort() {
    cutShort = null;
  }

  synchronized void end(boolean failed) {
    total = elapsed();
    failedWhole = failed;
  }

  @Override
  public synchronized boolean complete() {
    return total != null && cutShort == null && !failedWhole;
  }

  @Override
  public synchronized Optional<String> cutShort() {
    return Optional.ofNullable(cutShort);
  }

  @Override
  public long requests() {
    return session.requests();
  }

  @Override
  public synchronized long documents() {
    return documents;
  }

  @Override
  public synchronized long pending() {
    return pending;
  }

  @Override
  public synchronized long failed() {
    return failures.values().stream().mapToLong(Long::longValue).sum();
  }

  @Override
  public synchronized Map<String, Long> failures() {
    return Collections.unmodifiableMap(new TreeMap<>(failures));
  }

  @Override
  public synchronized Map<String, Long> skipped() {
    return Collections.unmodifiableMap(new TreeMap<>(skipped));
  }

  @Override
  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public synchronized List<String> searchedAround() {
    return List.copyOf(searchedAround);
  }

  @Override
  public synchronized List<Event.DocumentFailed> failedDocuments() {
    return List.copyOf(failedDocuments);
  }

  @Override
  public synchronized Optional<String> whyEmpty() {
    return Optional.ofNullable(whyEmpty);
  }

  @Override
  public long bytes() {
    return session.bytes();
  }

  @Override
  public synchronized long rows() {
    return rows;
  }

  @Override
  public synchronized long restarts() {
    return restarts;
  }

  @Override
  public synchronized Optional<Duration> firstRow() {
    return Optional.ofNullable(firstRow);
  }

  @Override
  public synchronized String toString() {
    return (total == null
            ? "running"
            : complete() ? "complete" : failedWhole ? "failed" : "incomplete")
        + (cutShort == null ? "" : " (" + cutShort + ")")
        + ": rows "
        + rows
        + ", documents "
        + documents
        + ", requests "
        + requests()
        + ", "
        + elapsed().toMillis()
        + " ms"
        + (failures.isEmpty() ? "" : "; failed " + failures)
        + (skipped.isEmpty() ? "" : "; skipped " + skipped)
        + (searchedAround.isEmpty() ? "" : "; searched only around " + searchedAround)
        + (warnings.isEmpty() ? "" : "; warnings " + warnings.size());
  }

  @Override
  public synchronized Duration elapsed() {
    return total != null ? total : Duration.ofNanos(clock.nanoTime() - start);
  }
}
