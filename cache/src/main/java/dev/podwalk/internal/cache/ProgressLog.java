package dev.podwalk.internal.cache;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Tells the user of long work, in at most one line every two seconds. Short work says nothing. */
final class ProgressLog {
  private static final long INTERVAL = TimeUnit.SECONDS.toNanos(2);

  private final Consumer<String> listener;
  private long lastLine = System.nanoTime();

  ProgressLog(Consumer<String> listener) {
    this.listener = listener;
  }

  void say(String line) {
    if (System.nanoTime() - lastLine > INTERVAL) {
      sayNow(line);
    }
  }

  void sayNow(String line) {
    lastLine = System.nanoTime();
    listener.accept(line);
  }
}
