package dev.podwalk.internal.source.traversal;

import dev.podwalk.Follow;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.source.demand.Coverage;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.Direction;
import dev.podwalk.internal.source.demand.DocumentSubscriber;
import dev.podwalk.internal.source.demand.Producer;
import dev.podwalk.internal.source.demand.SearchStarts;
import dev.podwalk.internal.source.demand.Subscription;
import dev.podwalk.internal.web.index.CrawledArea;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Subscribes to the demand for documents, and tells the {@link Frontier} which links are wanted.
 * The {@link Conventions} add the documents that the layout of a pod calls for.
 *
 * <p>If demand cannot lead to some pattern, a guided query would miss its matches. It then falls
 * back to following every match, with a warning.
 */
final class LinkDemand implements DocumentSubscriber, Producer {
  /**
   * Under {@code match}, demand is no longer tracked beyond so many wanted documents. Putting them
   * first would gain little, and costs time and memory.
   */
  private static final int MOST_URGENT = 10_000;

  private final Frontier frontier;

  /** The area whose documents an index names, so that they need no search. */
  private final CrawledArea indexed;

  private final DocumentRequests requests;
  private final Descriptions descriptions;
  private final Conventions conventions;
  private final Reporter reporter;
  private final Subscription subscription;
  private final Coverage coverage;

  /** Whether only the wanted links are fetched. If not, demand just orders them. */
  private boolean guided;

  /** Whether there is somewhere to search for the patterns that are entered by class or place. */
  private boolean foundPlace;

  /** Whether a search around an object may have missed matches, which the user is then told. */
  private boolean searched;

  LinkDemand(
      TraversalSettings settings,
      CrawledArea indexed,
      boolean isIndexCurrent,
      boolean startsAtReplica,
      Demand demand,
      Frontier frontier,
      Descriptions descriptions,
      Conventions conventions,
      Reporter reporter) {
    this.frontier = frontier;
    this.indexed = indexed;
    this.requests = isIndexCurrent ? new Outside(frontier, indexed) : frontier;
    this.foundPlace = startsAtReplica || !indexed.isEmpty();
    this.searched = indexed.isEmpty();
    this.descriptions = descriptions;
    this.conventions = conventions;
    this.reporter = reporter;
    this.subscription = demand.graph().newSubscription();
    this.guided = settings.follow() == Follow.GUIDED;
    this.coverage =
        demand.subscribeToDocuments(
            subscription, new SearchStarts(settings.seeds(), foundPlace), guided, this);
    frontier.useDemand(guided ? Frontier.DemandUse.SELECTS_LINKS : Frontier.DemandUse.ORDERS_LINKS);
    if (guided && !foundPlace && coverage.direction() == Direction.NOWHERE) {
      inputEnded();
    } else if (guided) {
      settings.seeds().forEach(seed -> conventions.exploreWithin(seed, requests));
      demand.graph().add(this).dependOn(demand.inputs().documents);
    }
  }

  @Override
  public void wantAbout(Resource subject, @Nullable Value predicate) {
    if (subject.isIRI() && (!indexed.covers(subject.stringValue()) || requests.equals(frontier))) {
      frontier.want(subject.stringValue());
      descriptions.askedAbout(subject.stringValue());
    }
    conventions.exploreAbout(subject, predicate, requests);
  }

  @Override
  public void wantGraph(String iri) {
    requests.want(iri);
  }

  @Override
  public void wantAround(String iri, @Nullable Value predicate, Set<Value> classes) {
    searched |= Urls.isHttp(iri) && !indexed.covers(iri);
    conventions.exploreAround(iri, classes, requests);
  }

  @Override
  public void wantWithin(String iri) {
    foundPlace |= Urls.isHttp(iri);
    conventions.exploreWithin(iri, requests);
  }

  @Override
  public void wantInstances(String iri, Set<Value> classes) {
    conventions.exploreInstances(iri, classes, requests, () -> foundPlace = true);
  }

  /** Passes on only the requests for documents outside the indexed area. */
  private record Outside(DocumentRequests all, CrawledArea indexed) implements DocumentRequests {
    @Override
    public void want(String url) {
      if (!indexed.covers(url)) {
        all.want(url);
      }
    }

    @Override
    public void read(String url, Consumer<DocumentEdges> then) {
      if (!indexed.covers(url)) {
        all.read(url, then);
      }
    }
  }

  void advance() {
    if (!guided && frontier.tracksDemand() && frontier.wanted() > MOST_URGENT) {
      subscription.cancel();
      frontier.useDemand(Frontier.DemandUse.NONE);
    }
  }

  /**
   * Holds while some pattern still lacks a place to search. If the documents end without one,
   * {@link #inputEnded} falls back to {@code match}.
   */
  @Override
  public Activity activity() {
    return guided && !foundPlace && coverage.direction().compareTo(Direction.BACKWARD) > 0
        ? Activity.HOLDING
        : Activity.IDLE;
  }

  @Override
  public void inputEnded() {
    guided = false;
    frontier.useDemand(Frontier.DemandUse.ORDERS_LINKS);
    reporter.warn(
        "no IRI in the query leads to every pattern, so links were followed as by follow(MATCH)");
  }

  void conclude() {
    if (guided && searched) {
      coverage.searched().forEach(reporter::searchedAround);
    }
  }
}
