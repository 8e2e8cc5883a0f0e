package dev.podwalk.internal.cli;

import java.util.Locale;
import java.util.function.LongConsumer;

/** The progress line of a large upload or download. It is told the bytes done so far. */
final class TransferProgress implements LongConsumer, AutoCloseable {
  private static final long LARGE = 1_000_000;
  private static final long REDRAW_NANOS = 200_000_000;
  private static final int WIDTH = 20;

  private final Streams streams;
  private final long total;
  private final long startedAt = System.nanoTime();
  private long drawnAt = startedAt - REDRAW_NANOS;
  private boolean isShown;

  /** {@code total} is -1 if it is not known. */
  TransferProgress(Streams streams, long total) {
    this.streams = streams;
    this.total = total;
  }

  @Override
  public synchronized void accept(long done) {
    long now = System.nanoTime();
    if (Math.max(done, total) >= LARGE && now - drawnAt >= REDRAW_NANOS) {
      drawnAt = now;
      isShown = true;
      streams.status(line(done, total, now - startedAt));
    }
  }

  static String line(long done, long total, long nanos) {
    String speed = nanos < REDRAW_NANOS ? "" : ", " + megabytes(done * 1e9 / nanos) + " MB/s";
    if (total <= 0) {
      return megabytes((double) done) + " MB" + speed;
    }
    int filled = (int) Math.min(WIDTH, WIDTH * done / total);
    return "["
        + "#".repeat(filled)
        + "-".repeat(WIDTH - filled)
        + "] "
        + megabytes((double) done)
        + " of "
        + megabytes((double) total)
        + " MB"
        + speed;
  }

  private static String megabytes(double bytes) {
    return String.format(Locale.ROOT, "%.1f", bytes / 1e6);
  }

  @Override
  public synchronized void close() {
    if (isShown) {
      streams.status("");
    }
  }
}
