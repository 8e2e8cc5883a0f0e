package dev.podwalk.internal.source.crawl;

/**
 * What a document is to a crawl, which decides the links that are followed from it. Each includes
 * those before it.
 */
public enum Scope {
  /** Something mentions it. It is read only to see whether it is a profile. */
  LOOKUP,
  /** It is part of what is crawled, as is all that it holds. */
  CONTENT,
  /**
   * It is an extended profile: a further document of a profile, such as its {@code rdfs:seeAlso}.
   */
  EXTENSION,
  /** It is a seed, or the profile of somebody whose data is crawled. */
  PROFILE;

  boolean includes(Scope other) {
    return compareTo(other) >= 0;
  }
}
