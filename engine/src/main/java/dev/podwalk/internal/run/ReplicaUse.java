package dev.podwalk.internal.run;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Follow;
import dev.podwalk.LoginException;
import dev.podwalk.RequestException;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.demand.Classes;
import dev.podwalk.internal.source.traversal.RememberedDocuments;
import dev.podwalk.internal.source.traversal.Seeds;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.Replica;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.index.CrawledArea;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Decides whether a query is answered over the user's replica, and makes that current first. */
public final class ReplicaUse {
  private ReplicaUse() {}

  /**
   * Decides whether a query runs over the replica, and if so brings that up to date.
   *
   * @param remembered the documents of a watch or update, which has made the decision already; or
   *     null
   * @return the part of the replica that counts as current; empty if the replica is not used
   */
  static Optional<CrawledArea> prepare(
      Engine engine,
      ParsedQuery query,
      Settings settings,
      QueryRun.Resources resources,
      @Nullable RememberedDocuments remembered) {
    boolean isOverReplica;
    if (remembered == null) {
      finishInterruptedSync(engine, query, settings, resources);
      isOverReplica = applies(query, settings, resources.fetcher()).isPresent();
    } else {
      if (remembered.needsConfirmedCopies()) {
        resources.fetcher().evidence().requireConfirmation();
      }
      isOverReplica = remembered.isOverReplica();
    }
    return isOverReplica
        ? Optional.of(makeCurrent(engine, query, settings, resources))
        : Optional.empty();
  }

  /**
   * The replica, if a query is to run over it: the user gave no seed and did not choose how links
   * are followed, and all IRIs that the query names are synced. This may log in.
   */
  public static Optional<Replica> applies(ParsedQuery query, Settings settings, Fetcher fetcher) {
    if (!mayApply(query, settings)) {
      return Optional.empty();
    }
    Replica replica = fetcher.replica();
    List<String> named = Seeds.of(query, settings.traversal().seeds());
    // If the user chose guided traversal, the replica is used only where that cannot run: with no
    // IRI to start from, or offline.
    boolean isLeftOpen =
        !settings.traversal().followChosen()
            || named.isEmpty()
            || settings.http().access().offline();
    return replica.exists()
            && isLeftOpen
            && named.stream()
                .filter(iri -> !Seeds.isVocabulary(iri))
                .allMatch(replica.area()::covers)
        ? Optional.of(replica)
        : Optional.empty();
  }

  /** Reads the rest of an interrupted first sync, if the query may need it. */
  private static void finishInterruptedSync(
      Engine engine, ParsedQuery query, Settings settings, QueryRun.Resources resources) {
    if (!settings.http().access().offline()
        && mayNeedInterruptedSync(query, settings, resources.fetcher())) {
      var unused = new Crawls(engine, settings.traversal(), resources).confirm(Set.of());
    }
  }

  /**
   * After an interrupted first sync it is not known how far its seeds reach, so whatever a query
   * names on their origins may belong to the replica.
   */
  public static boolean mayNeedInterruptedSync(
      ParsedQuery query, Settings settings, Fetcher fetcher) {
    if (!mayApply(query, settings)
        || settings.traversal().followChosen()
        || !fetcher.replica().exists()) {
      return false;
    }
    Replica replica = fetcher.replica();
    boolean wasEverWhole = Replica.asOf(requireNonNull(fetcher.userCache())).isPresent();
    List<String> unfinished =
        replica.seeds().keySet().stream()
            .filter(seed -> !wasEverWhole || !isCovered(seed, replica))
            .toList();
    return query.namedIris().stream()
        .filter(iri -> !replica.area().covers(iri))
        .anyMatch(iri -> unfinished.stream().anyMatch(seed -> Urls.sameOrigin(seed, iri)));
  }

  private static boolean isCovered(String seed, Replica replica) {
    return replica.area().covers(seed) || replica.area().covers(seed + "/");
  }

  /**
   * Whether {@link #applies} could give a replica, as far as can be told without opening the cache.
   */
  static boolean mayApply(ParsedQuery query, Settings settings) {
    TraversalSettings walk = settings.traversal();
    return walk.seeds().isEmpty()
        && (!walk.followChosen() || walk.follow() == Follow.GUIDED)
        && query.readsDocuments()
        && !query.selectsDataset()
        && !ParetoUse.isChosen(settings);
  }

  /**
   * Asks the servers whether the listings that could hold the query's rows have changed. That is
   * skipped offline, while a watch keeps the replica fresh, or if the last sync is within {@code
   * maxStale}. Returns the part of the replica that then counts as current.
   */
  private static CrawledArea makeCurrent(
      Engine engine, ParsedQuery query, Settings settings, QueryRun.Resources resources) {
    Fetcher fetcher = resources.fetcher();
    UserCache userCache = requireNonNull(fetcher.userCache());
    Instant start = Instant.now();
    Optional<Instant> synced = Replica.asOf(userCache);
    boolean mustConfirm = fetcher.evidence().requiresConfirmation();
    Optional<Instant> accepted =
        userCache
            .keptFreshAsOf()
            .or(
                () ->
                    synced.filter(
                        time ->
                            Duration.between(time, start).compareTo(settings.documents().maxStale())
                                    < 0
                                && !time.isAfter(start)))
            .filter(time -> !mustConfirm && isWhole(fetcher.replica(), userCache));
    if (accepted.isPresent() || settings.http().access().offline()) {
      return takeAsItIs(accepted.or(() -> synced), resources);
    }
    try {
      Crawls.Confirmation confirmed =
          new Crawls(engine, settings.traversal(), resources).confirm(classesOf(query));
      FetchException outage = confirmed.outage();
      if (outage != null) {
        throw outage.fatal(outage.message());
      }
      resources.reporter().statistics().setAsOf(start);
      return confirmed.current();
    } catch (RequestException e) {
      int status = e.status().orElse(0);
      if (e instanceof LoginException && status > 0 && status < 500) {
        throw e;
      }
      String why = "the replica could not be confirmed, since " + e.getMessage();
      if (mustConfirm) {
        throw new RequestException("nothing was written: " + why, e.url(), status);
      } else if (!settings.run().offlineFallback()) {
        throw new RequestException(
            why
                + ". To answer from the replica"
                + synced.map(time -> " as of " + time.truncatedTo(ChronoUnit.SECONDS)).orElse("")
                + ", use offline(true)",
            e.url(),
            status);
      }
      resources.reporter().warn(why + ". The answer may be out of date");
      return takeAsItIs(synced, resources);
    }
  }

  private static CrawledArea takeAsItIs(Optional<Instant> asOf, QueryRun.Resources resources) {
    Fetcher fetcher = resources.fetcher();
    fetcher.evidence().trustReplica();
    asOf.ifPresent(resources.reporter().statistics()::setAsOf);
    if (asOf.isEmpty() || !isWhole(fetcher.replica(), requireNonNull(fetcher.userCache()))) {
      resources
          .reporter()
          .warn(
              "the replica is not whole, since a sync did not finish, or documents were refused, evicted or cleared. Rows may be missing. Sync again");
    }
    return fetcher.replica().area();
  }

  private static boolean isWhole(Replica replica, UserCache userCache) {
    CrawledArea stored = userCache.crawled();
    return replica.area().urls().stream()
            .allMatch(
                root ->
                    stored.covers(root)
                        || userCache.unindexed(new CrawledArea(Set.of(root))).contains(root))
        && replica.seeds().keySet().stream().allMatch(seed -> isCovered(seed, replica));
  }

  /**
   * The classes to which every subject of the query belongs; empty if some subject could be
   * anything.
   */
  private static Set<Value> classesOf(ParsedQuery query) {
    var classes = new Classes(query.root());
    List<Set<Value>> ofEach = query.patterns().stream().map(classes::ofSubject).toList();
    return ofEach.stream().anyMatch(Set::isEmpty)
        ? Set.of()
        : ofEach.stream().flatMap(Set::stream).collect(Collectors.toSet());
  }
}
