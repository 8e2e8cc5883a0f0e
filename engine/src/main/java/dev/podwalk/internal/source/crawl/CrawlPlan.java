package dev.podwalk.internal.source.crawl;

import dev.podwalk.internal.base.settings.TraversalSettings;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;

/**
 * What one walk through pods is to read.
 *
 * @param settings its seeds and limits
 * @param roots containers and documents that earlier walks have reached, to be read whole as well
 * @param classes if not empty, a storage is left out where a type index has a place for each of
 *     these in it, and only those places are read
 * @param skipsConfirmed whether a member that its listing has confirmed is not even loaded, so that
 *     its links are not followed
 */
public record CrawlPlan(
    TraversalSettings settings, Set<String> roots, Set<Value> classes, boolean skipsConfirmed) {
  /** All that the seeds lead to, with the links of each document. */
  public static CrawlPlan whole(TraversalSettings settings) {
    return new CrawlPlan(settings, Set.of(), Set.of(), false);
  }
}
