package dev.podwalk.internal.source.traversal;

import dev.podwalk.Follow;
import dev.podwalk.LinkExtractor;
import dev.podwalk.Priority;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.source.Intake;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.Producer;
import dev.podwalk.internal.source.demand.Subscription;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.index.CrawledArea;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The source of documents. It fetches the links that the {@link Frontier} gives, stores their
 * triples, and hands the links in them back to the frontier. {@link LinkDemand} tells the frontier
 * which links are wanted.
 */
public final class Traversal implements Source {

  private final TraversalSettings settings;
  private final SourceIo io;
  private final Demand demand;
  private final Conventions conventions;
  private final Discoveries discoveries;
  private final @Nullable RememberedDocuments remembered;
  private final LinkReports reports;
  private final Frontier frontier;
  private final LinkFetcher fetches;
  private final ParsedQuery query;
  private final Descriptions descriptions;
  private final DocumentIntake intake;
  private final Map<String, String> seedsAsGiven = new HashMap<>();

  private Predicate<Edge> isFollowed = edge -> edge.kind() == Edge.Kind.STORAGE;
  private List<LinkExtractor> extractors = List.of();

  private CrawledArea indexed = CrawledArea.NONE;
  private boolean isIndexCurrent;
  private Predicate<String> isInStore = url -> false;
  private @Nullable LinkDemand linkDemand;

  public Traversal(
      ParsedQuery query,
      TraversalSettings settings,
      SourceIo io,
      OperatorContext context,
      Demand demand,
      Conventions conventions,
      @Nullable RememberedDocuments remembered,
      Discoveries discoveries) {
    this.remembered = remembered;
    this.settings = settings;
    this.io = io;
    this.demand = demand;
    this.conventions = settings.follow() == Follow.NONE ? Conventions.NONE : conventions;
    this.discoveries = discoveries;
    this.reports = new LinkReports(io.reporter());
    this.frontier =
        new Frontier(
            settings, query.mayStopEarly(), io.fetcher().session(), reports, context.meter());
    this.fetches = new LinkFetcher(frontier, io);
    this.query = query;
    this.descriptions = new Descriptions(frontier);
    this.intake =
        new DocumentIntake(query, context.store(), frontier, descriptions, context.meter());
    frontier.links.heedSpellings(new NamedSpellings(query, settings.seeds()), intake::speltAlso);
    demand
        .inputs()
        .documents
        .dependOn(demand.graph().add(() -> Producer.Activity.busyIf(isBusy())));
  }

  public Intake intake() {
    return intake;
  }

  public void seed(String url, String rule) {
    seedsAsGiven.putIfAbsent(Urls.identity(url), url);
    frontier.seed(url, rule);
  }

  /** Reads a document that an index names. */
  public void read(String url, String rule) {
    frontier.reachAndWant(url, rule);
  }

  /**
   * Wants a document. It is read only if some link leads to it, since the address rules depend on
   * where that link stands.
   */
  public void want(String url) {
    frontier.want(url);
  }

  /**
   * Says that an index names the documents in an area, so that a pattern needs no IRI to lead to
   * it. To be called before {@link #start}.
   *
   * @param isCurrent whether the index can be trusted, so that the pods in the area are not
   *     searched
   * @param isInStore tells the documents whose triples the store has already
   */
  public void leaveToIndex(CrawledArea area, boolean isCurrent, Predicate<String> isInStore) {
    this.isInStore = isInStore;
    indexed = area;
    isIndexCurrent = isCurrent;
  }

  @Override
  public void start() {
    isFollowed = edge -> true;
    extractors = settings.extractors();
    intake.followBy(settings.follow());
    // The seeds are on their way while the demand is derived.
    fetches.fetchWhatIsDue(this::fetch);
    if (settings.follow() == Follow.GUIDED
        || (settings.follow() != Follow.NONE && settings.priority() == Priority.DEMAND)) {
      linkDemand =
          new LinkDemand(
              settings,
              indexed,
              isIndexCurrent,
              remembered != null && remembered.startsAtReplica(),
              demand,
              frontier,
              descriptions,
              conventions,
              io.reporter());
    }
    if (settings.follow() != Follow.NONE) {
      Subscription subscription = demand.graph().newSubscription();
      query
          .computedLinks()
          .forEach(
              bind ->
                  demand.subscribeToComputedIris(
                      subscription,
                      bind,
                      iri -> intake.followComputed(iri, "BIND gives " + bind.variable())));
    }
  }

  @Override
  public void advance() {
    frontier.callbacks.run();
    if (linkDemand != null) {
      linkDemand.advance();
    }
    fetches.fetchWhatIsDue(this::fetch);
    fetches.reportPending();
  }

  public boolean isBusy() {
    return frontier.inFlight() > 0
        || frontier.callbacks.areDue()
        || (frontier.waiting() > 0 && io.quota().isLeft());
  }

  private void fetch(Frontier.Visit visit) {
    CompletableFuture<Arrival> recalled = remembered == null ? null : remembered.recall(visit);
    io.inbox()
        .whenDone(
            recalled == null ? request(visit) : recalled,
            arrival -> {
              arrived(visit, arrival);
              io.fetcher().taken(visit.url());
            },
            failure -> {
              io.fetcher().taken(visit.url());
              missed(visit, failure);
            });
  }

  private CompletableFuture<Arrival> request(Frontier.Visit visit) {
    CompletableFuture<Fetched> response = io.fetcher().document(visit.url(), visit.from());
    return remembered == null
        ? response.thenCompose(fetched -> Arrival.of(fetched, visit, conventions))
        : remembered.remember(visit, response);
  }

  private void arrived(Frontier.Visit visit, Arrival arrival) {
    String url = visit.url();
    String target = arrival.response().head().redirect();
    if (arrival.response() instanceof Fetched.Rdf document) {
      read(document, arrival, visit.isSeed());
    } else if (target == null) {
      if (settings.follow() != Follow.NONE) {
        descriptions.arrived(arrival.response().head());
      }
      missed(visit, ((Fetched.Other) arrival.response()).problem());
      intake.moved(url);
    } else if (fetches.wasRedirected(url, target)) {

      intake.moved(url);
    }
  }

  private void missed(Frontier.Visit visit, FetchException why) {
    List<String> hops = visit.redirectedFrom();
    String given =
        seedsAsGiven.get(Urls.identity(hops.isEmpty() ? visit.url() : hops.get(hops.size() - 1)));
    fetches.wasMissed(visit.url(), given == null ? why : why.asOf(given));
  }

  private void read(Fetched.Rdf document, Arrival arrival, boolean isSeed) {
    String url = document.url();
    fetches.reportDocument(url, arrival.triples(), document.warnings());
    if (arrival.controls() != null) {
      discoveries.fragments(arrival.controls(), isSeed);
    } else {
      arrival.datasets().forEach(discoveries::description);
      // Edges first, so that a listing's media types are known before its members are matched.
      arrival.edges().stream().filter(isFollowed).forEach(edge -> frontier.follow(edge, url));
      if (frontier.tracksDemand()) {
        conventions.noteEdges(arrival.edges(), frontier);
      }
      if (isInStore.test(url)) {
        // The store has these triples already. Storing them again would duplicate their blank
        // nodes.
        intake.followLinksIn(url, document.triples());
      } else {
        intake.takeDocument(url, document.triples());
      }
      for (LinkExtractor extractor : extractors) {
        extractor.extract(
            document,
            iri -> {
              frontier.want(iri);
              frontier.follow(iri, url, "link extractor");
            });
      }
    }
    fetches.wasRead(url, arrival.edges());
  }

  /**
   * Reports the links that were left out, once fetching is over.
   *
   * @param lacksDocuments whether the query needed a document and got none. It then fails with the
   *     first failure of a link
   */
  public void conclude(boolean lacksDocuments) {
    FetchException firstMiss = reports.firstMiss();
    frontier.reportLeftOut();
    if (remembered != null) {
      reportExcluded(remembered);
      if (intake.hasRespelt()) {
        remembered.metSeveralSpellings();
      }
    }
    if (linkDemand != null) {
      linkDemand.conclude();
    }
    boolean isCutShort = fetches.ranOutOfQuota() || fetches.stoppedAtDepth();
    if (!isCutShort
        && lacksDocuments
        && firstMiss != null
        && (remembered == null || !remembered.goesOnAfter(firstMiss))) {
      throw LinkFetcher.noSeedWasRead(firstMiss);
    }
  }

  private void reportExcluded(RememberedDocuments to) {
    for (Link link : frontier.links.all()) {
      String reason =
          link.wanted && Urls.isHttp(link.url)
              ? io.fetcher().session().addresses().exclusion(link.url)
              : null;
      if (reason != null) {
        to.excluded(link.url, reason);
      }
    }
  }
}
