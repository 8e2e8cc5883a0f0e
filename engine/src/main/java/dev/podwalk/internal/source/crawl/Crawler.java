package dev.podwalk.internal.source.crawl;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.index.CrawledArea;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** One run of a crawl. Fetching stores the documents; this records what they add up to. */
public final class Crawler {
  private final Reporter reporter;
  private final UserCache userCache;
  private final CrawlFindings findings;
  private final Walk walk;

  /**
   * {@code documents} takes the URL of each that was read. The fetcher must have a cache on disk.
   */
  public Crawler(
      CrawlPlan plan,
      Fetcher fetcher,
      SourceIo io,
      CrawlRules rules,
      WorkMeter meter,
      Consumer<String> documents) {
    this.reporter = io.reporter();
    this.userCache = requireNonNull(fetcher.userCache());
    this.findings = new CrawlFindings(meter);
    this.walk = new Walk(plan, io, fetcher, rules, findings, meter, documents);
  }

  /** Sends the requests that may go, and returns whether any is under way. */
  public boolean advance() {
    return walk.advance();
  }

  /** The first failure of a server to give a seed or a listing, or to answer at all. */
  public Optional<FetchException> outage() {
    return Optional.ofNullable(walk.outage);
  }

  /** Whether links wait that the quota does not allow. If so, the crawl is marked as cut short. */
  public boolean ranOutOfQuota() {
    return walk.ranOutOfQuota();
  }

  /**
   * Removes from the cache what is gone. Call this once nothing is under way. Returns false, and
   * does nothing, if the depth limit has left links out.
   */
  public boolean settle() {
    if (walk.stoppedAtDepth()) {
      return false;
    }
    forgetWhatIsGone();
    endCoverageOfWhatIsUnknown();
    return true;
  }

  /** What has been read whole. */
  public CrawledArea area() {
    return findings.area();
  }

  /** Whether each server has answered, and no place was left out by a type index or by the user. */
  public boolean sawEverything() {
    return walk.outage == null
        && !walk.pendingRoots.hasLeftOut()
        && findings.unlisted().isEmpty()
        && findings.urls(CrawlFindings.Finding.EXCLUDED).noneMatch(url -> url.endsWith("/"));
  }

  /** The URLs that belong to the seeds, whether or not they gave a document. */
  public List<Frontier.Visit> visits() {
    return findings.visits();
  }

  /** Whether a type index has let the walk leave out a storage. */
  public boolean hasLeftOutPlaces() {
    return walk.pendingRoots.hasLeftOut();
  }

  /** Whether a seed has given a document. */
  public boolean hasRead(String seed) {
    return findings.leadsToTriples(findings.of(Urls.document(seed)));
  }

  public void failUnlessAnyWasRead() {
    walk.failUnlessAnyWasRead();
  }

  private void forgetWhatIsGone() {
    Predicate<String> isGone = findings.gone();
    findings
        .roots()
        .forEach(root -> userCache.urls(root).stream().filter(isGone).forEach(userCache::remove));
  }

  /**
   * Stops counting as crawled what this crawl could not read. A container that could not be listed
   * stays covered if an earlier crawl stored its listing.
   */
  private void endCoverageOfWhatIsUnknown() {
    Set<String> unlisted = findings.unlisted();
    unlisted.forEach(
        container ->
            reporter.warn(
                container
                    + " could not be listed, so guided queries may miss what it holds. Crawl again"));
    Set<String> ended =
        CrawlFindings.withAllAbove(
            unlisted.stream().filter(container -> !userCache.holds(container)).toList());
    findings.urls(CrawlFindings.Finding.DENIED, CrawlFindings.Finding.NOTHING).forEach(ended::add);
    ended.retainAll(userCache.crawled().urls());
    userCache.dropCrawl(ended);
    findings
        .urls(CrawlFindings.Finding.UNKNOWN)
        .map(findings::spelling)
        .forEach(userCache::markUnindexed);
  }

  /** Has the cache count what was read as covered. */
  public void recordArea() {
    Set<String> area = new HashSet<>(findings.area().urls());
    // From here on, the cache itself ends the coverage of a container if it evicts a member.
    // Documents that it has evicted already are looked for below.
    area.forEach(userCache::beginCrawl);
    Set<String> lost =
        findings
            .urls(CrawlFindings.Finding.DOCUMENT, CrawlFindings.Finding.LISTING)
            .collect(Collectors.toCollection(HashSet::new));
    area.forEach(url -> userCache.urls(url).stream().map(Urls::identity).forEach(lost::remove));
    Set<String> broken = CrawlFindings.withAllAbove(lost);
    broken.retainAll(area);
    area.removeAll(broken);
    broken.addAll(userCache.finishCrawl(area));
    if (!broken.isEmpty()) {
      reporter.cutShort(
          "the cache could not keep all of "
              + Collections.min(broken)
              + ". Raise cacheLimit(), or free some space");
    }
  }
}
