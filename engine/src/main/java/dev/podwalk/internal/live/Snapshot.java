package dev.podwalk.internal.live;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.live.monitor.Monitor;
import dev.podwalk.internal.source.traversal.Arrival;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.source.traversal.RememberedDocuments;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.MemberDates;
import dev.podwalk.internal.web.http.AddressRules;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Session;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The documents of one watch, as they were last read. Only for the watch's own thread.
 *
 * <p>A <em>pass</em> is one run of the query. Between {@link #beginPass} and {@link #endPass}, its
 * traversal takes each document from here if it can, and adds those that it has to fetch. Between
 * passes, {@link #replace} takes in the new versions that the monitor finds.
 */
final class Snapshot implements RememberedDocuments {

  private final WatchedUrl.Owner owner;
  private final Digests digests;
  private final Edits edits;
  private final Monitor monitor;
  private final MonitorUpdates updates;
  private final boolean startsAtReplica;

  /** By {@link Urls#identity}. */
  private final Map<String, WatchedUrl> byUrl = new LinkedHashMap<>();

  private final Set<WatchedUrl> fragmentServers = ConcurrentHashMap.newKeySet();

  private long pass;
  private long invalidationsBefore;
  private long reuses;
  private boolean needsWalk;

  Snapshot(
      WatchedUrl.Owner owner,
      Digests digests,
      Edits edits,
      Monitor monitor,
      boolean startsAtReplica) {
    this.startsAtReplica = startsAtReplica;
    this.owner = owner;
    this.digests = digests;
    this.edits = edits;
    this.monitor = monitor;
    this.updates =
        new MonitorUpdates(
            monitor, owner.reader().fetcher().session().settings().access().offline());
  }

  @Override
  public boolean startsAtReplica() {
    return startsAtReplica;
  }

  void beginPass() {
    pass++;
    needsWalk = false;
    invalidationsBefore = owner.cache().invalidations();
  }

  @Override
  public @Nullable CompletableFuture<Arrival> recall(Frontier.Visit visit) {
    WatchedUrl entry = byUrl.get(Urls.identity(visit.url()));
    if (entry == null
        || !entry.isWatched
        || !canReuse(entry.visit, visit)
        || (entry.document() == null && !entry.url().equals(visit.url()))) {
      return null;
    }
    reuses++;
    entry.lastPass = pass;
    return entry.outcome;
  }

  /**
   * Whether a document that was reached in one way may be reused for another. Its links depend on
   * whether it is a seed and on the redirects to it. At a private address, the right to read it
   * depends on who links to it.
   */
  private boolean canReuse(Frontier.Visit then, Frontier.Visit now) {
    AddressRules addresses = owner.reader().fetcher().session().addresses();
    return then.isSeed() == now.isSeed()
        && then.redirectedFrom().containsAll(now.redirectedFrom())
        && (now.from() == null
            || now.from().equals(then.from())
            || !addresses.isKnownPrivate(now.url())
            || addresses.isKnownPrivate(now.from()));
  }

  @Override
  public void metSeveralSpellings() {
    needsWalk = true;
  }

  /** Whether {@link #documents} alone would give another answer than the last pass did. */
  boolean needsWalk() {
    return needsWalk;
  }

  long reuses() {
    return reuses;
  }

  @Override
  public CompletableFuture<Arrival> remember(
      Frontier.Visit visit, CompletableFuture<Fetched> response) {
    var kept = new CompletableFuture<Arrival>();
    var entry = new WatchedUrl(visit, owner, invalidationsBefore, kept);
    entry.lastPass = pass;
    updates.add(entry);
    WatchedUrl earlier = byUrl.put(Urls.identity(visit.url()), entry);
    if (earlier != null) {
      drop(earlier);
    }
    return response
        .thenCompose(
            fetched -> {
              entry.memberDates =
                  fetched instanceof Fetched.Rdf listing ? MemberDates.of(listing) : Map.of();
              return digests.whole(fetched, visit);
            })
        .whenComplete(
            (whole, error) -> {
              if (error != null) {
                kept.completeExceptionally(error);
              } else {
                Arrival digest = digests.reduced(whole);
                keep(entry, digest);
                kept.complete(digest);
              }
            });
  }

  private void keep(WatchedUrl entry, Arrival digest) {
    entry.chargeFor(digest);
    if (digest.controls() != null) {
      fragmentServers.add(entry);
    }
  }

  /**
   * A seed that answers 404 may be yet to be made, and one that fails in a later pass may come
   * back. Any other failure in the first pass is likely a mistake in the URL, and ends the watch.
   */
  @Override
  public boolean goesOnAfter(FetchException missedSeed) {
    return pass > 1 || missedSeed.reason().equals("HTTP 404");
  }

  /** Starts to watch what the pass read, and forgets what it did not reach. */
  void endPass() {
    byUrl
        .values()
        .removeIf(
            entry -> {
              boolean goes = entry.lastPass != pass || !(entry.isWatched || entry.isLasting());
              if (goes) {
                drop(entry);
              }
              return goes;
            });
    updates.send(byUrl);
  }

  private void drop(WatchedUrl entry) {
    entry.drop();
    updates.remove(entry);
  }

  /** Takes in what a URL gives now, and returns what that means to the query. */
  Impact replace(WatchedUrl entry, CompletableFuture<Fetched> response) {
    if (!entry.isWatched) {
      return Impact.NONE;
    }
    Arrival before = entry.arrival();
    CompletableFuture<Arrival> outcome =
        response
            .thenCompose(fetched -> digests.whole(fetched, entry.visit))
            .thenApply(digests::reduced);
    Impact impact;
    try {
      Arrival digest = Session.await(outcome);
      impact = before == null ? Impact.REACH : edits.between(before, digest);
      keep(entry, digest);
      if (impact != Impact.NONE) {
        digest.edges().forEach(edge -> checkAgainIfMissing(edge.target()));
      }
    } catch (FetchException failure) {
      impact =
          entry.failure() instanceof FetchException same && same.reason().equals(failure.reason())
              ? Impact.NONE
              : Impact.REACH;
      entry.chargeFor(null);
    }
    entry.outcome = outcome;
    if (impact != Impact.NONE) {
      monitor.promote(entry);
    }
    return impact;
  }

  /**
   * Has a linked document requested again if it was missing. It has no subscription of its own, so
   * a change in a document that links to it is the sign that it may exist now.
   */
  private void checkAgainIfMissing(String url) {
    WatchedUrl entry = byUrl.get(Urls.identity(url));
    Head head = entry == null ? null : entry.head();
    if (head != null && (head.status() == 404 || head.status() == 410)) {
      monitor.hasChanged(url);
    }
  }

  /** The digests of the documents that the last pass reached, as they are now. */
  List<Fetched.Rdf> documents() {
    return byUrl.values().stream().map(WatchedUrl::document).filter(Objects::nonNull).toList();
  }

  boolean hasFragmentServers() {
    fragmentServers.removeIf(WatchedUrl::isDropped);
    return !fragmentServers.isEmpty();
  }

  void close() {
    byUrl.values().forEach(this::drop);
    byUrl.clear();
    updates.send(byUrl);
  }
}
