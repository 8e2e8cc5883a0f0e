package dev.podwalk.internal.source.traversal;

import dev.podwalk.Priority;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.AddressRules;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Session;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which document is fetched next. It has one {@link Link} for each document that a query or
 * crawl has met, and reads each document at most once.
 *
 * <h2>Reached and wanted</h2>
 *
 * <p>Two things can happen to a link, in either order.
 *
 * <ul>
 *   <li>It is <i>reached</i> when a document that was read links to it. Under {@code match} and
 *       {@code guided}, each triple that matches a single pattern links to the IRIs in that
 *       pattern's variable positions, whether or not the triple joins with anything. Links are
 *       reached in the order of the triples, subject before object. A document's {@link Edge}s,
 *       such as a container's members, come before those.
 *   <li>It is <i>wanted</i> when {@link dev.podwalk.internal.source.demand.Demand} asks for it.
 * </ul>
 *
 * <p>A <i>seed</i> is both from the start. The seeds are those that the user gave, or else the
 * query's subject and object IRIs, without classes. A link that is not reached is never fetched,
 * even if it is wanted. Under {@code guided} it must be wanted too; under {@code match} being
 * wanted only moves it ahead.
 *
 * <h2>States</h2>
 *
 * <pre>
 * from       when                                                 to
 * UNREACHED  reached under match                                  WAITING
 * UNREACHED  reached under guided, and wanted                     WAITING
 * UNREACHED  reached under guided, but not wanted                 UNWANTED
 * UNREACHED  reached, but excluded by the address rules           SETTLED
 * UNREACHED  reached beyond the depth limit                       UNREACHED
 * UNWANTED   wanted, or guided falls back to match                WAITING
 * WAITING    wanted (it becomes urgent)                           WAITING
 * WAITING    taken                                                FETCHING
 * any above  listed as media, and no pattern asks about it        SETTLED
 * FETCHING   read, failed, or redirected (the target is reached)  SETTLED
 * FETCHING   redirected to another spelling of its own URL        WAITING
 * FETCHING   refused, but another origin links to it too          WAITING
 * FETCHING   refused for the origin that linked to it             UNREACHED
 * SETTLED    listed as media, and a pattern now asks about it     as if just reached
 * </pre>
 *
 * <p>{@link LinkFetcher} makes the changes from FETCHING.
 *
 * <h2>Order</h2>
 *
 * <p>Each origin has two queues of waiting links. A link joins the end of the <i>urgent</i> queue
 * at the moment when it is both reached and wanted. The others wait in the <i>ordinary</i> queue,
 * and leave it if they become wanted. A link that is reached or wanted a second time keeps its
 * place. Whenever a request may be sent, {@link #take} gives the first of these:
 *
 * <ol>
 *   <li>A seed, in the order given. Seeds use up no turn.
 *   <li>An urgent link: the newest and the oldest in turn, beginning with the newest. Every urgent
 *       link that is taken uses up a turn, even if it was the only one. The turns begin anew, with
 *       the newest, whenever a request could be sent but no urgent link waits.
 *   <li>The oldest ordinary link. Under {@code guided} there are none.
 * </ol>
 *
 * <p>Origins take turns within the urgent links, and within the ordinary ones. {@link OriginQueue}
 * gives the reasons, and limits the requests that run side by side. With {@code Priority.FIFO} all
 * links are ordinary.
 *
 * <h2>Example</h2>
 *
 * <p>This is the worked query of {@code Demand} under {@code match}, with one request at a time.
 * The queues have their oldest link on the left.
 *
 * <pre>
 * after    urgent        ordinary     fetched next
 * (start)  /ann          -            /ann   a seed
 * /ann     /bob, /cy     /eve, /zeta  /cy    the newest urgent link
 * /cy      /bob, /bolt   /eve, /zeta  /bob   the oldest
 * /bob     /bolt, /acme  /eve, /zeta  /acme  the newest
 * /acme    /bolt         /eve, /zeta  /bolt  the oldest
 * /bolt    -             /eve, /zeta  /eve   the oldest ordinary link
 * /eve     -             /zeta        /zeta
 * </pre>
 *
 * <p>Under {@code guided}, {@code /eve} and {@code /zeta} stay UNWANTED, and the query ends after
 * {@code /bolt}. {@code WorkedQueryTest} checks both orders.
 */
public final class Frontier implements DocumentRequests {

  /** Hears what becomes of links. */
  public interface Observer {
    void queued(String url, @Nullable String from, String rule);

    /** A link that gave no document, other than by redirecting. */
    void missed(String url, FetchException why);
  }

  /**
   * A link that is due to be fetched.
   *
   * @param from the document that linked to it, which decides whether it may be fetched; null if
   *     none did
   */
  public record Visit(
      String url, @Nullable String from, boolean isSeed, List<String> redirectedFrom) {}

  /** What being wanted means for a link. */
  enum DemandUse {
    /** Demand is not derived, as in a crawl or under {@code Priority.FIFO}. */
    NONE,
    /** Wanted links go first, as under {@code match}. */
    ORDERS_LINKS,
    /** Only wanted links are fetched, as under {@code guided}. */
    SELECTS_LINKS
  }

  final TraversalSettings settings;
  private final int mostInFlight;
  private final AddressRules addresses;
  private final Observer observer;

  final Links links;
  private final LinkQueue queue;
  final EdgeCallbacks callbacks;
  private final Set<Link> tooDeep = new HashSet<>();
  private final Map<Link, String> leftOut = new LinkedHashMap<>();
  private DemandUse demandUse = DemandUse.NONE;
  private int waiting;
  private int inFlight;
  private int wanted;

  /**
   * Creates an empty frontier.
   *
   * @param mayStopEarly whether a LIMIT may end the query, so that ordinary links may never be
   *     needed and must not delay urgent ones
   */
  public Frontier(
      TraversalSettings settings,
      boolean mayStopEarly,
      Session session,
      Observer observer,
      WorkMeter meter) {
    this.settings = settings;
    this.mostInFlight = session.settings().pacing().inFlight();
    this.addresses = session.addresses();
    this.observer = observer;
    this.callbacks = new EdgeCallbacks(meter);
    this.links = new Links(meter);

    this.queue =
        new LinkQueue(session::maxInFlightAt, at -> !mayStopEarly && session.isDistant(at));
  }

  /**
   * Adds a seed. Here and below, {@code rule} is the reason for the link that the user is shown.
   */
  public void seed(String iri, String rule) {
    Link link = links.of(iri);
    link.seed = true;
    link.askedAbout = true;
    link.mayLackSlash = true;
    link.wanted = true;
    reach(link, null, rule, 0);
  }

  /**
   * Reaches and wants a document that an index or an earlier sync names, as if a seed linked to it.
   */
  public void reachAndWant(String url, String rule) {
    Link link = links.of(url);
    if (!link.wanted || link.state == Link.State.UNREACHED) {
      want(url);
      reach(link, null, rule, 1);
    }
  }

  /** Reaches a link in the document at {@code from}. */
  public void follow(String iri, String from, String rule) {
    Link source = links.of(from);
    // A source that is no document, such as an endpoint, counts as a seed.
    source.depth = source.depth == Integer.MAX_VALUE ? 0 : source.depth;
    reach(links.of(iri), source, rule, source.depth + 1);
  }

  /** Reaches the target of an edge, unless the edge's kind rules that out. */
  public void follow(Edge edge, String from) {
    Link link = links.of(edge.target());
    link.mayLackSlash |= edge.kind() == Edge.Kind.CONTAINER || edge.kind() == Edge.Kind.STORAGE;
    if (edge.kind() == Edge.Kind.LEFT_OUT) {
      leftOut.putIfAbsent(link, edge.rule());
    } else if (edge.kind() == Edge.Kind.MEDIA
        && !link.askedAbout
        && link.state.compareTo(Link.State.FETCHING) < 0) {
      waiting -= link.state == Link.State.WAITING ? 1 : 0;
      link.from = links.of(from);
      link.depth = Math.min(link.depth, link.from.depth + 1);
      miss(link, FetchException.skipped(link.url, "not RDF"));
      link.listedAsMedia = true;
    } else {
      follow(edge.target(), from, edge.rule());
    }
  }

  /**
   * Lets a file that was listed as media be requested after all, since its headers may name its
   * description.
   */
  void reopen(Link media) {
    media.state = Link.State.UNREACHED;
    admit(media, "a pattern asks about it");
  }

  /**
   * Admits a link that is new. If a settled link is reached by a shorter way, its own links are
   * reached again, since they may now lie within the depth limit.
   */
  void reach(Link link, @Nullable Link from, String rule, int depth) {
    if (from != null && settings.maxDepth() < Integer.MAX_VALUE) {
      from.targets = Link.plus(from.targets, link);
    }
    boolean nearer = depth < link.depth;
    link.depth = Math.min(link.depth, depth);
    if (link.state == Link.State.UNREACHED) {
      link.from = from;
      admit(link, rule);
    } else if (link.state != Link.State.SETTLED) {
      noteReferrer(link, from);
    } else if (nearer) {
      List<Link> targets = link.targets;
      link.targets = List.of();
      targets.forEach(
          target -> reach(target, link, rule, target.equals(link.movedTo) ? depth : depth + 1));
    }
  }

  /**
   * Keeps one referrer of each origin, since a link that is refused for one may be allowed for
   * another.
   */
  private static void noteReferrer(Link link, @Nullable Link from) {
    Link first = link.from;
    if (from == null) {
      link.from = null;
    } else if (first != null
        && !Urls.sameOrigin(first.url, from.url)
        && link.otherReferrers.stream().noneMatch(other -> Urls.sameOrigin(other.url, from.url))) {
      link.otherReferrers = Link.plus(link.otherReferrers, from);
    }
  }

  /** Gives a link that has just been reached its next state. */
  private void admit(Link link, String rule) {
    String exclusion = addresses.exclusion(link.url);
    if (exclusion != null) {
      miss(link, FetchException.skipped(link.url, exclusion));
    } else if (link.depth > settings.maxDepth()) {
      tooDeep.add(link);
    } else {
      tooDeep.remove(link);
      observer.queued(link.url, link.from == null ? null : link.from.url, rule);
      link.state = Link.State.UNWANTED;
      if (isDue(link)) {
        enqueue(link);
      }
    }
  }

  void enqueue(Link link) {
    waiting += link.state == Link.State.WAITING ? 0 : 1;
    link.state = Link.State.WAITING;
    queue.add(link, link.wanted && settings.priority() == Priority.DEMAND);
  }

  @Override
  public void want(String url) {
    Link link = links.of(url).destination();
    if (!link.wanted) {
      link.wanted = true;
      wanted++;
      if (link.state == Link.State.UNWANTED || link.state == Link.State.WAITING) {
        enqueue(link);
      }
    }
  }

  @Override
  public void read(String url, Consumer<DocumentEdges> then) {
    want(url);
    callbacks.whenSettled(links.of(url).destination(), then);
  }

  /** The next link to fetch, or null if none may go now. {@link #finish} must follow. */
  @Nullable Visit take() {
    Link link = inFlight < mostInFlight ? queue.take() : null;
    if (link == null) {
      return null;
    }
    link.state = Link.State.FETCHING;
    waiting--;
    inFlight++;
    return new Visit(
        link.url, link.from == null ? null : link.from.url, link.seed, link.redirectedFrom());
  }

  /** Ends the request for a link that was taken. The caller must give the link its next state. */
  Link finish(String url) {
    Link link = links.of(url);
    queue.finished(link);
    inFlight--;
    return link;
  }

  void miss(Link link, FetchException why) {
    settle(link);
    // A link that was listed as media has been reported as skipped already.
    if (!link.listedAsMedia || why.kind() != FetchException.Kind.SKIPPED) {
      observer.missed(link.url, why);
    }
  }

  void settle(Link link) {
    link.state = Link.State.SETTLED;
    callbacks.settled(link);
  }

  /** Says what being wanted means from now on. Links that no longer need it begin to wait. */
  void useDemand(DemandUse use) {
    if (demandUse == DemandUse.SELECTS_LINKS && use != DemandUse.SELECTS_LINKS) {
      links.all().stream().filter(link -> link.state == Link.State.UNWANTED).forEach(this::enqueue);
    }
    demandUse = use;
  }

  boolean tracksDemand() {
    return demandUse != DemandUse.NONE;
  }

  /** Whether a link is to be fetched once it is reached. */
  private boolean isDue(Link link) {
    return link.wanted || demandUse != DemandUse.SELECTS_LINKS;
  }

  /**
   * Reports the edges that were left out, but for those whose target was reached in another way.
   */
  public void reportLeftOut() {
    leftOut.forEach(
        (link, reason) -> {
          if (link.state == Link.State.UNREACHED) {
            observer.missed(link.url, FetchException.skipped(link.url, reason));
          }
        });
  }

  /** The URL at which an IRI's document was found, as far as redirects are known. */
  public String destination(String iri) {
    return links.of(iri).destination().url;
  }

  int waiting() {
    return waiting;
  }

  public int inFlight() {
    return inFlight;
  }

  int wanted() {
    return wanted;
  }

  /** How many links lie beyond the depth limit and would otherwise have been fetched. */
  long tooDeep() {
    return tooDeep.stream().filter(link -> isDue(link)).count();
  }
}
