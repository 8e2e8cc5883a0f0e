package dev.podwalk.internal.run;

import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.web.fetch.Replica;
import java.time.Instant;
import java.util.List;

/** Takes part in a sync for a caller that goes on to watch the replica. */
public interface SyncObserver {
  SyncObserver NONE = new SyncObserver() {};

  /**
   * Whether the stored copy of a URL is being kept current, so that it needs no request. Any thread
   * may call this.
   */
  default boolean keepsFresh(String url) {
    return false;
  }

  /** Hears of the URLs that belong to some of the seeds, whether or not they gave a document. */
  default void reached(List<Frontier.Visit> visits, boolean entersEachPod, Instant asOf) {}

  /**
   * Hears of the replica as it is when the sync has ended, which includes what other syncs have
   * added meanwhile.
   */
  default void finished(Replica replica) {}
}
