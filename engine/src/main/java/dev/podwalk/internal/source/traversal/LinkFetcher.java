package dev.podwalk.internal.source.traversal;

import dev.podwalk.Event;
import dev.podwalk.PodwalkException;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.web.fetch.Redirects;
import dev.podwalk.internal.web.http.FetchException;
import java.util.List;
import java.util.function.Consumer;

/**
 * Takes links from a {@link Frontier} as far as the quota allows, and records what came of each
 * request: a document, a redirect, a second try or a failure. Queries and crawls share this, and
 * differ in how they fetch and what they keep of a document.
 *
 * <p>Each link that is taken must be answered by one call of {@link #wasRead}, {@link
 * #wasRedirected} or {@link #wasMissed}.
 */
public final class LinkFetcher {
  private final Frontier frontier;
  private final Links links;
  private final SourceIo io;
  private final int maxRedirects;

  public LinkFetcher(Frontier frontier, SourceIo io) {
    this.frontier = frontier;
    this.links = frontier.links;
    this.io = io;
    this.maxRedirects = io.http().maxRedirects();
  }

  /** Passes each link that may go now to {@code request}, which must not wait for the response. */
  public void fetchWhatIsDue(Consumer<Frontier.Visit> request) {
    while (io.quota().isLeft()) {
      Frontier.Visit visit = frontier.take();
      if (visit == null || !io.quota().take()) {
        break;
      }
      request.accept(visit);
    }
  }

  public void reportPending() {
    io.reporter().pending((long) frontier.waiting() + frontier.inFlight());
  }

  /**
   * Tells the user of a document. This comes before its links are followed, which are reported too.
   */
  public void reportDocument(String url, int triples, List<String> warnings) {
    io.reporter().report(new Event.DocumentRead(url, triples));
    warnings.forEach(warning -> io.reporter().warn(url + " " + warning));
  }

  public void wasRead(String url, List<Edge> edges) {
    Link link = frontier.finish(url);
    if (frontier.tracksDemand()) {
      frontier.callbacks.keep(link, edges);
    }
    frontier.settle(link);
  }

  /**
   * Follows a redirect, which does not count against the quota. Returns false if it is one too
   * many, or closes a loop; it then counts as a failure.
   */
  public boolean wasRedirected(String url, String target) {
    Link link = frontier.finish(url);
    if (link.equals(links.of(target)) && !target.equals(url) && link.redirects < maxRedirects) {
      // The server insists on another spelling of the same URL.
      link.url = target;
      link.redirects++;
      frontier.enqueue(link);
    } else if (!move(link, links.of(target), "redirect")) {
      return false;
    }
    io.quota().giveBack();
    io.reporter().report(new Event.LinkSkipped(url, "redirects to " + target));
    return true;
  }

  /** Records a failure, unless another referrer or a final slash allows a second try. */
  public void wasMissed(String url, FetchException why) {
    Link link = frontier.finish(url);
    boolean isRefused = why.kind() == FetchException.Kind.REFUSED;
    boolean isNotFound = why.reason().equals("HTTP 404");
    if (isRefused && !link.otherReferrers.isEmpty()) {
      link.from = link.otherReferrers.remove(0);
      frontier.enqueue(link);
    } else if (isNotFound && link.mayLackSlash && url.matches(".*/[^/.?]+")) {
      move(link, links.of(url + "/"), "container with its slash");
    } else if (isNotFound && link.isDescription) {
      frontier.miss(link, FetchException.skipped(url, "no description"));
    } else {
      frontier.miss(link, why);
      if (isRefused) {
        // A later link from another origin may be allowed.
        link.state = Link.State.UNREACHED;
      }
    }
  }

  /** Lets the target of a redirect stand in for a link, and be wanted if the link was. */
  private boolean move(Link link, Link target, String rule) {
    if (link.redirects >= maxRedirects || target.destination().equals(link)) {
      frontier.miss(link, Redirects.tooMany(link.url, maxRedirects));
      return false;
    }
    link.movedTo = target;
    link.state = Link.State.SETTLED;
    target.seed |= link.seed;
    target.askedAbout |= link.askedAbout;
    if (target.state == Link.State.UNREACHED) {
      target.redirects = link.redirects + 1;
    }
    frontier.reach(target, link, rule, link.depth);
    if (link.wanted) {
      frontier.want(target.url);
    }
    link.callbacks.forEach(callback -> frontier.read(target.url, callback));
    link.callbacks = List.of();
    return true;
  }

  /** Whether links wait that the quota does not allow. If so, the run is marked as cut short. */
  public boolean ranOutOfQuota() {
    return frontier.waiting() > 0 && !io.quota().take();
  }

  /** Whether the depth limit has left links out. If so, the run is marked as cut short. */
  public boolean stoppedAtDepth() {
    long tooDeep = frontier.tooDeep();
    if (tooDeep > 0) {
      io.reporter()
          .cutShort(tooDeep + " links lie beyond maxDepth(" + frontier.settings.maxDepth() + ")");
    }
    return tooDeep > 0;
  }

  /** The error of a run that has read no document at all. */
  public static PodwalkException noSeedWasRead(FetchException firstMiss) {
    return firstMiss.fatal("no seed could be read: " + firstMiss.message());
  }
}
