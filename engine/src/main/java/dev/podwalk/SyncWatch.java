package dev.podwalk;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A sync that keeps the replica current until it is closed. While it does, queries over the replica
 * need no request, in this process and in others. Thread-safe.
 *
 * <pre>{@code
 * try (SyncWatch sync = engine.prepareSync().watch()) {
 *   sync.awaitFirstSync();
 *   serveQueries();
 * }
 * }</pre>
 */
public interface SyncWatch extends AutoCloseable {
  /** Returns the report of the first sync, which changes while that runs. */
  Report report();

  /**
   * Waits until the first sync has ended, or this is closed, and returns its report. It waits a few
   * seconds more for {@link #asOf} to be present.
   *
   * @throws PodwalkException if it has failed
   */
  Report awaitFirstSync();

  /**
   * Returns when all of the replica was last confirmed. Empty while queries have to confirm it
   * themselves.
   */
  Optional<Instant> asOf();

  /**
   * Returns what keeps the replica from being confirmed just now, such as a server that is down.
   */
  List<String> outages();

  /**
   * Waits for the end, but no longer than given. Returns whether it has come.
   *
   * @throws PodwalkException if the sync has failed for good, as when its login has expired
   */
  boolean await(Duration patience);

  /** Stops, and waits a moment for that. The replica stays. */
  @Override
  void close();

  /**
   * Returns, for people to read, each server that has had to be polled for want of notifications,
   * and why. The list only grows.
   */
  default List<String> fallbacks() {
    return List.of();
  }
}
