package dev.podwalk.internal.cli;

import dev.podwalk.Report;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** The progress line of a sync. For one thread at a time. */
final class ProgressBar {
  private static final int WIDTH = 20;

  /** The pace is that of the last seconds, since what is stored already goes by much faster. */
  private static final Duration WINDOW = Duration.ofSeconds(10);

  private static final Duration SHORTEST_WINDOW = Duration.ofSeconds(1);

  private record Sample(Duration elapsed, long done) {}

  private final Deque<Sample> samples = new ArrayDeque<>();

  String line(Report report) {
    return line(report.documents() + report.failed(), report.pending(), report.elapsed());
  }

  /** {@code pending} grows as listings are read, so the bar can go back. */
  String line(long done, long pending, Duration elapsed) {
    samples.addLast(new Sample(elapsed, done));
    while (elapsed.minus(samples.getFirst().elapsed()).compareTo(WINDOW) > 0) {
      samples.removeFirst();
    }
    long total = done + pending;
    int filled = (int) (WIDTH * done / Math.max(1, total));
    String line =
        "["
            + "#".repeat(filled)
            + "-".repeat(WIDTH - filled)
            + "] "
            + done
            + " of "
            + Summaries.plural(total, "document");
    Duration span = elapsed.minus(samples.getFirst().elapsed());
    long doneInSpan = done - samples.getFirst().done();
    return pending == 0 || doneInSpan == 0 || span.compareTo(SHORTEST_WINDOW) < 0
        ? line
        : line + ", " + rounded(span.multipliedBy(pending).dividedBy(doneInSpan)) + " left";
  }

  private static String rounded(Duration left) {
    if (left.toSeconds() < 100) {
      return Math.max(1, left.toSeconds()) + " s";
    }
    long minutes = left.plusSeconds(30).toMinutes();
    return minutes < 100 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
  }
}
