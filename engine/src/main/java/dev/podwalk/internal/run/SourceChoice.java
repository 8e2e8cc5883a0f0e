package dev.podwalk.internal.run;

import dev.podwalk.Follow;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.source.traversal.RememberedDocuments;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.web.index.CrawledArea;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where one query gets its documents, which is decided before any stage is set up.
 *
 * @param settings the user's settings, but that a query over the replica is always guided
 * @param index null in the modes that do not use the index of a cache on disk
 */
record SourceChoice(SourceMode mode, Settings settings, @Nullable IndexUse index) {
  /**
   * Chooses the mode. This may log in, and bring the replica up to date.
   *
   * @param remembered the documents of an earlier run of a watch or update; or null
   * @throws InvalidQueryException if the query has nowhere to start
   */
  static SourceChoice of(
      Engine engine,
      ParsedQuery query,
      Settings settings,
      QueryRun.Resources resources,
      @Nullable RememberedDocuments remembered) {
    Optional<CrawledArea> replica =
        ReplicaUse.prepare(engine, query, settings, resources, remembered);
    IndexUse.learnOwnOrigins(engine, query, settings, resources);
    boolean isLive = remembered != null;
    if (replica.isPresent()) {
      return new SourceChoice(
          SourceMode.REPLICA,
          settings.with(settings.traversal().following(Follow.GUIDED)),
          IndexUse.ofReplica(query, settings, resources.fetcher(), replica.get(), isLive));
    } else if (ParetoUse.isChosen(settings)) {
      return new SourceChoice(SourceMode.PARETO, settings, null);
    }
    IndexUse index = IndexUse.of(query, settings, resources.fetcher(), isLive);
    if (index == null || index.area().isEmpty()) {
      Failures.checkHasStart(query, settings);
    }
    return new SourceChoice(index == null ? SourceMode.TRAVERSAL : index.mode(), settings, index);
  }

  SourceChoice with(Settings other) {
    return new SourceChoice(mode, other, index);
  }

  /** How many stored documents are part of the query's data from the start. */
  long acceptedDocuments() {
    return index == null ? 0 : index.view().acceptedDocuments();
  }

  /**
   * Whether all of the query's documents come by requests, or from copies that it revalidates one
   * by one.
   */
  boolean startsWithoutData() {
    return mode != SourceMode.REPLICA && acceptedDocuments() == 0;
  }

  /** Whether it is an error to read no document at all. A SERVICE can answer without any. */
  boolean needsSeed(ParsedQuery query) {
    return startsWithoutData()
        && (query.root().services().isEmpty() || !settings.traversal().seeds().isEmpty());
  }

  /** A store that holds the accepted documents. */
  Store newStore(ParsedQuery query, WorkMeter meter) {
    boolean innerGraphs = settings.documents().innerGraphs();
    return index == null
        ? new Store(query, innerGraphs, meter)
        : new Store(query, innerGraphs, index.view().segment(), index.view().accepted(), meter);
  }
}
