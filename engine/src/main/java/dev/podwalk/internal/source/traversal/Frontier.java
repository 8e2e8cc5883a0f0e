package dev.podwalk.internal.source.traversal;

import dev.podwalk.Priority;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.HttpSettings;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Redirects;
import dev.podwalk.internal.web.http.AddressRules;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Session;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Every document that a query has met, each fetched at most once. Two things happen to a URL, in
 * either order: a rule <i>reaches</i> it, and demand <i>wants</i> it. Being wanted makes a link
 * urgent, or, in guided traversal, is what lets it be fetched at all.
 */
public final class Frontier implements DocumentRequests {

  /** Hears what becomes of links. */
  public interface Observer {
    void queued(String url, @Nullable String from, String rule);

    /** A link that gave no document, other than by redirecting. */
    void missed(String url, FetchException why);
  }

  /** A link that is due to be fetched. */
  public record Visit(
      String url, @Nullable String from, boolean isSeed, List<String> redirectedFrom) {}

  private final TraversalSettings settings;
  private final HttpSettings http;
  private final AddressRules addresses;
  private final Observer observer;
  private final WorkMeter meter;

  final Links links;
  private final LinkQueue queue;
  private final Queue<Runnable> callbacks = new ArrayDeque<>();
  private final Set<Link> tooDeep = new HashSet<>();
  private final Map<Link, String> leftOut = new LinkedHashMap<>();
  private boolean keepsOutlines;
  private boolean onlyWanted;
  private int waiting;
  private int inFlight;
  private int wanted;

  /** If the query {@code mayStopEarly}, links that are not urgent may never be needed. */
  public Frontier(
      TraversalSettings settings,
      boolean mayStopEarly,
      Session session,
      Observer observer,
      WorkMeter meter) {
    this.settings = settings;
    this.http = session.settings();
    this.addresses = session.addresses();
    this.observer = observer;
    this.meter = meter;
    this.links = new Links(meter);

    this.queue = new LinkQueue(session::placesAt, at -> !mayStopEarly && session.isDistant(at));
  }

  public void seed(String iri, String rule) {
    Link link = links.of(iri);
    link.seed = true;
    link.askedAbout = true;
    link.mayLackSlash = true;
    link.wanted = true;
    reach(link, null, rule, 0);
  }

  /** Wants a document that is known from elsewhere than a link, as if a seed linked to it. */
  public void name(String url, String rule) {
    Link link = links.of(url);
    if (!link.wanted || link.state == Link.State.UNREACHED) {
      want(url);
      reach(link, null, rule, 1);
    }
  }

  /** Follows a link in the document at {@code from}. */
  public void follow(String iri, String from, String rule) {
    Link source = links.of(from);
    // A source that is no document, such as an endpoint, counts as a seed.
    source.depth = source.depth == Integer.MAX_VALUE ? 0 : source.depth;
    reach(links.of(iri), source, rule, source.depth + 1);
  }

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

  /** Lets a file be requested after all, for its headers. */
  void reopen(Link media) {
    media.state = Link.State.UNREACHED;
    admit(media, "a pattern asks about it");
  }

  private void reach(Link link, @Nullable Link from, String rule, int depth) {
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
      if (link.wanted || !onlyWanted) {
        enqueue(link);
      }
    }
  }

  private void enqueue(Link link) {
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
    Link link = links.of(url).destination();
    if (link.state == Link.State.SETTLED) {
      callbacks.add(() -> then.accept(link.outline));
    } else {
      link.readers = Link.plus(link.readers, then);
    }
  }

  /** Calls the readers of settled documents. A queue, since containers may nest without bound. */
  public void runCallbacks() {
    for (Runnable callback = callbacks.poll(); callback != null; callback = callbacks.poll()) {
      callback.run();
    }
  }

  /** Has an action run with the next callbacks. */
  void later(Runnable action) {
    callbacks.add(action);
  }

  public boolean hasCallbacks() {
    return !callbacks.isEmpty();
  }

  /** The next link to fetch, or null if none may go now. Its outcome must be reported. */
  public @Nullable Visit take() {
    Link link = inFlight < http.pacing().inFlight() ? queue.take() : null;
    if (link == null) {
      return null;
    }
    link.state = Link.State.FETCHING;
    waiting--;
    inFlight++;
    return new Visit(
        link.url, link.from == null ? null : link.from.url, link.seed, link.redirectedFrom());
  }

  public void wasRead(String url, List<Edge> edges) {
    Link link = land(url);
    if (keepsOutlines && !edges.isEmpty()) {
      meter.charge(120L * edges.size());
      link.outline = new DocumentEdges(edges);
    }
    settle(link);
  }

  /**
   * Returns false if the redirect is one too many, or closes a loop; it then counts as a failure.
   */
  public boolean wasRedirected(String url, String target) {
    Link link = land(url);
    if (link.equals(links.of(target))
        && !target.equals(url)
        && link.redirects < http.maxRedirects()) {
      // The server insists on another spelling.
      link.url = target;
      link.redirects++;
      enqueue(link);
      return true;
    }
    return move(link, links.of(target), "redirect");
  }

  public void wasMissed(String url, FetchException why) {
    Link link = land(url);
    boolean lacksSlash =
        link.mayLackSlash && why.reason().equals("HTTP 404") && url.matches(".*/[^/.?]+");
    if (why.kind() == FetchException.Kind.REFUSED && !link.otherReferrers.isEmpty()) {
      link.from = link.otherReferrers.remove(0);
      enqueue(link);
    } else if (lacksSlash) {
      move(link, links.of(url + "/"), "container with its slash");
    } else if (link.isDescription && why.reason().equals("HTTP 404")) {
      miss(link, FetchException.skipped(url, "no description"));
    } else {
      miss(link, why);
      link.state = why.kind() == FetchException.Kind.REFUSED ? Link.State.UNREACHED : link.state;
    }
  }

  private boolean move(Link link, Link target, String rule) {
    if (link.redirects >= http.maxRedirects() || target.destination().equals(link)) {
      miss(link, Redirects.tooMany(link.url, http.maxRedirects()));
      return false;
    }
    link.movedTo = target;
    link.state = Link.State.SETTLED;
    target.seed |= link.seed;
    target.askedAbout |= link.askedAbout;
    if (target.state == Link.State.UNREACHED) {
      target.redirects = link.redirects + 1;
    }
    reach(target, link, rule, link.depth);
    if (link.wanted) {
      want(target.url);
    }
    link.readers.forEach(reader -> read(target.url, reader));
    link.readers = List.of();
    return true;
  }

  private Link land(String url) {
    Link link = links.of(url);
    queue.finished(link);
    inFlight--;
    return link;
  }

  private void miss(Link link, FetchException why) {
    settle(link);
    // What a listing called media has been counted as skipped already.
    if (!link.listedAsMedia || why.kind() != FetchException.Kind.SKIPPED) {
      observer.missed(link.url, why);
    }
  }

  private void settle(Link link) {
    link.state = Link.State.SETTLED;
    link.readers.forEach(reader -> callbacks.add(() -> reader.accept(link.outline)));
    link.readers = List.of();
  }

  /**
   * Says what demand means from now on.
   *
   * @param tracked whether anybody will ask for the outline of a document
   * @param required whether a link is fetched only if it is wanted
   */
  public void heedDemand(boolean tracked, boolean required) {
    keepsOutlines = tracked;
    if (onlyWanted && !required) {
      links.all().stream().filter(link -> link.state == Link.State.UNWANTED).forEach(this::enqueue);
    }
    onlyWanted = required;
  }

  boolean tracksDemand() {
    return keepsOutlines;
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

  public int waiting() {
    return waiting;
  }

  public int inFlight() {
    return inFlight;
  }

  public int wanted() {
    return wanted;
  }

  /** How many links lie beyond the depth limit and would otherwise have been fetched. */
  public long tooDeep() {
    return tooDeep.stream().filter(link -> link.wanted || !onlyWanted).count();
  }
}
