package dev.podwalk.internal.run;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Follow;
import dev.podwalk.internal.base.settings.AccessSettings;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.source.stored.LinksOut;
import dev.podwalk.internal.source.stored.StoredView;
import dev.podwalk.internal.source.stored.ViewRules;
import dev.podwalk.internal.sparql.algebra.LinkedGraphs;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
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
 * How one guided query uses the index of a cache on disk.
 *
 * @param view the stored documents that the query may see
 * @param area the URLs whose documents the index is taken to know; empty under {@link
 *     SourceMode#BACKLINKS}
 */
record IndexUse(DocumentIndex index, StoredView view, CrawledArea area, SourceMode mode) {

  /** {@code current} is the part of the replica that is confirmed, or accepted as it is. */
  static IndexUse ofReplica(
      ParsedQuery query, Settings settings, Fetcher fetcher, CrawledArea current, boolean isLive) {
    return of(
        query,
        settings,
        fetcher,
        fetcher.replica().area(),
        SourceMode.REPLICA,
        readsWholeDocuments(query, settings, isLive) ? CrawledArea.NONE : current);
  }

  /**
   * Whether the query must load each document, and cannot read triples in place from the index. A
   * watch or update keeps whole documents, and a graph that the query names may be known by several
   * URLs, which the index does not record.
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
      SourceMode mode,
      @Nullable CrawledArea current) {
    DocumentIndex index = requireNonNull(fetcher.index());
    QuadIndex quads = index.quads();
    AccessSettings access = settings.http().access();
    boolean asksServers = !access.offline() && (current == null || !current.isEmpty());
    var rules =
        new ViewRules(
            // What other queries have cached is no part of the replica.
            mode == SourceMode.REPLICA ? area : null,
            current,
            access.onlyOrigins(),
            settings.documents().maxDocumentBytes(),
            settings.documents().maxNesting(),
            mode != SourceMode.REPLICA,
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
    // The replica is left out of the area, since a sync must not change the answer of a query that
    // has a seed.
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
          : of(query, settings, fetcher, CrawledArea.NONE, SourceMode.BACKLINKS, CrawledArea.NONE);
    }
    Duration maxStale = settings.documents().maxStale();
    if (!offline && maxStale.isZero()) {
      return of(query, settings, fetcher, area, SourceMode.CRAWL_AND_TRAVERSAL, CrawledArea.NONE);
    }
    boolean isAllAccepted =
        !readsWholeDocuments(query, settings, isLive)
            && (offline
                || index
                    .oldestKnowledge()
                    .filter(
                        oldest -> Duration.between(oldest, Instant.now()).compareTo(maxStale) < 0)
                    .isPresent());
    return of(
        query, settings, fetcher, area, SourceMode.CRAWL, isAllAccepted ? null : CrawledArea.NONE);
  }

  /**
   * Whether the area covers every origin that the user allows, so that no link can lead out of it.
   */
  boolean coversAllOf(AccessSettings access) {
    return mode != SourceMode.CRAWL_AND_TRAVERSAL
        && !access.onlyOrigins().isEmpty()
        && access.onlyOrigins().stream().allMatch(origin -> area.covers(origin + "/"));
  }

  /**
   * Whether the documents that the view accepts or always reads are all the data that a query can
   * have.
   */
  boolean holdsAllData(ParsedQuery query, AccessSettings access) {
    return (mode == SourceMode.REPLICA || mode == SourceMode.CRAWL)
        && !view.hasUnconfirmed()
        && view.acceptedDocuments() > 0
        && query.root().services().isEmpty()
        && (coversAllOf(access) || !LinksOut.arePossible(query, view, area));
  }

  /**
   * Logs in and finds the origins of the user's own storages. They get the user's credentials, and
   * a stored copy may be used only if it was fetched with the credentials that would be sent now.
   * So they must be known before a view of the index is made.
   */
  static void learnOwnOrigins(
      Engine engine, ParsedQuery query, Settings settings, QueryRun.Resources resources) {
    if (settings.http().access().authenticator() != null && resources.fetcher().index() != null) {
      // Only the conventions can read a profile, and they do so when they are made.
      var unused =
          engine.conventionsFor(query, settings, resources.fetcher(), resources.reporter()::warn);
    }
  }
}
