package dev.podwalk.internal.web.http;

import dev.podwalk.internal.web.http2.Http2Connection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP/2 connection of each origin. While the first request to an origin connects, the others
 * wait for it, rather than each make a handshake of its own. Thread-safe.
 */
final class SharedConnections {
  /** Each has a thread, and a query may meet thousands of origins. */
  private static final int MOST_KEPT = 256;

  /** The most recently used comes last. */
  private final Map<String, Http2Connection> open = new LinkedHashMap<>(16, 0.75f, true);

  private final Map<String, CountDownLatch> connecting = new HashMap<>();
  private final Set<String> withoutHttp2 = new HashSet<>();

  synchronized boolean lacksHttp2(String origin) {
    return withoutHttp2.contains(origin);
  }

  /** Null if the caller must connect, and then call {@link #endConnecting} whatever happens. */
  @Nullable Http2Connection await(String origin) throws InterruptedException {
    CountDownLatch first;
    synchronized (this) {
      Http2Connection connection = usable(origin);
      if (connection != null) {
        return connection;
      }
      first = connecting.putIfAbsent(origin, new CountDownLatch(1));
    }
    if (first != null) {
      first.await();
    }
    return usable(origin);
  }

  private synchronized @Nullable Http2Connection usable(String origin) {
    Http2Connection connection = open.get(origin);
    return connection != null && connection.takesRequests() ? connection : null;
  }

  synchronized void endConnecting(String origin) {
    CountDownLatch first = connecting.remove(origin);
    if (first != null) {
      first.countDown();
    }
  }

  synchronized void noteLackOfHttp2(String origin) {
    withoutHttp2.add(origin);
  }

  /** Returns the connection to use, which is another if two requests have connected at once. */
  synchronized Http2Connection add(String origin, Http2Connection connection) {
    Http2Connection earlier = usable(origin);
    if (earlier != null) {
      connection.closeIfIdle();
      return earlier;
    }
    Iterator<Http2Connection> oldestFirst = open.values().iterator();
    while (open.size() >= MOST_KEPT && oldestFirst.hasNext()) {
      if (oldestFirst.next().closeIfIdle()) {
        oldestFirst.remove();
      }
    }
    open.put(origin, connection);
    return connection;
  }
}
