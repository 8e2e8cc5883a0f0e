package dev.podwalk.internal.run;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Follow;
import dev.podwalk.internal.base.settings.AccessSettings;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.Replica;
import dev.podwalk.internal.web.index.CrawledArea;
import dev.podwalk.internal.web.index.DocumentIndex;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the index of a cache on disk does for one guided query.
 *
 * @param area what the index answers for; empty under {@link Mode#BACKLINKS}
 */
record IndexUse(DocumentIndex index, CrawledArea area, Mode mode) {
  enum Mode {
    /**
     * No crawl covers the seeds. The index adds what points at the objects that are searched
     * around.
     */
    BACKLINKS,
    /** A crawl covers the seeds, but may be out of date, so the pods are searched as well. */
    CRAWL_AND_TRAVERSAL,
    /** A crawl covers the seeds, and the user accepts its age. */
    CRAWL,
    /** The query is over the replica, and reads other documents only where its links lead. */
    REPLICA
  }

  static IndexUse ofReplica(Fetcher fetcher) {
    return new IndexUse(requireNonNull(fetcher.index()), fetcher.replica().area(), Mode.REPLICA);
  }

  /** Null if there is no such cache, or the query is not guided. */
  static @Nullable IndexUse of(
      ParsedQuery query, Settings settings, Fetcher fetcher, boolean isLive) {
    DocumentIndex index =
        Sources.traversalOf(query, settings).follow() == Follow.GUIDED ? fetcher.index() : null;
    if (index == null) {
      return null;
    }
    boolean offline = settings.http().access().offline();
    // Syncing must not change what a query with a seed answers.
    Replica replica = offline ? Replica.NONE : fetcher.replica();
    var area =
        new CrawledArea(
            index.crawled().urls().stream()
                .filter(url -> !replica.area().covers(url))
                .collect(Collectors.toSet()));
    List<String> seeds = Sources.seedsOf(query, settings);
    // The rows of a SERVICE lead outside any crawl.
    boolean covered =
        !area.isEmpty()
            && query.root().services().isEmpty()
            && seeds.stream().allMatch(area::covers);
    // A live query must read the containers too, since only they tell of new documents.
    if (!covered || (isLive && !seeds.isEmpty() && !offline)) {
      return replica.exists() ? null : new IndexUse(index, CrawledArea.NONE, Mode.BACKLINKS);
    }
    return new IndexUse(
        index,
        area,
        offline || !settings.documents().maxStale().isZero()
            ? Mode.CRAWL
            : Mode.CRAWL_AND_TRAVERSAL);
  }

  /**
   * Whether no link could lead to a document that may be read and that the index does not answer
   * for.
   */
  boolean coversAllOf(AccessSettings access) {
    return mode != Mode.CRAWL_AND_TRAVERSAL
        && !access.onlyOrigins().isEmpty()
        && access.onlyOrigins().stream().allMatch(origin -> area.covers(origin + "/"));
  }
}
