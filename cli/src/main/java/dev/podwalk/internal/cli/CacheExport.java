package dev.podwalk.internal.cli;

import static java.util.stream.Collectors.joining;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.results.QuadWriter;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.StoredResponse;
import dev.podwalk.internal.web.fetch.UserCache;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One run of {@code cache export}, which holds one document in memory at a time. */
final class CacheExport {
  private final Streams streams;
  private final DiskCache cache;
  private final @Nullable String webId;
  private final UserCache userCache;
  private final Set<String> troubles = new HashSet<>();
  private long documents;
  private long quads;
  private long missing;

  /** A null {@code webId} is the anonymous user. */
  CacheExport(Streams streams, DiskCache cache, @Nullable String webId) {
    this.streams = streams;
    this.cache = cache;
    this.webId = webId;
    this.userCache = cache.userCache(webId);
  }

  /** Returns the exit code. */
  int run(String prefix) throws IOException {
    List<String> urls = userCache.urls(prefix);
    if (!reportTroubles() && urls.isEmpty()) {
      throw nothingStored(prefix);
    }
    try {
      var out = new QuadWriter(streams.out());
      for (String url : urls) {
        export(url, out);
      }
      streams.out().flush();
    } catch (IOException e) {
      OutputPipe.rethrowUnlessClosed(e);
      return Main.DONE;
    }
    reportTroubles();
    streams.say(
        "exported %s in %s for %s%s"
            .formatted(
                Summaries.plural(quads, "quad"),
                Summaries.plural(documents, "document"),
                nameOf(webId),
                missing == 0 ? "" : "; " + missing + " left out. Sync or crawl, and export again"));
    return !troubles.isEmpty() ? Main.FAILED : missing > 0 ? Main.CUT_SHORT : Main.DONE;
  }

  private void export(String url, QuadWriter out) throws IOException {
    StoredResponse stored = userCache.get(url, UserCache.DOCUMENT, weight -> {});
    if (stored == null) {
      missing++;
      if (!reportTroubles()) {
        streams.warn(url + " is left out, since the cache has no copy of it");
      }
    } else if (stored.response() instanceof Fetched.Rdf document
        && UserCache.isIndexed(UserCache.DOCUMENT, document)) {
      out.write(document.url(), document.triples());
      documents++;
      quads += document.triples().size();
    }
  }

  /** Returns whether anything has gone wrong with the cache since the last call. */
  private boolean reportTroubles() {
    int known = troubles.size();
    for (String warning : userCache.warnings()) {
      if (troubles.add(warning)) {
        streams.warn(warning);
      }
    }
    return troubles.size() > known;
  }

  private PodwalkException nothingStored(String prefix) {
    String others =
        cache.info().identities().stream()
            .filter(user -> user.documents() > 0 && !Objects.equals(user.webId(), webId))
            .map(user -> user.webId() == null ? "--anonymous" : "--user " + user.webId())
            .collect(joining(" or "));
    return new PodwalkException(
        "the cache has no documents"
            + (prefix.isEmpty() ? "" : " under " + prefix)
            + " for "
            + nameOf(webId)
            + (others.isEmpty() ? ". See podwalk cache info" : ". For another's, give " + others));
  }

  private static String nameOf(@Nullable String webId) {
    return Objects.requireNonNullElse(webId, "the anonymous user");
  }
}
