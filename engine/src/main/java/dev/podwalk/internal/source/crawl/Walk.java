package dev.podwalk.internal.source.crawl;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.traversal.Edge;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.source.traversal.LinkFetcher;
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

/**
 * Fetches all documents that the seeds lead to by the rules of a crawl. The fetcher stores them in
 * the cache, so this keeps only their links.
 */
final class Walk implements Frontier.Observer {
  /** A response without its triples. {@code other} is null for a document. */
  private record Summary(
      Fetched.@Nullable Other other,
      int triples,
      List<String> warnings,
      CrawlRules.Leads leads,
      Set<String> confirmed) {}

  private final SourceIo io;
  private final Fetcher fetcher;
  private final boolean skipsConfirmed;
  final PendingRoots pendingRoots;
  private final CrawlRules rules;
  private final CrawlFindings findings;
  private final WorkMeter meter;
  private final Consumer<String> documents;
  private final LinkReports reports;
  private final Frontier frontier;
  private final LinkFetcher fetches;

  /** The documents whose scope has grown. A queue, since links may chain without bound. */
  private final Queue<String> toExpand = new ArrayDeque<>();

  private boolean hasRead;

  /** The first failure of a server to give a seed or a listing, or to answer at all. */
  @Nullable FetchException outage;

  Walk(
      CrawlPlan plan,
      SourceIo io,
      Fetcher fetcher,
      CrawlRules rules,
      CrawlFindings findings,
      WorkMeter meter,
      Consumer<String> documents) {

    this.io = io;
    this.fetcher = fetcher;
    this.skipsConfirmed = plan.skipsConfirmed();
    this.pendingRoots = new PendingRoots(plan.classes());
    this.rules = rules;
    this.findings = findings;
    this.meter = meter;
    this.documents = documents;
    this.reports = new LinkReports(io.reporter());
    this.frontier =
        new Frontier(
            plan.settings(), /* mayStopEarly= */ false, io.fetcher().session(), this, meter);
    this.fetches = new LinkFetcher(frontier, io);
    for (String seed : plan.settings().seeds()) {
      widenScope(Urls.document(seed), Scope.PROFILE);
      frontier.seed(seed, "seed");
    }
    for (String root : plan.roots()) {
      pendingRoots.offer(
          root,
          null,
          () -> {
            widenScope(root, Scope.CONTENT);
            frontier.reachAndWant(root, "synced");
          });
    }
  }

  /** Sends the requests that may go, and returns whether any is under way. */
  boolean advance() {
    for (String url = toExpand.poll(); url != null; url = toExpand.poll()) {
      expand(url);
    }
    fetches.fetchWhatIsDue(this::fetch);
    fetches.reportPending();
    return frontier.inFlight() > 0 || (pendingRoots.release() && advance());
  }

  private void fetch(Frontier.Visit visit) {
    String url = visit.url();
    findings.of(url).visit = visit;
    io.inbox()
        .whenDone(
            io.fetcher()
                .document(url, visit.from())
                .thenCompose(response -> summarize(response, visit)),
            summary -> {
              io.fetcher().taken(url);
              // Documents that the interrupted crawl confirmed do not count against the quota.
              // Otherwise a crawl with a quota would stop at the same place each time.
              if (fetcher.evidence().wasResumed(url)
                  && (summary.other() == null || summary.other().head().redirect() == null)) {
                io.quota().giveBack();
              }
              if (summary.other() == null) {
                read(url, summary);
              } else {
                noDocument(url, summary.other());
              }
            },
            failure -> {
              io.fetcher().taken(url);
              miss(url, failure);
            });
  }

  private CompletableFuture<Summary> summarize(Fetched response, Frontier.Visit visit) {
    if (!(response instanceof Fetched.Rdf document)) {
      return CompletableFuture.completedFuture(
          new Summary((Fetched.Other) response, 0, List.of(), CrawlRules.Leads.NONE, Set.of()));
    }
    return rules
        .leads(document, visit)
        .thenApply(
            leads ->
                new Summary(
                    null,
                    document.triples().size(),
                    document.warnings(),
                    leads,
                    skipsConfirmed && leads.isListing()
                        ? fetcher.confirmedMembers(document)
                        : Set.of()));
  }

  private void read(String url, Summary summary) {
    hasRead = true;
    fetches.reportDocument(url, summary.triples(), summary.warnings());
    CrawlFindings.Entry entry = findings.of(url);
    entry.finding =
        summary.leads().isListing() || (entry.isMember && url.endsWith("/"))
            ? CrawlFindings.Finding.LISTING
            : CrawlFindings.Finding.DOCUMENT;
    keep(
        entry,
        summary.leads().all().stream()
            .filter(lead -> !skipIfConfirmed(lead, url, summary.confirmed()))
            .toList());
    summary.leads().owners().forEach(owner -> widenScope(Urls.document(owner), Scope.PROFILE));
    fetches.wasRead(url, List.of());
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
    } else if (fetches.wasRedirected(url, target) && !Urls.sameDocument(url, target)) {
      moved(url, target);
    }
  }

  private void miss(String url, FetchException why) {
    fetches.wasMissed(url, why);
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

  /**
   * Gives a document at least this scope, and has its links looked at again if that may let more be
   * followed.
   */
  private void widenScope(String url, Scope scope) {
    CrawlFindings.Entry entry = findings.of(url);
    if (!entry.scope.includes(scope)) {
      entry.scope = scope;
      if (entry.finding != CrawlFindings.Finding.NONE) {
        toExpand.add(url);
      }
    } else if (scope.includes(Scope.EXTENSION) && !entry.unfollowed.isEmpty()) {
      // The document may also extend a second person's profile, whose links have not been followed
      // yet.
      toExpand.add(url);
    }
  }

  /**
   * Follows the links of a document that its scope calls for, and keeps the others in case the
   * scope grows.
   */
  private void expand(String url) {
    CrawlFindings.Entry entry = findings.of(url);
    if (entry.movedTo != null) {
      widenScope(entry.movedTo, entry.scope);
    }
    List<CrawlRules.Lead> left = new ArrayList<>(0);
    for (CrawlRules.Lead lead : entry.unfollowed) {
      meter.step();
      if (entry.scope.includes(lead.role().ofSource)
          && (!lead.role().isPersonal() || findings.isProfile(lead.edge().subject()))) {
        if (lead.role() == CrawlRules.Role.STORAGE || lead.role() == CrawlRules.Role.REGISTRATION) {
          pendingRoots.offer(lead.edge().target(), lead.edge().type(), () -> follow(lead, url));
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
      widenScope(target, lead.role().ofTarget);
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

  /** Whether links wait that the quota does not allow. If so, the crawl is marked as cut short. */
  boolean ranOutOfQuota() {
    return fetches.ranOutOfQuota();
  }

  /** Reports what was left out, and returns whether the depth limit did that to some link. */
  boolean stoppedAtDepth() {
    frontier.reportLeftOut();
    return fetches.stoppedAtDepth();
  }

  void failUnlessAnyWasRead() {
    FetchException firstMiss = reports.firstMiss();
    if (!hasRead && firstMiss != null) {
      throw LinkFetcher.noSeedWasRead(firstMiss);
    }
  }
}
