package dev.podwalk.internal.live;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.live.monitor.Monitor;
import dev.podwalk.internal.web.fetch.Fetched;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Tells the monitor which URLs a watch has gained and lost, in one batch after each pass. It also
 * ranks the new ones, since a server may allow fewer sockets than there are documents. Only for the
 * watch's own thread.
 */
final class MonitorUpdates {
  private static final int RANK_OF_SEED = 3;
  private static final int RANK_OF_CONTAINER = 2;
  private static final int RANK_OF_MATCH = 1;

  private final Monitor monitor;
  private final boolean offline;
  private List<WatchedUrl> added = new ArrayList<>();
  private List<WatchedUrl> removed = new ArrayList<>();

  /** If {@code offline}, only local files are monitored. */
  MonitorUpdates(Monitor monitor, boolean offline) {
    this.monitor = monitor;
    this.offline = offline;
  }

  void add(WatchedUrl entry) {
    added.add(entry);
  }

  void remove(WatchedUrl entry) {
    if (entry.isWatched) {
      entry.isWatched = false;
      entry.outage(null);
      removed.add(entry);
    }
  }

  /** Sends the batch. {@code byUrl} holds all the watch's URLs, by {@link Urls#identity}. */
  void send(Map<String, WatchedUrl> byUrl) {
    added.removeIf(WatchedUrl::isDropped);
    added.forEach(entry -> rank(entry, byUrl));
    added.forEach(entry -> entry.isWatched = true);
    added.removeIf(entry -> offline && Urls.isHttp(entry.url()));
    if (!added.isEmpty() || !removed.isEmpty()) {
      monitor.update(added, removed);
      added = new ArrayList<>();
      removed = new ArrayList<>();
    }
  }

  /** Seeds rank first, then the containers of documents with matches, then those documents. */
  private static void rank(WatchedUrl entry, Map<String, WatchedUrl> byUrl) {
    Fetched.Rdf document = entry.document();
    boolean matches = document != null && !document.triples().isEmpty();
    int own = entry.visit.isSeed() ? RANK_OF_SEED : matches ? RANK_OF_MATCH : 0;
    entry.rank = Math.max(entry.rank, own);
    WatchedUrl container = matches ? byUrl.get(Urls.parent(Urls.identity(entry.url()))) : null;
    if (container != null) {
      container.rank = Math.max(container.rank, RANK_OF_CONTAINER);
    }
  }
}
