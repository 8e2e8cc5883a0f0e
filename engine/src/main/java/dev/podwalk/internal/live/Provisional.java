package dev.podwalk.internal.live;

import dev.podwalk.Report;
import dev.podwalk.internal.run.Pass;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Decides when a pass stops to work out a provisional answer. */
final class Provisional<T> implements Pass.Observer<T> {
  private static final long LEAST_PAUSE_NANOS = 40_000_000;

  /** The pause after an answer, as a multiple of the time it took. This bounds their total cost. */
  private static final int PAUSE_PER_COST = 15;

  private final long documentsShown;
  private final LongSupplier reuses;
  private final BiConsumer<List<T>, Report> publish;
  private long due = System.nanoTime() + LEAST_PAUSE_NANOS;
  private long lastDocuments;
  private long lastReuses;

  /**
   * No answer is published until the pass has more documents than the rows on show came from.
   * Otherwise those rows would vanish and come back.
   *
   * @param documentsShown how many stale documents the rows on show are from
   * @param reuses counts the documents that were taken from the snapshot
   */
  Provisional(long documentsShown, LongSupplier reuses, BiConsumer<List<T>, Report> publish) {
    this.documentsShown = documentsShown;
    this.reuses = reuses;
    this.publish = publish;
    this.lastReuses = reuses.getAsLong();
  }

  @Override
  public void progressed(Report report, Supplier<List<T>> soFar) {
    long start = System.nanoTime();
    if (start - due < 0) {
      return;
    }
    boolean isReusing = reuses.getAsLong() != lastReuses;
    lastReuses = reuses.getAsLong();
    if (!isReusing && report.documents() > Math.max(lastDocuments, documentsShown)) {
      lastDocuments = report.documents();
      publish.accept(soFar.get(), report);
    }
    long end = System.nanoTime();
    due = end + Math.max(LEAST_PAUSE_NANOS, PAUSE_PER_COST * (end - start));
  }
}
