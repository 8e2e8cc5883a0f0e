package dev.podwalk.internal.cli;

import dev.podwalk.Follow;
import dev.podwalk.PodwalkException;
import dev.podwalk.Report;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.Replica;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The advice after a query that has read far more documents than its rows needed. */
final class QuickerWay {
  private static final int LEAST_DOCUMENTS = 100;
  private static final int LEAST_DOCUMENTS_A_ROW = 10;
  private static final String KEEP_FRESH = "keep podwalk sync --watch running";

  private final Streams streams;
  private final EngineFlags flags;
  private final List<String> seeds;

  QuickerWay(Streams streams, EngineFlags flags, List<String> seeds) {
    this.streams = streams;
    this.flags = flags;
    this.seeds = seeds;
  }

  Optional<String> after(Report report) {
    // The documents of a replica cost next to nothing, unless each was asked for.
    long read =
        report.asOf().isPresent()
            ? Math.min(report.documents(), report.requests())
            : report.documents();
    if (read < Math.max(LEAST_DOCUMENTS, LEAST_DOCUMENTS_A_ROW * report.rows())
        || report.requests() == 0
        || !seeds.stream().allMatch(Urls::isHttp)) {
      return Optional.empty();
    }
    return way(report)
        .map(
            way ->
                "read "
                    + Summaries.plural(read, "document")
                    + " for "
                    + Summaries.plural(report.rows(), "row")
                    + ". Quicker: "
                    + way);
  }

  private Optional<String> way(Report report) {
    List<String> obstacles = new ArrayList<>();
    if (!seeds.isEmpty()) {
      obstacles.add(seeds.size() == 1 ? "the seed" : "the seeds");
    }
    if (flags.follow != null) {
      obstacles.add("--follow");
    }
    if (flags.noCache) {
      obstacles.add("--no-cache");
    }
    String leaveOut = "leave out " + String.join(" and ", obstacles);
    // Where listings have no dates, even a replica takes a request for each document.
    boolean askedMany = report.requests() >= LEAST_DOCUMENTS;
    if (report.asOf().isPresent()) {
      return askedMany ? Optional.of(KEEP_FRESH) : Optional.empty();
    } else if (areSeedsSynced()) {
      return Optional.of(
          leaveOut + ", to ask all that is synced" + (askedMany ? ", and " + KEEP_FRESH : ""));
    }
    String sync =
        "run podwalk sync "
            + (seeds.isEmpty() ? "POD" : "SEED")
            + " once"
            + (obstacles.isEmpty() ? "" : ", and " + leaveOut);
    boolean couldBeGuided =
        seeds.isEmpty() && (flags.follow == null || flags.follow == Follow.MATCH);
    return Optional.of(couldBeGuided ? "add --follow guided, or " + sync : sync);
  }

  private boolean areSeedsSynced() {
    Path folder = flags.cacheDirectory(streams);
    if (seeds.isEmpty() || folder == null || !DiskCache.hasReplica(folder)) {
      return false;
    }
    try (DiskCache cache = DiskCache.openExisting(folder)) {
      Replica replica = Replica.read(cache.userCache(flags.login.webId().orElse(null)));
      return seeds.stream().allMatch(replica.area()::covers);
    } catch (PodwalkException e) {
      // The query has reported its own troubles with the cache, and advice must not fail it.
      return false;
    }
  }
}
