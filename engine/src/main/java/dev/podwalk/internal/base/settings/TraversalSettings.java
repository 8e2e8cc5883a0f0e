package dev.podwalk.internal.base.settings;

import dev.podwalk.Follow;
import dev.podwalk.LinkExtractor;
import dev.podwalk.Priority;
import java.util.List;

/**
 * Where a traversal starts, which links it follows, and how far.
 *
 * @param followChosen whether the user has set {@code follow}; if not, a replica may answer
 */
public record TraversalSettings(
    List<String> seeds,
    Follow follow,
    boolean followChosen,
    Priority priority,
    boolean followSameAs,
    List<LinkExtractor> extractors,
    long maxDocuments,
    int maxDepth) {
  public TraversalSettings ordered(Priority other) {
    return new TraversalSettings(
        seeds, follow, followChosen, other, followSameAs, extractors, maxDocuments, maxDepth);
  }

  public TraversalSettings following(Follow other) {
    return new TraversalSettings(
        seeds, other, followChosen, priority, followSameAs, extractors, maxDocuments, maxDepth);
  }

  public TraversalSettings startingAt(List<String> others) {
    return new TraversalSettings(
        others, follow, followChosen, priority, followSameAs, extractors, maxDocuments, maxDepth);
  }

  /** For reading all that some seeds lead to. */
  public TraversalSettings unbounded() {
    return new TraversalSettings(
        seeds,
        follow,
        followChosen,
        priority,
        followSameAs,
        extractors,
        Long.MAX_VALUE,
        Integer.MAX_VALUE);
  }
}
