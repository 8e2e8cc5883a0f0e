package dev.podwalk.internal.web.fetch;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.podwalk.Authenticator;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.Trust;
import dev.podwalk.internal.web.http.Web;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** The responses that an engine's queries share: in memory, on disk, and on their way. */
public final class DocumentCache implements AutoCloseable {
  /** {@code url} is a {@link Urls#identity}. {@code identity} is null for anonymous requests. */
  record Key(
      String method,
      String url,
      String accept,
      Trust.@Nullable Identity identity,
      @Nullable Authenticator user,
      long maxBytes,
      int maxNesting) {}

  /** {@code receivedAt} is by the scheduler's clock. */
  record Copy(
      Fetched response, Freshness freshness, long receivedAt, @Nullable String listedVersion) {
    boolean isOutdated() {
      return StoredResponse.OUTDATED.equals(listedVersion);
    }
  }

  private static final int REMEMBERED_INVALIDATIONS = 10_000;

  final @Nullable Cache<Key, Copy> memory;
  final @Nullable DiskCache disk;
  final Map<Key, CompletableFuture<Fetched>> underWay = new ConcurrentHashMap<>();

  /**
   * One thread for each processor, since decoding a stored document is limited by the processor.
   */
  final ExecutorService diskReaders =
      Executors.newFixedThreadPool(
          Math.max(2, Runtime.getRuntime().availableProcessors()),
          Web.daemons("podwalk-cache-read"));

  private final Map<String, Long> invalidatedAt = new LinkedHashMap<>();
  private volatile long invalidations;

  /** With no bytes and no disk, nothing is shared and every query starts cold. */
  public DocumentCache(long bytes, @Nullable DiskCache disk) {
    this.disk = disk;
    this.memory =
        bytes == 0
            ? null
            : Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(bytes)
                .<Key, Copy>weigher(
                    (key, copy) -> (int) Math.min(Integer.MAX_VALUE, copy.response().weight()))
                .build();
  }

  public @Nullable DiskCache disk() {
    return disk;
  }

  /**
   * Forgets a URL in all spellings and for all users, along with the answers to requests that have
   * left already.
   */
  public void invalidate(String spelling) {
    String url = Urls.identity(spelling);
    synchronized (invalidatedAt) {
      invalidatedAt.remove(url);
      invalidatedAt.put(url, invalidations + 1);
      invalidations = invalidations + 1;
      if (invalidatedAt.size() > REMEMBERED_INVALIDATIONS) {
        invalidatedAt.remove(invalidatedAt.keySet().iterator().next());
      }
    }
    underWay.keySet().removeIf(key -> key.url().equals(url));
    forget(spelling);
  }

  void forget(String url) {
    if (memory != null) {
      String identity = Urls.identity(url);
      memory.asMap().keySet().removeIf(key -> key.url().equals(identity));
    }
    if (disk != null) {
      disk.invalidate(url);
    }
  }

  public boolean isOn() {
    return memory != null || disk != null;
  }

  /**
   * How many invalidations there have been. Read it before a request, to pass it to {@link
   * #invalidatedSince} afterwards.
   */
  public long invalidations() {
    return invalidations;
  }

  public boolean invalidatedSince(long invalidationsBefore, String url) {
    if (invalidationsBefore == invalidations) {
      return false;
    }
    synchronized (invalidatedAt) {
      return invalidatedAt.getOrDefault(Urls.identity(url), 0L) > invalidationsBefore;
    }
  }

  @Override
  public void close() {
    diskReaders.shutdownNow();
    if (disk != null) {
      disk.close();
    }
  }
}
