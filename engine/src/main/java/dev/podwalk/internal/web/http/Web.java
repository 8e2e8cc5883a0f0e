package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.limit.Scheduler;
import dev.podwalk.internal.base.settings.Version;
import java.net.InetAddress;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The HTTP client, threads and per-origin gates that all queries of an engine share. */
public final class Web implements AutoCloseable {
  public static final String USER_AGENT = "Podwalk/" + Version.NUMBER;

  private static final class Worker extends Thread {
    Worker(Runnable task) {
      super(task, "podwalk-fetch");
      setDaemon(true);
    }
  }

  final AddressRules.Resolver resolver;
  private final ExecutorService workers = Executors.newCachedThreadPool(Worker::new);
  private final ScheduledThreadPoolExecutor timers =
      new ScheduledThreadPoolExecutor(1, daemons("podwalk-timer"));
  private final Scheduler scheduler;
  private final Map<String, OriginGate> gates = new ConcurrentHashMap<>();
  final Connections connections;
  final Proxies proxies;
  final AnnouncedSockets announcedSockets = new AnnouncedSockets();
  final String userAgent;
  private @Nullable Connections lasting;

  public Web() {
    this(USER_AGENT, Proxies.OF_THE_JVM);
  }

  public Web(String userAgent, Proxies proxies) {
    this(null, InetAddress::getAllByName, userAgent, proxies);
  }

  /** {@code scheduler} is null for the system's clock. */
  public Web(@Nullable Scheduler scheduler, AddressRules.Resolver resolver) {
    this(scheduler, resolver, USER_AGENT, Proxies.OF_THE_JVM);
  }

  private Web(
      @Nullable Scheduler scheduler,
      AddressRules.Resolver resolver,
      String userAgent,
      Proxies proxies) {
    this.scheduler = scheduler == null ? Scheduler.of(timers) : scheduler;
    this.resolver = resolver;
    this.userAgent = userAgent;
    this.proxies = proxies;
    this.connections = new Connections(proxies);
    timers.setRemoveOnCancelPolicy(true);
  }

  public static ThreadFactory daemons(String name) {
    return task -> {
      var thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  /** Runs a task on a fetching thread: at once if this is one, which saves a hand-over. */
  public void onWorker(Runnable task) {
    if (Thread.currentThread() instanceof Worker) {
      task.run();
    } else {
      workers.execute(task);
    }
  }

  public Executor workers() {
    return workers;
  }

  /** The connections of {@link Sockets}, kept apart so that they use up no stream of a request. */
  synchronized Connections lasting() {
    if (workers.isShutdown()) {
      throw new CancellationException();
    } else if (lasting == null) {
      lasting = new Connections(proxies);
    }
    return lasting;
  }

  OriginGate gate(String origin) {
    return gates.computeIfAbsent(origin, key -> new OriginGate(scheduler));
  }

  @Override
  public void close() {
    workers.shutdownNow();
    timers.shutdownNow();
    connections.close();
    synchronized (this) {
      if (lasting != null) {
        lasting.close();
      }
    }
    try {
      workers.awaitTermination(2, TimeUnit.SECONDS);
      timers.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
