package dev.podwalk.internal.live;

import dev.podwalk.SyncWatch;
import dev.podwalk.Watch;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.live.monitor.Monitor;
import dev.podwalk.internal.live.monitor.Notifications;
import dev.podwalk.internal.live.sync.ReplicaWatch;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The watches of one engine, which share a monitor. Thread-safe. Close it before the engine. */
public final class LiveQueries implements AutoCloseable {
  private final Engine engine;
  private final Monitor monitor;
  private final Set<Runnable> closers = ConcurrentHashMap.newKeySet();
  private volatile boolean wasUsed;
  private boolean closed;

  public LiveQueries(Engine engine, Notifications notifications, int socketsPerOrigin) {
    this.engine = engine;
    this.monitor = new Monitor(notifications, socketsPerOrigin);
  }

  public synchronized Watch start(ParsedQuery query, Settings settings, Duration poll) {
    checkIsOpen();
    var live = new LiveQuery(engine, monitor, query, settings, poll);
    launch(live, live.changes::close);
    return live.changes;
  }

  /** Starts a sync that goes on until it is closed. This may log in. */
  public synchronized SyncWatch startSync(
      Settings settings, Duration poll, boolean entersEachPod, boolean isFull) {
    checkIsOpen();
    var sync = new ReplicaWatch(engine, monitor, settings, poll, entersEachPod, isFull);
    launch(sync, sync::close);
    return sync;
  }

  private void checkIsOpen() {
    if (closed) {
      throw new IllegalStateException("the engine is closed");
    }
  }

  private void launch(Runnable watch, Runnable closer) {
    wasUsed = true;
    closers.add(closer);
    engine
        .threads()
        .execute(
            () -> {
              try {
                watch.run();
              } finally {
                closers.remove(closer);
              }
            });
  }

  /** Has the caches forget a document, and the watches read it again at once. */
  public void invalidate(String url) {
    engine.cache().invalidate(url);
    if (wasUsed) {
      monitor.hasChanged(url);
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    closers.forEach(Runnable::run);
    if (wasUsed) {
      monitor.close();
    }
  }
}
