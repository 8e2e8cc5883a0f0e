package dev.podwalk.internal.run;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Follow;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.AccessSettings;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.source.stored.LinksOut;
import dev.podwalk.internal.source.stored.StoredView;
import dev.podwalk.internal.source.stored.ViewRules;
import dev.podwalk.internal.sparql.algebra.LinkedGraphs;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.Replica;
import dev.podwalk.internal.web.index.CrawledArea;
import dev.podwalk.internal.web.index.DocumentIndex;
import dev.podwalk.internal.web.index.QuadIndex;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the index of a cache on disk does for one guided query.
 *
 * @param area what the index answers for; empty under {@link Mode#BACKLINKS}
 */
record IndexUse(DocumentIndex index, StoredView view, CrawledArea area, Mode mode) {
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

  /** {@code current} is the part of the replica that is confirmed, or accepted as it is. */
  static IndexUse ofReplica(
      ParsedQuery query, Settings settings, Fetcher fetcher, CrawledArea current, boolean isLive) {
    return of(
        query,
        settings,
        fetcher,
        fetcher.replica().area(),
        Mode.REPLICA,
        readsWholeDocuments(query, settings, isLive) ? CrawledArea.NONE : current);
  }

  /**
   * Watches and updates keep each document, and a graph that is named may be known by several URLs.
   */
  private static boolean readsWholeDocuments(ParsedQuery query, Settings settings, boolean isLive) {
    return isLive
        || !LinkedGraphs.in(query.root()).isEmpty()
        || (settings.documents().innerGraphs() && !LinkedGraphs.graphTerms(query.root()).isEmpty());
  }

  private static IndexUse of(
      ParsedQuery query,
      Settings settings,
      Fetcher fetcher,
      CrawledArea area,
      Mode mode,
      @Nullable CrawledArea current) {
    DocumentIndex index = requireNonNull(fetcher.index());
    QuadIndex quads = index.quads();
    AccessSettings access = settings.http().access();
    boolean asksServers = !access.offline() && (current == null || !current.isEmpty());
    var rules =
        new ViewRules(
            // What other queries have cached is no part of the replica.
            mode == Mode.REPLICA ? area : null,
            current,
            access.onlyOrigins(),
            settings.documents().maxDocumentBytes(),
            settings.documents().maxNesting(),
            mode != Mode.REPLICA,
            asksServers
                ? StoredView.originsIn(quads).stream()
                    .collect(
                        Collectors.toMap(
                            origin -> origin, origin -> fetcher.credentialsAt(origin + "/").name()))
                : Map.of());
    return new IndexUse(
        index,
        new StoredView(quads, rules, index.unindexed(area), Sources.seedsOf(query, settings)),
        area,
        mode);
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
      return replica.exists()
          ? null
          : of(query, settings, fetcher, CrawledArea.NONE, Mode.BACKLINKS, CrawledArea.NONE);
    }
    Duration maxStale = settings.documents().maxStale();
    if (!offline && maxStale.isZero()) {
      return of(query, settings, fetcher, area, Mode.CRAWL_AND_TRAVERSAL, CrawledArea.NONE);
    }
    boolean isAllAccepted =
        !readsWholeDocuments(query, settings, isLive)
            && (offline
                || index
                    .oldestKnowledge()
                    .filter(
                        oldest -> Duration.between(oldest, Instant.now()).compareTo(maxStale) < 0)
                    .isPresent());
    return of(query, settings, fetcher, area, Mode.CRAWL, isAllAccepted ? null : CrawledArea.NONE);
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

  /**
   * Whether the documents that the view accepts or always reads are all the data that a query can
   * have.
   */
  boolean holdsAllData(ParsedQuery query, AccessSettings access) {
    return (mode == Mode.REPLICA || mode == Mode.CRAWL)
        && !view.hasUnconfirmed()
        && view.acceptedDocuments() > 0
        && query.root().services().isEmpty()
        && (coversAllOf(access) || !LinksOut.arePossible(query, view, area));
  }

  Store newStore(ParsedQuery query, Settings settings, WorkMeter meter) {
    return new Store(
        query, settings.documents().innerGraphs(), view.segment(), view.accepted(), meter);
  }
}
