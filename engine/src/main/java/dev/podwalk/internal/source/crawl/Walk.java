package dev.podwalk.internal.source.crawl;

import dev.podwalk.Event;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.traversal.Edge;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.source.traversal.LinkReports;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.http.FetchException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fetches all that the seeds lead to by a crawl's rules. It keeps links, and no triples. */
final class Walk implements Frontier.Observer {
  /** A response without its triples. {@code other} is null for a document. */
  private record Arrival(
      Fetched.@Nullable Other other,
      int triples,
      List<String> warnings,
      CrawlRules.Leads leads,
      Set<String> confirmed) {}

  private final TraversalSettings settings;
  private final SourceIo io;
  private final Fetcher fetcher;
  private final boolean skipsConfirmed;
  final PendingRoots places;
  private final CrawlRules rules;
  private final CrawlFindings findings;
  private final WorkMeter meter;
  private final Consumer<String> documents;
  private final LinkReports reports;
  private final Frontier frontier;

  /** The documents whose scope has grown. A queue, since links may chain without bound. */
  private final Queue<String> toExpand = new ArrayDeque<>();

  private boolean hasRead;

  /** The first failure of a server to give a seed or a listing. */
  @Nullable FetchException outage;

  Walk(
      CrawlPlan plan,
      SourceIo io,
      Fetcher fetcher,
      CrawlRules rules,
      CrawlFindings findings,
      WorkMeter meter,
      Consumer<String> documents) {
    this.settings = plan.settings();
    this.io = io;
    this.fetcher = fetcher;
    this.skipsConfirmed = plan.skipsConfirmed();
    this.places = new PendingRoots(plan.classes());
    this.rules = rules;
    this.findings = findings;
    this.meter = meter;
    this.documents = documents;
    this.reports = new LinkReports(io.reporter());
    this.frontier = new Frontier(settings, false, io.fetcher().session(), this, meter);
    for (String seed : settings.seeds()) {
      raise(Urls.document(seed), Scope.PROFILE);
      frontier.seed(seed, "seed");
    }
    for (String root : plan.roots()) {
      places.offer(
          root,
          null,
          () -> {
            raise(root, Scope.CONTENT);
            frontier.name(root, "synced");
          });
    }
  }

  /** Sends the requests that may go, and returns whether any is under way. */
  boolean advance() {
    for (String url = toExpand.poll(); url != null; url = toExpand.poll()) {
      expand(url);
    }
    while (io.quota().isLeft()) {
      Frontier.Visit visit = frontier.take();
      if (visit == null || !io.quota().take()) {
        break;
      }
      fetch(visit);
    }
    io.reporter().pending((long) frontier.waiting() + frontier.inFlight());
    return frontier.inFlight() > 0 || (places.release() && advance());
  }

  private void fetch(Frontier.Visit visit) {
    String url = visit.url();
    findings.of(url).visit = visit;
    io.inbox()
        .whenDone(
            io.fetcher()
                .document(url, visit.from())
                .thenCompose(response -> digest(response, visit)),
            arrival -> {
              io.fetcher().taken(url);
              // What an interrupted crawl confirmed does not count against the quota.
              if (fetcher.evidence().wasResumed(url)
                  && (arrival.other() == null || arrival.other().head().redirect() == null)) {
                io.quota().giveBack();
              }
              if (arrival.other() == null) {
                read(url, arrival);
              } else {
                noDocument(url, arrival.other());
              }
            },
            failure -> {
              io.fetcher().taken(url);
              miss(url, failure);
            });
  }

  private CompletableFuture<Arrival> digest(Fetched response, Frontier.Visit visit) {
    if (!(response instanceof Fetched.Rdf document)) {
      return CompletableFuture.completedFuture(
          new Arrival((Fetched.Other) response, 0, List.of(), CrawlRules.Leads.NONE, Set.of()));
    }
    return rules
        .leads(document, visit)
        .thenApply(
            leads ->
                new Arrival(
                    null,
                    document.triples().size(),
                    document.warnings(),
                    leads,
                    skipsConfirmed && leads.isListing()
                        ? fetcher.confirmedMembers(document)
                        : Set.of()));
  }

  private void read(String url, Arrival arrival) {
    hasRead = true;
    io.reporter().report(new Event.DocumentRead(url, arrival.triples()));
    arrival.warnings().forEach(warning -> io.reporter().warn(url + " " + warning));
    CrawlFindings.Entry entry = findings.of(url);
    entry.finding =
        arrival.leads().isListing() || (entry.isMember && url.endsWith("/"))
            ? CrawlFindings.Finding.LISTING
            : CrawlFindings.Finding.DOCUMENT;
    keep(
        entry,
        arrival.leads().all().stream()
            .filter(lead -> !skipIfConfirmed(lead, url, arrival.confirmed()))
            .toList());
    arrival.leads().owners().forEach(owner -> raise(Urls.document(owner), Scope.PROFILE));
    frontier.wasRead(url, List.of());
    expand(url);
    documents.accept(url);
  }

  /** Counts a member as read if its listing has confirmed the stored copy. */
  private boolean skipIfConfirmed(CrawlRules.Lead lead, String listing, Set<String> confirmed) {
    String member = Urls.document(lead.edge().target());
    if (confirmed.isEmpty()
        || lead.role() != CrawlRules.Role.MEMBER
        || !findings.of(listing).isCrawled()
        || !confirmed.contains(Urls.identity(member))
        || findings.of(member).scope != Scope.LOOKUP) {
      return false;
    }
    CrawlFindings.Entry entry = findings.of(member);
    entry.scope = Scope.CONTENT;
    entry.finding = CrawlFindings.Finding.DOCUMENT;
    entry.visit = new Frontier.Visit(member, listing, false, List.of());
    documents.accept(member);
    return true;
  }

  private void noDocument(String url, Fetched.Other response) {
    String target = response.head().redirect();
    if (target == null) {
      miss(url, response.problem());
    } else if (frontier.wasRedirected(url, target)) {
      io.quota().giveBack();
      io.reporter().report(new Event.LinkSkipped(url, "redirects to " + target));
      if (!Urls.sameDocument(url, target)) {
        moved(url, target);
      }
    }
  }

  private void miss(String url, FetchException why) {
    frontier.wasMissed(url, why);
    // The frontier tries the name of a container again with a slash.
    if (!Urls.sameDocument(frontier.destination(url), url)) {
      moved(url, url + "/");
    }
  }

  private void moved(String url, String target) {
    CrawlFindings.Entry entry = findings.of(url);
    entry.finding = CrawlFindings.Finding.NOTHING;
    entry.movedTo = Urls.identity(target);
    expand(url);
  }

  private void raise(String url, Scope scope) {
    CrawlFindings.Entry entry = findings.of(url);
    if (!entry.scope.includes(scope)) {
      entry.scope = scope;
      if (entry.finding != CrawlFindings.Finding.NONE) {
        toExpand.add(url);
      }
    } else if (scope.includes(Scope.EXTENSION) && !entry.unfollowed.isEmpty()) {
      // A second person's profile may go on in the same document.
      toExpand.add(url);
    }
  }

  private void expand(String url) {
    CrawlFindings.Entry entry = findings.of(url);
    if (entry.movedTo != null) {
      raise(entry.movedTo, entry.scope);
    }
    List<CrawlRules.Lead> left = new ArrayList<>(0);
    for (CrawlRules.Lead lead : entry.unfollowed) {
      meter.step();
      if (entry.scope.includes(lead.role().ofSource)
          && (!lead.role().isPersonal() || findings.isProfile(lead.edge().subject()))) {
        if (lead.role() == CrawlRules.Role.STORAGE || lead.role() == CrawlRules.Role.REGISTRATION) {
          places.offer(lead.edge().target(), lead.edge().type(), () -> follow(lead, url));
        } else {
          follow(lead, url);
        }
      } else {
        left.add(lead);
      }
    }
    keep(entry, left);
  }

  private void keep(CrawlFindings.Entry entry, List<CrawlRules.Lead> leads) {
    meter.charge(200L * (leads.size() - entry.unfollowed.size()));
    entry.unfollowed = leads.isEmpty() ? List.of() : leads;
  }

  private void follow(CrawlRules.Lead lead, String from) {
    Edge edge = lead.edge();
    if (edge.kind() != Edge.Kind.LEFT_OUT) {
      String target = Urls.document(edge.target());
      raise(target, lead.role().ofTarget);
      CrawlFindings.Entry entry = findings.of(target);
      entry.isMember |=
          lead.role() == CrawlRules.Role.MEMBER
              && Urls.identity(target).startsWith(Urls.identity(from));
      if (lead.role() == CrawlRules.Role.PAGE && entry.pageOf == null) {
        String first = findings.of(from).pageOf;
        entry.pageOf = first != null ? first : Urls.withoutQuery(Urls.identity(from));
      }
    }
    frontier.follow(edge, from);
  }

  @Override
  public void queued(String url, @Nullable String from, String rule) {
    reports.queued(url, from, rule);
  }

  @Override
  public void missed(String url, FetchException why) {
    CrawlFindings.Entry entry = findings.of(url);
    entry.finding = CrawlFindings.findingOf(url, why);
    boolean leadsOn =
        url.endsWith("/") || entry.pageOf != null || entry.scope.includes(Scope.EXTENSION);
    if (outage == null
        && entry.finding == CrawlFindings.Finding.UNKNOWN
        && !why.isAboutContent()
        && (leadsOn || FetchException.statusIn(why.reason()) == 0)
        && entry.scope != Scope.LOOKUP) {
      outage = why;
    }
    reports.missed(url, why);
  }

  /** Whether links wait that the budget does not allow. This is reported. */
  boolean ranOutOfBudget() {
    return frontier.waiting() > 0 && !io.quota().take();
  }

  /** Reports what was left out, and returns whether the depth limit did that to some link. */
  boolean stoppedAtDepth() {
    frontier.reportLeftOut();
    if (frontier.tooDeep() > 0) {
      io.reporter()
          .cutShort(frontier.tooDeep() + " links lie beyond maxDepth(" + settings.maxDepth() + ")");
    }
    return frontier.tooDeep() > 0;
  }

  void failUnlessAnyWasRead() {
    FetchException firstMiss = reports.firstMiss();
    if (!hasRead && firstMiss != null) {
      throw firstMiss.fatal("no seed could be read: " + firstMiss.message());
    }
  }
}
