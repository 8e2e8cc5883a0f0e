package dev.podwalk.internal.web.http;

import java.net.http.HttpClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An engine's connections. Java's client cannot be told to drop one that has gone dead, so the
 * whole client is replaced, and the old one stops when its last request has ended. Thread-safe.
 */
final class Connections implements AutoCloseable {
  /** Routers forget a connection that is idle for a few minutes, and tell neither end. */
  private static final Duration LONGEST_IDLE = Duration.ofSeconds(60);

  /** After this, a direct connection takes over and tries the host's other addresses. */
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);

  /** One client, with the connections that it keeps. */
  static final class Pool {
    /**
     * Java 17's client cannot be closed, but it stops when its thread, found here, is interrupted.
     */
    private @Nullable ThreadGroup threads;

    private final Proxies proxies;
    private @Nullable HttpClient client;
    private boolean isStopped;
    private final Map<String, HttpClient.Version> versions = new ConcurrentHashMap<>();
    final DirectConnections direct = new DirectConnections();
    final SharedConnections shared = new SharedConnections();

    /** Origins that Java's client, which tries only a host's first address, could not reach. */
    final Set<String> directOnly = ConcurrentHashMap.newKeySet();

    private int users;

    private Pool(Proxies proxies) {
      this.proxies = proxies;
    }

    /** Java's client is slow to start, and reading needs it only through a proxy. */
    synchronized HttpClient client() {
      if (isStopped) {
        throw new CancellationException();
      } else if (client == null) {
        ThreadGroup group = newGroup();
        threads = group;
        client =
            CompletableFuture.supplyAsync(
                    () -> newClient(proxies),
                    task -> new Thread(group, task, "podwalk-http-start").start())
                .join();
      }
      return client;
    }

    void answered(String origin, HttpClient.Version version) {
      versions.put(origin, version);
    }

    /** How an origin last answered; null if it never did, so that no connection to it is kept. */
    HttpClient.@Nullable Version versionOf(String origin) {
      return versions.get(origin);
    }

    private synchronized void stop() {
      isStopped = true;
      direct.close();
      if (threads != null) {
        threads.interrupt();
      }
    }

    private synchronized Thread[] clientThreads() {
      if (threads == null) {
        return new Thread[0];
      }
      var running = new Thread[threads.activeCount() + 4];
      return Arrays.copyOf(running, threads.enumerate(running));
    }
  }

  private final Proxies proxies;
  private final Set<Pool> retired = new HashSet<>();
  private Pool current;
  private long lastUse = System.nanoTime();
  private boolean closed;

  Connections(Proxies proxies) {
    this.proxies = proxies;
    this.current = new Pool(proxies);
  }

  /** Before Java 19, a group stays in its parent for ever unless it is a daemon. */
  @SuppressWarnings("removal")
  private static ThreadGroup newGroup() {
    var group = new ThreadGroup("podwalk-http");
    if (Runtime.version().feature() < 19) {
      group.setDaemon(true);
    }
    return group;
  }

  /**
   * Nothing blocks in the client's callbacks, so they run on its own thread, which halves its cost.
   */
  private static HttpClient newClient(Proxies proxies) {
    HttpClient.Builder builder = HttpClient.newBuilder();
    if (proxies.namesNone()) {
      builder.connectTimeout(CONNECT_TIMEOUT);
    }
    return builder
        .executor(Runnable::run)
        .followRedirects(HttpClient.Redirect.NEVER)
        .proxy(proxies)
        .sslContext(LazyTls.context())
        .sslParameters(LazyTls.parameters())
        .build();
  }

  /** The pool for one attempt, to be released after it. */
  synchronized Pool acquire() {
    if (current.users == 0 && System.nanoTime() - lastUse > LONGEST_IDLE.toNanos()) {
      retire(current);
    }
    current.users++;
    return current;
  }

  synchronized void release(Pool pool) {
    lastUse = System.nanoTime();
    if (--pool.users == 0 && retired.remove(pool)) {
      pool.stop();
    }
  }

  /** Gives later requests new connections, unless a pool has been replaced already. */
  synchronized void retire(Pool pool) {
    if (closed || !pool.equals(current)) {
      return;
    }
    current = new Pool(proxies);
    if (pool.users == 0) {
      pool.stop();
    } else {
      retired.add(pool);
    }
  }

  @Override
  public void close() {
    List<Pool> pools;
    synchronized (this) {
      closed = true;
      pools = new ArrayList<>(retired);
      pools.add(current);
    }
    pools.forEach(Pool::stop);
    try {
      for (Pool pool : pools) {
        for (Thread thread : pool.clientThreads()) {
          thread.join(2_000);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
