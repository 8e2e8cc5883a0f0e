package dev.podwalk.solid;

import dev.podwalk.Results;
import dev.podwalk.SyncWatch;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.live.LiveQueries;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.run.SyncObserver;

/**
 * A {@linkplain Podwalk#sync sync} with its own seeds and options. It asks for each listing, and
 * then only for the members that are new or have changed, and for those that it has not asked for
 * in a day. It can be run many times, but is not thread-safe.
 */
public final class Sync extends Options<Sync> {
  private final Engine engine;
  private final LiveQueries watches;
  private boolean pods;
  private boolean full;

  Sync(Engine engine, LiveQueries watches, SettingsBuilder settings) {
    super(settings);
    this.watches = watches;
    this.engine = engine;
  }

  @Override
  Sync self() {
    return this;
  }

  /**
   * Sets whether it also enters the pod of each WebID that it meets, now and later. Default: no.
   */
  public Sync pods(boolean pods) {
    this.pods = pods;
    return this;
  }

  /** Sets whether it asks for every document, which shows withdrawn access at once. Default: no. */
  public Sync full(boolean full) {
    this.full = full;
    return this;
  }

  /** Starts it. The results are the URLs of the documents read or confirmed. */
  public Results<String> run() {
    return engine.sync(settings.build(), pods, full, SyncObserver.NONE);
  }

  /**
   * Starts it, and then keeps all of the replica current until closed: by notifications, and by
   * asking for each listing every {@link #poll}, or sooner where things change. Meanwhile, queries
   * over the replica need no request.
   *
   * @throws dev.podwalk.PodwalkException if another one runs for this user and folder
   */
  public SyncWatch watch() {
    return watches.startSync(settings.build(), settings.poll, pods, full);
  }
}
