package dev.podwalk.internal.run;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Authenticator;
import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.DocumentQuota;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.crawl.CrawlCheckpoint;
import dev.podwalk.internal.source.crawl.CrawlPlan;
import dev.podwalk.internal.source.crawl.Crawler;
import dev.podwalk.internal.source.traversal.Conventions;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.syntax.QueryParser;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.FreshnessEvidence;
import dev.podwalk.internal.web.fetch.Replica;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.index.CrawledArea;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Runs the crawler for each of its purposes: a crawl, a sync, and a query's look at the replica.
 */
final class Crawls {
  /** Stands in for the query of a crawl. */
  static final ParsedQuery EVERYTHING =
      QueryParser.parse("SELECT * { ?s ?p ?o }", null, Map.of(), 100);

  /**
   * @param current the part of the replica that has been confirmed
   * @param outage the failure of a server that could not be reached, if there was one
   */
  record Confirmation(CrawledArea current, @Nullable FetchException outage) {}

  private final Engine engine;
  private final TraversalSettings settings;
  private final QueryRun.Resources resources;
  private final Fetcher fetcher;
  private final UserCache userCache;

  Crawls(Engine engine, TraversalSettings settings, QueryRun.Resources resources) {
    this.engine = engine;
    this.settings = settings;
    this.resources = resources;
    this.fetcher = resources.fetcher();
    this.userCache = requireNonNull(fetcher.userCache());
  }

  /**
   * Asks for every document that the seeds lead to, but for those that an interrupted crawl has.
   */
  void crawl(boolean entersEachPod, Consumer<String> documents) {
    // These two names are stored in the checkpoint, so they must not change.
    var checkpoint =
        new CrawlCheckpoint(
            userCache, entersEachPod ? "OF_EACH_WEB_ID" : "OF_THE_SEEDS", settings.seeds());
    checkpoint.begin().ifPresent(fetcher.evidence()::acceptConfirmedSince);
    fetcher.evidence().askAgainAfter(Duration.ZERO);
    Crawler crawler =
        start(CrawlPlan.whole(settings), entersEachPod, resources.ioThrough(fetcher), documents);
    run(crawler);
    if (!crawler.ranOutOfQuota()) {
      checkpoint.end();
      if (crawler.settle()) {
        crawler.recordArea();
      }
      userCache.optimize();
      crawler.failUnlessAnyWasRead();
    }
  }

  /** Brings the seeds into the replica. Without seeds, refreshes all that it holds. */
  void sync(
      boolean entersEachPod, boolean isFull, SyncObserver observer, Consumer<String> documents) {
    Instant start = now();
    Replica before = fetcher.replica();
    Map<String, Boolean> due = seedsToSync(before, entersEachPod);
    Map<String, Boolean> seeds = new LinkedHashMap<>(before.seeds());
    seeds.putAll(due);
    var begun = new Replica(new LinkedHashMap<>(seeds), before.area());
    if (!begun.equals(before)) {
      fetcher.saveReplica(begun);
    }

    FreshnessEvidence evidence = fetcher.evidence();
    evidence.coverEverything(true);
    evidence.trustWatched(observer::keepsFresh);
    evidence.askAgainAfter(isFull ? Duration.ZERO : FreshnessEvidence.LONGEST_UNASKED);
    evidence.acceptConfirmedSince(start);
    var checkpoint = new CrawlCheckpoint(userCache, "sync", List.copyOf(due.keySet()));
    Optional<Instant> interrupted =
        checkpoint
            .begin()
            .filter(
                began -> !isFull && began.plus(FreshnessEvidence.LONGEST_UNASKED).isAfter(start));
    interrupted.ifPresent(evidence::resumeSyncFrom);

    List<Crawler> crawlers = new ArrayList<>();
    for (boolean pods : new TreeSet<>(due.values())) {
      List<String> some =
          due.keySet().stream().filter(seed -> Objects.equals(due.get(seed), pods)).toList();
      // Only a document's own triples tell which pods it mentions.
      var plan = new CrawlPlan(settings.startingAt(some), Set.of(), Set.of(), !pods);
      Crawler crawler = start(plan, pods, resources.ioThrough(fetcher), documents);
      run(crawler);
      if (crawler.ranOutOfQuota() || !crawler.settle()) {
        return;
      }
      crawler.recordArea();
      crawlers.add(crawler);
      warnIfNoPodWasFound(some, crawler);
      observer.reached(crawler.visits(), pods, interrupted.orElse(start));
      // Drop the new seeds that gave no document, or a mistyped one would make every later query
      // fail.
      some.stream()
          .filter(seed -> !before.seeds().containsKey(seed) && !crawler.hasRead(seed))
          .forEach(seeds::remove);
    }
    checkpoint.end();

    boolean isWhole =
        due.keySet().containsAll(seeds.keySet())
            && crawlers.stream().allMatch(Crawler::sawEverything);
    Set<String> roots = new HashSet<>(isWhole ? Set.of() : before.area().urls());
    crawlers.forEach(crawler -> roots.addAll(crawler.area().urls()));
    // A root that is refused just now is asked for again.
    roots.addAll(
        userCache.unindexed(before.area()).stream()
            .map(Urls::identity)
            .filter(before.area().urls()::contains)
            .toList());
    var after = new Replica(seeds, CrawledArea.ofTopmost(roots));
    Replica stored = Replica.read(userCache);
    Replica merged = stored.withChanges(begun, after);
    // Write only a real change. Writing the same state back could undo the write of another sync
    // that ends at the same moment.
    if (!merged.equals(stored)) {
      fetcher.saveReplica(merged);
    }
    userCache.optimize();
    observer.finished(after);
    crawlers.forEach(Crawler::failUnlessAnyWasRead);
    crawlers.forEach(
        crawler ->
            crawler
                .outage()
                .ifPresent(
                    why ->
                        resources
                            .reporter()
                            .cutShort("not all could be synced: " + why.message())));
    if (isWhole || !before.exists()) {
      Replica.setAsOf(userCache, interrupted.orElse(start));
      resources.reporter().statistics().setAsOf(interrupted.orElse(start));
    }
  }

  /** Somebody who syncs a WebID expects its pod, and not only its profile. */
  private void warnIfNoPodWasFound(List<String> seeds, Crawler crawler) {
    if (crawler.area().urls().stream().noneMatch(url -> url.endsWith("/"))) {
      seeds.stream()
          .filter(seed -> seed.contains("#") && crawler.hasRead(seed))
          .forEach(
              seed ->
                  resources
                      .reporter()
                      .warn(
                          "no storage of "
                              + seed
                              + " could be listed, so only its profile is synced. Give the pod's containers as seeds"));
    }
  }

  private Map<String, Boolean> seedsToSync(Replica replica, boolean entersEachPod) {
    Authenticator user = fetcher.session().settings().access().authenticator();
    Collection<String> seeds =
        settings.seeds().isEmpty() ? replica.seeds().keySet() : settings.seeds();
    if (seeds.isEmpty() && user == null) {
      throw new PodwalkException(
          "there is nothing to sync yet. Give a seed URL, or log in to sync your own pod");
    }
    Map<String, Boolean> due = new LinkedHashMap<>();
    for (String seed : seeds.isEmpty() ? List.of(fetcher.webIdOf(requireNonNull(user))) : seeds) {
      due.put(seed, entersEachPod || replica.seeds().getOrDefault(seed, false));
    }
    return due;
  }

  /**
   * Brings the part of the replica up to date that could hold instances of some classes; with no
   * classes, all of it.
   */
  Confirmation confirm(Set<Value> classes) {
    Instant start = now();
    Replica replica = fetcher.replica();
    fetcher.evidence().coverEverything(true);
    fetcher.evidence().acceptConfirmedSince(start);
    var plan =
        new CrawlPlan(
            settings.unbounded().startingAt(List.copyOf(replica.seeds().keySet())),
            replica.area().urls(),
            classes,
            true);
    var io =
        new SourceIo(
            fetcher,
            resources.inbox(),
            new DocumentQuota(Long.MAX_VALUE, reason -> {}),
            new WarningsOnly(resources.reporter()));
    try {
      Crawler crawler = start(plan, false, io, url -> {});
      run(crawler);
      if (crawler.outage().isEmpty() && crawler.settle()) {
        recordGrowth(replica, crawler);
        if (crawler.sawEverything()) {
          Replica.setAsOf(userCache, start);
        }
      }
      return new Confirmation(
          crawler.hasLeftOutPlaces() ? crawler.area() : fetcher.replica().area(),
          crawler.outage().orElse(null));
    } finally {

      fetcher.evidence().coverEverything(false);
      fetcher.flush();
    }
  }

  private void recordGrowth(Replica replica, Crawler crawler) {
    CrawledArea read = crawler.area();
    if (!read.urls().stream().allMatch(replica.area()::covers)) {
      crawler.recordArea();
      fetcher.saveReplica(
          new Replica(
              replica.seeds(),
              CrawledArea.ofTopmost(
                  Stream.concat(read.urls().stream(), replica.area().urls().stream())
                      .collect(Collectors.toSet()))));
    } else if (!read.urls().stream().allMatch(userCache.crawled()::covers)) {
      crawler.recordArea();
    }
  }

  /**
   * The time in whole milliseconds, as it is stored. With more precision, a time stored later in
   * this run could compare as earlier.
   */
  private static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.MILLIS);
  }

  private Crawler start(
      CrawlPlan plan, boolean entersEachPod, SourceIo io, Consumer<String> documents) {
    Conventions layout =
        engine.conventions.create(EVERYTHING, plan.settings(), fetcher, resources.reporter()::warn);
    return new Crawler(
        plan,
        fetcher,
        io,
        engine.crawlRules.create(layout, entersEachPod),
        resources.newMeter(),
        documents);
  }

  private void run(Crawler crawler) {
    while (crawler.advance()) {
      resources.inbox().runSome();
      resources.deadline().check();
      // A query goes on for a moment after its timeout, to answer. A crawl has no need to.
      if (resources.deadline().hasPassed()) {
        throw new CancellationException();
      }
    }
  }
}
