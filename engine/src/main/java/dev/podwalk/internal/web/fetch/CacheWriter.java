package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.limit.Scheduler;
import dev.podwalk.internal.web.http.Request;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Stores the responses of one query in memory and on disk. It drops a response whose URL was
 * invalidated after the request left, since that response may be from before the change.
 * Thread-safe.
 */
final class CacheWriter {
  /**
   * What was known when a request left.
   *
   * @param invalidations the count of {@link DocumentCache#invalidations} at that time
   * @param wasInMemory whether the stored copy, if any, came from memory rather than from disk
   * @param listedVersion see {@link StoredResponse#listedVersion}
   */
  record Sent(
      Request request,
      DocumentCache.Key key,
      Instant time,
      long invalidations,
      boolean wasInMemory,
      @Nullable String listedVersion) {}

  private final DocumentCache cache;
  private final @Nullable DiskAccess disk;
  private final FreshnessEvidence evidence;
  private final Scheduler clock;

  CacheWriter(
      DocumentCache cache, @Nullable DiskAccess disk, FreshnessEvidence evidence, Scheduler clock) {
    this.cache = cache;
    this.disk = disk;
    this.evidence = evidence;
    this.clock = clock;
  }

  /** Call this before the request leaves, and pass the result to {@link #store}. */
  Sent sending(
      Request request, DocumentCache.Key key, boolean wasInMemory, @Nullable String listedVersion) {
    return new Sent(request, key, Instant.now(), cache.invalidations(), wasInMemory, listedVersion);
  }

  void store(Sent sent, Revalidation.Outcome outcome) {
    String url = sent.request().url();
    if (!cache.invalidatedSince(sent.invalidations(), url)) {
      write(sent, outcome);
      if (cache.invalidatedSince(sent.invalidations(), url)) {
        // An invalidation between the first check and the write found nothing to remove.
        cache.forget(url);
      }
    }
  }

  private void write(Sent sent, Revalidation.Outcome outcome) {
    boolean isInReplica = evidence.isInReplica(sent.request().url());
    Instant received = Instant.now();
    Freshness freshness = Freshness.of(outcome.response().head(), sent.time(), received);
    // An unchanged copy from disk stays out of memory, or one large query would evict all else.
    if (cache.memory != null && (sent.wasInMemory() || !outcome.unchanged())) {
      if (freshness.storable() && !isInReplica) {
        cache.memory.put(
            sent.key(),
            new DocumentCache.Copy(outcome.response(), freshness, clock.nanoTime(), null));
      } else {
        cache.memory.invalidate(sent.key());
      }
    }
    if (disk != null) {
      disk.save(
          sent.request(),
          outcome,
          freshness,
          sent.time(),
          received,
          sent.listedVersion(),
          isInReplica);
    }
  }
}
