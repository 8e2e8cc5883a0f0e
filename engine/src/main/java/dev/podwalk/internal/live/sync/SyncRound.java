package dev.podwalk.internal.live.sync;

import dev.podwalk.Results;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.run.SyncObserver;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.web.fetch.Replica;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run of a sync within {@code sync --watch}. It records which URLs the sync reached, and the
 * replica that it saved.
 */
final class SyncRound implements SyncObserver {

  final Map<Boolean, List<Frontier.Visit>> visits = new ConcurrentHashMap<>();
  final Results<String> results;
  private final SyncedUrls urls;
  volatile Instant asOf = Instant.now();
  volatile @Nullable Replica saved;

  SyncRound(Engine engine, SyncedUrls urls, Settings own, boolean entersEachPod, boolean isFull) {
    this.urls = urls;
    this.results = engine.sync(own, entersEachPod, isFull, this);
  }

  @Override
  public boolean keepsFresh(String url) {
    return urls.keepsFresh(url);
  }

  @Override
  public void reached(List<Frontier.Visit> reached, boolean entersEachPod, Instant start) {
    asOf = start;
    visits.put(entersEachPod, reached);
  }

  @Override
  public void finished(Replica whole) {
    saved = whole;
  }

  Stream<String> reachedUrls() {
    return visits.values().stream().flatMap(List::stream).map(Frontier.Visit::url);
  }

  /**
   * Why the sync is incomplete, if it has not reached a root of the replica. That happens if its
   * address rules are stricter than those of an earlier sync.
   */
  Optional<String> rootLeftOut() {
    Set<String> reached = reachedUrls().map(Urls::identity).collect(Collectors.toSet());
    return Stream.ofNullable(saved)
        .flatMap(whole -> whole.area().urls().stream())
        .filter(root -> !reached.contains(root))
        .findFirst()
        .map(root -> root + " is in the replica, but this sync has not reached it");
  }
}
