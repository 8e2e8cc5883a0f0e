package dev.podwalk.internal.source.traversal;

import dev.podwalk.Event;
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

/** Documents as a source: fetches what the frontier offers, and feeds back the links in it. */
public final class Traversal implements Source {

  private final TraversalSettings settings;
  private final SourceIo io;
  private final Demand demand;
  private final Conventions conventions;
  private final Discoveries discoveries;
  private final @Nullable RememberedDocuments recall;
  private final LinkReports reports;
  private final Frontier frontier;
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
      @Nullable RememberedDocuments recall,
      Discoveries discoveries) {
    this.recall = recall;
    this.settings = settings;
    this.io = io;
    this.demand = demand;
    this.conventions = settings.follow() == Follow.NONE ? Conventions.NONE : conventions;
    this.discoveries = discoveries;
    this.reports = new LinkReports(io.reporter());
    this.frontier =
        new Frontier(
            settings, query.mayStopEarly(), io.fetcher().session(), reports, context.meter());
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
    frontier.name(url, rule);
  }

  /** Reads a document if a link leads to it, which decides whether it may be read. */
  public void want(String url) {
    frontier.want(url);
  }

  /**
   * Says that an index names the documents in an area, so that a pattern needs no IRI to lead to
   * it. If the index {@code isCurrent}, the pods there are not searched. {@code isInStore} tells
   * the documents whose triples the query has already. To be called before {@link #start}.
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
    fetchWhatIsDue();
    if (settings.follow() == Follow.GUIDED
        || (settings.follow() != Follow.NONE && settings.priority() == Priority.DEMAND)) {
      linkDemand =
          new LinkDemand(
              settings,
              indexed,
              isIndexCurrent,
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
    frontier.runCallbacks();
    if (linkDemand != null) {
      linkDemand.advance();
    }
    fetchWhatIsDue();
    io.reporter().pending((long) frontier.waiting() + frontier.inFlight());
  }

  private void fetchWhatIsDue() {
    while (io.quota().isLeft()) {
      Frontier.Visit visit = frontier.take();
      if (visit == null || !io.quota().take()) {
        break;
      }
      fetch(visit);
    }
  }

  public boolean isBusy() {
    return frontier.inFlight() > 0
        || frontier.hasCallbacks()
        || (frontier.waiting() > 0 && io.quota().isLeft());
  }

  private void fetch(Frontier.Visit visit) {
    CompletableFuture<Arrival> recalled = recall == null ? null : recall.recall(visit);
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
    return recall == null
        ? response.thenCompose(fetched -> Arrival.of(fetched, visit, conventions))
        : recall.remember(visit, response);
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
    } else if (frontier.wasRedirected(url, target)) {
      io.quota().giveBack();
      io.reporter().report(new Event.LinkSkipped(url, "redirects to " + target));
      intake.moved(url);
    }
  }

  private void missed(Frontier.Visit visit, FetchException why) {
    List<String> hops = visit.redirectedFrom();
    String given =
        seedsAsGiven.get(Urls.identity(hops.isEmpty() ? visit.url() : hops.get(hops.size() - 1)));
    frontier.wasMissed(visit.url(), given == null ? why : why.asOf(given));
  }

  private void read(Fetched.Rdf document, Arrival arrival, boolean isSeed) {
    String url = document.url();
    io.reporter().report(new Event.DocumentRead(url, arrival.triples()));
    document.warnings().forEach(warning -> io.reporter().warn(url + " " + warning));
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
        // A second copy would have blank nodes of its own.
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
    frontier.wasRead(url, arrival.edges());
  }

  /** Says, once fetching is over, whether links were left, and fails if no seed gave a document. */
  public void conclude(boolean lacksDocuments) {
    FetchException firstMiss = reports.firstMiss();
    frontier.reportLeftOut();
    if (recall != null) {
      reportExcluded(recall);
      if (intake.hasRespelt()) {
        recall.metSeveralSpellings();
      }
    }
    if (linkDemand != null) {
      linkDemand.conclude();
    }
    if (frontier.waiting() > 0 && !io.quota().take()) {
      return;
    } else if (frontier.tooDeep() > 0) {
      io.reporter()
          .cutShort(frontier.tooDeep() + " links lie beyond maxDepth(" + settings.maxDepth() + ")");
    } else if (lacksDocuments
        && firstMiss != null
        && (recall == null || !recall.goesOnAfter(firstMiss))) {
      throw firstMiss.fatal("no seed could be read: " + firstMiss.message());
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
