package dev.podwalk.internal.web.fetch;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What to do about a request, given what is stored for it. HTTP's own rules are those of RFC 9111.
 * Beyond them, other {@link Evidence} can show that a copy is current, without a request for it.
 */
enum CacheDecision {
  USE,
  /** Ask on condition that it has changed, so that a 304 confirms the copy. */
  REVALIDATE,
  FETCH,
  /** Ask without a condition, and use the copy only if the server gives no answer. */
  FETCH_OR_USE,
  /** No copy may be used, and no request may be made. */
  FAIL;

  /** What shows that a copy is current, apart from its own headers. */
  enum Evidence {
    NONE,
    /**
     * Nothing, and even a copy that is fresh by its headers must be revalidated, as before an
     * update.
     */
    ONLY_SERVER,
    /** The server has confirmed it since this query, or the crawl that it resumes, began. */
    THIS_RUN,
    /**
     * Its container's listing, read by this query, gives the date that the copy was stored with.
     */
    LISTING,
    /**
     * The whole replica counts as current: a running sync keeps it so, or the user accepts its age.
     */
    REPLICA
  }

  /** {@code age} is the time since the copy was last confirmed. */
  static CacheDecision of(
      DocumentCache.@Nullable Copy copy,
      Duration age,
      Evidence evidence,
      Duration maxStale,
      boolean offline) {
    if (copy == null) {
      return offline ? FAIL : FETCH;
    }
    CacheDecision decision = ofStored(copy, age, evidence, maxStale, offline);
    if (offline || !copy.isOutdated()) {
      return decision;
    }
    // An earlier release stored this copy with a part missing. A 304 would not bring that part, so
    // the request has no condition.
    return decision == USE ? FETCH_OR_USE : FETCH;
  }

  private static CacheDecision ofStored(
      DocumentCache.Copy copy,
      Duration age,
      Evidence evidence,
      Duration maxStale,
      boolean offline) {
    if (evidence != Evidence.NONE && evidence != Evidence.ONLY_SERVER) {
      return USE;
    } else if (offline) {
      return copy.freshness().allowsOfflineUse(age) ? USE : FAIL;
    } else if (evidence == Evidence.NONE && copy.freshness().allowsReuse(age, maxStale)) {
      return USE;
    }
    // A container keeps its ETag when a member is edited, so a 304 says nothing of the dates in it.
    return MemberDates.areIn(copy.response()) ? FETCH : REVALIDATE;
  }
}
