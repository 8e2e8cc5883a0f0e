package dev.podwalk.solid;

import dev.podwalk.Results;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.run.Engine;

/**
 * A {@linkplain Podwalk#sync sync} with its own seeds and options. It asks for each listing, and
 * then only for the members that are new or have changed, and for those that it has not asked for
 * in a day. It can be run many times, but is not thread-safe.
 */
public final class Sync extends Options<Sync> {
  private final Engine engine;
  private boolean pods;
  private boolean full;

  Sync(Engine engine, SettingsBuilder settings) {
    super(settings);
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
    return engine.sync(settings.build(), pods, full);
  }
}
