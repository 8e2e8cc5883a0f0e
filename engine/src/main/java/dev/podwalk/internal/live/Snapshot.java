package dev.podwalk.internal.live;

import dev.podwalk.internal.base.limit.MemoryAccount;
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
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The documents of one watch, as they were last read. Only for the watch's own thread. */
final class Snapshot implements RememberedDocuments {
  private static final int BYTES_PER_DOCUMENT = 500;
  private static final int BYTES_PER_EDGE = 150;
  private static final int RANK_OF_SEED = 3;
  private static final int RANK_OF_CONTAINER = 2;
  private static final int RANK_OF_MATCH = 1;

  private final WatchedUrl.Owner owner;
  private final Digests digests;
  private final Edits edits;
  private final Monitor monitor;
  private final MemoryAccount memory;

  /** By {@link Urls#identity}. */
  private final Map<String, WatchedUrl> byUrl = new LinkedHashMap<>();

  private final Set<WatchedUrl> fragmentServers = ConcurrentHashMap.newKeySet();
  private List<WatchedUrl> added = new ArrayList<>();
  private List<WatchedUrl> removed = new ArrayList<>();
  private long pass;
  private long invalidationsBefore;
  private long recalls;
  private boolean needsWalk;

  Snapshot(
      WatchedUrl.Owner owner, Digests digests, Edits edits, Monitor monitor, MemoryAccount memory) {
    this.owner = owner;
    this.digests = digests;
    this.edits = edits;
    this.monitor = monitor;
    this.memory = memory;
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
    recalls++;
    entry.lastPass = pass;
    return entry.outcome;
  }

  /** A digest depends on how its document was reached, and so does the right to read it. */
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

  long recalls() {
    return recalls;
  }

  @Override
  public CompletableFuture<Arrival> remember(
      Frontier.Visit visit, CompletableFuture<Fetched> response) {
    var kept = new CompletableFuture<Arrival>();
    var entry = new WatchedUrl(visit, owner, invalidationsBefore, kept);
    entry.lastPass = pass;
    added.add(entry);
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
    chargeFor(
        entry,
        BYTES_PER_DOCUMENT
            + digest.response().weight()
            + (long) BYTES_PER_EDGE * (digest.edges().size() + entry.memberDates.size()));
    if (digest.controls() != null) {
      fragmentServers.add(entry);
    }
  }

  /**
   * Sets the memory that an entry is charged with. Any thread may call this, since a response can
   * still come after its entry was dropped.
   */
  private void chargeFor(WatchedUrl entry, long bytes) {
    synchronized (entry) {
      if (!entry.isDropped) {
        memory.charge(bytes - entry.bytes);
        entry.bytes = bytes;
      }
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
    added.removeIf(entry -> entry.isDropped);
    added.forEach(this::rank);
    added.forEach(entry -> entry.isWatched = true);
    boolean offline = owner.reader().fetcher().session().settings().access().offline();
    added.removeIf(entry -> offline && Urls.isHttp(entry.url()));
    tellMonitor();
  }

  /** Sockets go to seeds, then to containers of documents with matches, then to those. */
  private void rank(WatchedUrl entry) {
    Fetched.Rdf document = entry.document();
    boolean matches = document != null && !document.triples().isEmpty();
    int own = entry.visit.isSeed() ? RANK_OF_SEED : matches ? RANK_OF_MATCH : 0;
    entry.rank = Math.max(entry.rank, own);
    WatchedUrl container = matches ? byUrl.get(Urls.parent(Urls.identity(entry.url()))) : null;
    if (container != null) {
      container.rank = Math.max(container.rank, RANK_OF_CONTAINER);
    }
  }

  private void drop(WatchedUrl entry) {
    synchronized (entry) {
      chargeFor(entry, 0);
      entry.isDropped = true;
    }
    if (entry.isWatched) {
      entry.isWatched = false;
      entry.outage(null);
      removed.add(entry);
    }
  }

  private void tellMonitor() {
    if (!added.isEmpty() || !removed.isEmpty()) {
      monitor.update(added, removed);
      added = new ArrayList<>();
      removed = new ArrayList<>();
    }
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
        digest.edges().forEach(edge -> lookAgainIfMissing(edge.target()));
      }
    } catch (FetchException failure) {
      impact =
          entry.failure() instanceof FetchException same && same.reason().equals(failure.reason())
              ? Impact.NONE
              : Impact.REACH;
      chargeFor(entry, BYTES_PER_DOCUMENT);
    }
    entry.outcome = outcome;
    if (impact != Impact.NONE) {
      monitor.promote(entry);
    }
    return impact;
  }

  /** A missing document has no subscription, but its container tells when it is made. */
  private void lookAgainIfMissing(String url) {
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
    fragmentServers.removeIf(entry -> entry.isDropped);
    return !fragmentServers.isEmpty();
  }

  void close() {
    byUrl.values().forEach(this::drop);
    byUrl.clear();
    added.clear();
    tellMonitor();
  }
}
