package dev.podwalk.internal.source.crawl;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.Shelf;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** One run of a crawl. Fetching stores the documents; this records what they add up to. */
public final class Crawler {
  private final Reporter reporter;
  private final Shelf shelf;
  private final Survey survey;
  private final Walk walk;
  private final Bookmark bookmark;

  /**
   * {@code documents} takes the URL of each that was read. The fetcher must have a cache on disk.
   */
  public Crawler(
      TraversalSettings settings,
      String mode,
      Fetcher fetcher,
      SourceIo io,
      CrawlRules rules,
      WorkMeter meter,
      Consumer<String> documents) {
    this.reporter = io.reporter();
    this.shelf = requireNonNull(fetcher.shelf());
    this.survey = new Survey(meter);
    this.walk = new Walk(settings, io, fetcher::wasResumed, rules, survey, meter, documents);
    this.bookmark = new Bookmark(shelf, mode, settings.seeds());
    bookmark.begin().ifPresent(fetcher::resumeFrom);
  }

  /** Sends the requests that may go, and returns whether any is under way. */
  public boolean advance() {
    return walk.advance();
  }

  /** Call this once nothing is under way. */
  public void conclude() {
    if (walk.ranOutOfBudget()) {
      return;
    }
    bookmark.end();
    if (!walk.stoppedAtDepth()) {
      forgetWhatIsGone();
      endCoverageOfWhatIsUnknown();
      recordArea();
    }
    walk.failUnlessAnyWasRead();
  }

  private void forgetWhatIsGone() {
    Predicate<String> isGone = survey.gone();
    survey.roots().forEach(root -> shelf.urls(root).stream().filter(isGone).forEach(shelf::remove));
  }

  /** An earlier crawl still speaks for a container that it listed, but not for one that is new. */
  private void endCoverageOfWhatIsUnknown() {
    Set<String> unlisted = survey.unlisted();
    unlisted.forEach(
        container ->
            reporter.warn(
                container
                    + " could not be listed, so guided queries may miss what it holds. Crawl again"));
    Set<String> ended =
        Survey.withAllAbove(
            unlisted.stream().filter(container -> !shelf.holds(container)).toList());
    survey.urls(Survey.Finding.DENIED, Survey.Finding.NOTHING).forEach(ended::add);
    ended.retainAll(shelf.crawled().urls());
    shelf.dropCrawl(ended);
    survey.urls(Survey.Finding.UNKNOWN).map(survey::spelling).forEach(shelf::markUnindexed);
  }

  private void recordArea() {
    Set<String> area = new HashSet<>(survey.area().urls());
    // From here on the cache notices what it loses. What it has lost already is looked for.
    area.forEach(shelf::beginCrawl);
    Set<String> lost =
        survey
            .urls(Survey.Finding.DOCUMENT, Survey.Finding.LISTING)
            .collect(Collectors.toCollection(HashSet::new));
    area.forEach(url -> shelf.urls(url).stream().map(Urls::identity).forEach(lost::remove));
    Set<String> broken = Survey.withAllAbove(lost);
    broken.retainAll(area);
    area.removeAll(broken);
    broken.addAll(shelf.finishCrawl(area));
    if (!broken.isEmpty()) {
      reporter.cutShort(
          "the cache could not keep all of "
              + Collections.min(broken)
              + ". Raise cacheLimit(), or free some space");
    }
  }
}
