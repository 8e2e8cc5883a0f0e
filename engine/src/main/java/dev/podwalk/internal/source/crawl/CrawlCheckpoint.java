package dev.podwalk.internal.source.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.http.Head;
import java.net.http.HttpHeaders;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.UUID;

/**
 * Remembers when a crawl began, until it ends. It is kept as an empty response under a name that no
 * document has, so it is apart for each user, and goes when the cache is cleared.
 */
public final class CrawlCheckpoint {
  private static final String VARIANT = "crawl";

  private final UserCache userCache;
  private final String name;

  public CrawlCheckpoint(UserCache userCache, String mode, List<String> seeds) {
    this.userCache = userCache;
    this.name =
        "urn:podwalk:crawl:"
            + UUID.nameUUIDFromBytes((mode + new TreeSet<>(seeds)).getBytes(UTF_8));
  }

  /** Returns when the crawl began, if this run resumes it. */
  public Optional<Instant> begin() {
    StoredResponse earlier = userCache.get(name, VARIANT, bytes -> {});
    if (earlier != null) {
      return Optional.of(earlier.received());
    }
    Instant now = Instant.now();
    var empty =
        new Fetched.Other(new Head(name, 204, HttpHeaders.of(Map.of(), (header, value) -> true)));
    userCache.put(
        VARIANT, new StoredResponse(empty, now, now, StoredResponse.Credentials.NONE, 0, false));
    return Optional.empty();
  }

  public void end() {
    userCache.remove(name);
  }
}
