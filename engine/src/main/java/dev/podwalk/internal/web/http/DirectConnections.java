package dev.podwalk.internal.web.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The HTTP/1.1 connections of a pool that are kept outside Java's client. Thread-safe. */
final class DirectConnections {
  private static final int MOST_IDLE = 256;
  private static final Duration LONGEST_IDLE = Duration.ofSeconds(30);
  private static final int SPARES = 8;

  /** Opening a connection to a server that answers sooner is not worth doing ahead. */
  private static final Duration DISTANT = Duration.ofMillis(25);

  private final Set<DirectConnection> all = new HashSet<>();

  /** Here and in {@code idleByOrigin}, the most recently used comes last. */
  private final Set<DirectConnection> idle = new LinkedHashSet<>();

  private final Map<String, Deque<DirectConnection>> idleByOrigin = new HashMap<>();
  private final Map<String, Integer> slowAnswers = new HashMap<>();
  private final Map<String, InetAddress> reached = new ConcurrentHashMap<>();
  private boolean closed;

  /** A connection that is open already, if there is one. */
  synchronized @Nullable DirectConnection take(String origin) {
    dropOld();
    Deque<DirectConnection> waiting = idleByOrigin.get(origin);
    DirectConnection connection = waiting == null ? null : waiting.peekLast();
    if (connection != null) {
      removeFromIdle(connection);
    }
    return connection;
  }

  /** A connection that has yet to connect. */
  synchronized DirectConnection create(String origin) {
    var connection = new DirectConnection(origin, reached);
    if (closed) {
      connection.close();
    } else {
      all.add(connection);
    }
    return connection;
  }

  synchronized void keep(DirectConnection connection) {
    if (all.contains(connection)) {
      connection.idleSince = System.nanoTime();
      idle.add(connection);
      idleByOrigin.computeIfAbsent(connection.origin, origin -> new ArrayDeque<>()).add(connection);
      dropOld();
    }
  }

  synchronized void drop(DirectConnection connection) {
    removeFromIdle(connection);
    all.remove(connection);
    connection.close();
  }

  /** A server that has closed one idle connection has closed the older ones too. */
  synchronized void dropIdle(String origin) {
    List.copyOf(idleByOrigin.getOrDefault(origin, new ArrayDeque<>())).forEach(this::drop);
    slowAnswers.remove(origin);
  }

  private void removeFromIdle(DirectConnection connection) {
    if (idle.remove(connection)) {
      Deque<DirectConnection> waiting = requireNonNull(idleByOrigin.get(connection.origin));
      waiting.removeLastOccurrence(connection);
      if (waiting.isEmpty()) {
        idleByOrigin.remove(connection.origin);
      }
    }
  }

  private void dropOld() {
    while (!idle.isEmpty()) {
      DirectConnection oldest = idle.iterator().next();
      if (idle.size() <= MOST_IDLE
          && System.nanoTime() - oldest.idleSince < LONGEST_IDLE.toNanos()) {
        return;
      }
      drop(oldest);
    }
  }

  /**
   * Opens spare connections to a distant origin without HTTP/2, after its second answer. One answer
   * may be all that is wanted from it. A second means that a traversal is descending into a pod,
   * and will soon send many requests at once.
   */
  void answered(String origin, long nanos, int maxInFlight, Executor threads) {
    if (nanos < DISTANT.toNanos()) {
      return;
    }
    int spares;
    synchronized (this) {
      boolean isSecond = slowAnswers.merge(origin, 1, Integer::sum) == 2;
      spares =
          isSecond
              ? Math.min(SPARES, maxInFlight - 1)
                  - (int)
                      all.stream().filter(connection -> connection.origin.equals(origin)).count()
              : 0;
    }
    for (int i = 0; i < spares; i++) {
      threads.execute(() -> openSpare(origin));
    }
  }

  private void openSpare(String origin) {
    DirectConnection connection = create(origin);
    try {
      connection.connect((int) LONGEST_IDLE.toMillis());
      keep(connection);
    } catch (IOException e) {
      // A request that meets the same trouble will report it.
      drop(connection);
    }
  }

  synchronized void close() {
    closed = true;
    List.copyOf(all).forEach(this::drop);
  }
}
