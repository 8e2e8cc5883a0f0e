package dev.podwalk.internal.web.fetch;

import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The copies that a query has loaded from disk before it requests them, so that the request need
 * not decode them again. They are weakly held, so they take no memory once their reader lets go of
 * them. Thread-safe.
 */
final class PeekedCopies {
  private record Peeked(
      WeakReference<Fetched> response,
      Freshness freshness,
      long receivedAt,
      @Nullable String listedVersion,
      long invalidations) {}

  private final DocumentCache cache;
  private final Map<DocumentCache.Key, Peeked> copies = new ConcurrentHashMap<>();

  PeekedCopies(DocumentCache cache) {
    this.cache = cache;
  }

  /** {@code invalidations} is their count from before the copy was loaded. */
  void put(DocumentCache.Key key, DocumentCache.Copy copy, long invalidations) {
    copies.put(
        key,
        new Peeked(
            new WeakReference<>(copy.response()),
            copy.freshness(),
            copy.receivedAt(),
            copy.listedVersion(),
            invalidations));
  }

  /** Removes and returns a copy; null if there is none, or it was invalidated or collected. */
  DocumentCache.@Nullable Copy take(DocumentCache.Key key) {
    Peeked earlier = copies.isEmpty() ? null : copies.remove(key);
    if (earlier == null || cache.invalidatedSince(earlier.invalidations(), key.url())) {
      return null;
    }
    Fetched response = earlier.response().get();
    return response == null
        ? null
        : new DocumentCache.Copy(
            response, earlier.freshness(), earlier.receivedAt(), earlier.listedVersion());
  }
}
