package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.url.Urls;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The {@code Updates-Via} header that each server last sent each user. It names one socket for all
 * of the server's documents, and so also serves those that come from a disk, which does not keep
 * it. Thread-safe.
 */
final class AnnouncedSockets {
  private static final int MOST_KNOWN = 10_000;

  private record Key(String origin, Trust.@Nullable Identity identity) {}

  private final Map<Key, String> known = new ConcurrentHashMap<>();

  void note(Head head, Trust trust) {
    String socket = head.header("Updates-Via");
    if (socket != null) {
      if (known.size() > MOST_KNOWN) {
        known.clear();
      }
      known.put(keyOf(head.url(), trust), socket);
    }
  }

  @Nullable String at(String url, Trust trust) {
    return known.get(keyOf(url, trust));
  }

  private static Key keyOf(String url, Trust trust) {
    return new Key(Urls.origin(url), trust.identityAt(url));
  }
}
