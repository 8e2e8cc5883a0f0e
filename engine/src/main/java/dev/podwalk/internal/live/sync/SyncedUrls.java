package dev.podwalk.internal.live.sync;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.live.monitor.Interest;
import dev.podwalk.internal.live.monitor.Monitor;
import dev.podwalk.internal.live.monitor.PendingChanges;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.source.crawl.CrawlRules;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Session;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The URLs of a replica, as the monitor watches them. Only {@link #keepsFresh} may be called from
 * another thread than the sync's.
 */
final class SyncedUrls {
  private final Interest.Reader reader;
  private final Monitor monitor;
  private final PendingChanges<SyncedUrl> pendingChanges;
  private final Fetcher fetcher;
  private final CrawlRules ofSeeds;
  private final CrawlRules ofEachPod;
  private final Map<String, SyncedUrl> byUrl = new ConcurrentHashMap<>();

  SyncedUrls(
      Engine engine,
      Settings settings,
      Interest.Reader reader,
      Monitor monitor,
      PendingChanges<SyncedUrl> pendingChanges) {
    this.reader = reader;
    this.monitor = monitor;
    this.pendingChanges = pendingChanges;
    this.fetcher = reader.fetcher();
    this.ofSeeds = engine.crawlRulesFor(settings, fetcher, /* entersEachPod= */ false);
    this.ofEachPod = engine.crawlRulesFor(settings, fetcher, /* entersEachPod= */ true);
  }

  boolean keepsFresh(String url) {
    SyncedUrl known = byUrl.get(url);
    return known != null && known.isHeld() && known.confirmation() != null;
  }

  /**
   * Starts to watch the URLs that are new. Returns whether any of them has links that a sync
   * follows, in which case the sync must be repeated: another process may have stored a later
   * version than the sync has seen.
   */
  boolean add(List<Frontier.Visit> visits, boolean entersEachPod, Instant asOf) {
    List<SyncedUrl> added = new ArrayList<>();
    boolean hasLeads = false;
    for (Frontier.Visit visit : visits) {
      SyncedUrl entry = byUrl.get(visit.url());
      if (entry == null) {
        Fetched stored = fetcher.storedResponse(visit.url(), visit.from()).orElse(null);
        entry = new SyncedUrl(visit, stored, asOf, reader, pendingChanges);
        entry.entersEachPod = entersEachPod;
        entry.leads = leadsOf(entry, stored);
        hasLeads |= entry.leads != null && !entry.leads.isEmpty();
        byUrl.put(visit.url(), entry);
        added.add(entry);
      }
      entry.entersEachPod |= entersEachPod;
    }
    monitor.update(added, List.of());
    return hasLeads;
  }

  /** Stops watching all other URLs. */
  void retain(Set<String> urls) {
    List<SyncedUrl> removed =
        byUrl.values().stream().filter(entry -> !urls.contains(entry.url())).toList();
    for (SyncedUrl entry : removed) {
      byUrl.remove(entry.url());
      entry.replaceHead(null);
      entry.outage(null);
    }
    monitor.update(List.of(), removed);
  }

  /**
   * Takes in what the monitor has found, and stored. Returns whether a sync would now reach other
   * URLs.
   */
  boolean replace(SyncedUrl entry, CompletableFuture<Fetched> outcome) {
    if (!entry.equals(byUrl.get(entry.url()))) {
      return false;
    }
    Fetched response = null;
    try {
      response = Session.await(outcome);
    } catch (FetchException unreadable) {
      // The earlier copy must go. Queries then ask for the document, and report its fault.
      UserCache userCache = requireNonNull(fetcher.userCache());
      userCache.remove(entry.url());
      userCache.markUnindexed(entry.url());
    }
    String before = entry.leads;
    entry.leads = leadsOf(entry, response);
    boolean leadsElsewhere = !Objects.equals(before, entry.leads);
    if (entry.replaceHead(response == null ? null : response.head()) || leadsElsewhere) {
      monitor.promote(entry);
    }
    return leadsElsewhere;
  }

  private @Nullable String leadsOf(SyncedUrl entry, @Nullable Fetched response) {
    if (!(response instanceof Fetched.Rdf document)) {
      return response == null ? null : response.head().redirect();
    }
    CrawlRules.Leads leads =
        Session.await((entry.entersEachPod ? ofEachPod : ofSeeds).leads(document, entry.visit));
    String all =
        leads.all().stream()
            .map(lead -> lead.role() + " " + lead.edge().kind() + " " + lead.edge().target())
            .sorted()
            .distinct()
            .collect(Collectors.joining(" "));
    return all.isEmpty() ? "" : UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).toString();
  }

  /**
   * The confirmation of the whole replica, which is that of its oldest document. Empty while the
   * server of any document is down.
   */
  Optional<SyncedUrl.Confirmation> confirmation() {
    Instant asOf = Instant.MAX;
    Instant until = Instant.MAX;
    for (SyncedUrl entry : byUrl.values()) {
      SyncedUrl.Confirmation own = entry.confirmation();
      if (entry.isHeld() && own == null) {
        return Optional.empty();
      } else if (entry.isHeld() && own != null) {
        asOf = own.asOf().isBefore(asOf) ? own.asOf() : asOf;
        until = own.until().isBefore(until) ? own.until() : until;
      }
    }
    return asOf.equals(Instant.MAX)
        ? Optional.empty()
        : Optional.of(new SyncedUrl.Confirmation(asOf, until));
  }
}
