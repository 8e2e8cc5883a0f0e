package dev.podwalk.internal.web.fetch;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What to do about a request, given what is stored for it. HTTP's own rules are those of RFC 9111.
 * Beyond them, a copy in a replica can be vouched for without a request of its own.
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

  /** What speaks for a copy, apart from its own headers. */
  enum Voucher {
    NONE,
    /** Nothing, and its own headers do not count either. */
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
      Voucher voucher,
      Duration maxStale,
      boolean offline) {
    if (copy == null) {
      return offline ? FAIL : FETCH;
    }
    CacheDecision decision = ofStored(copy, age, voucher, maxStale, offline);
    if (offline || !copy.isOutdated()) {
      return decision;
    }
    // The document may be unchanged, but the copy lacks a part of it.
    return decision == USE ? FETCH_OR_USE : FETCH;
  }

  private static CacheDecision ofStored(
      DocumentCache.Copy copy, Duration age, Voucher voucher, Duration maxStale, boolean offline) {
    if (voucher != Voucher.NONE && voucher != Voucher.ONLY_SERVER) {
      return USE;
    } else if (offline) {
      return copy.freshness().allowsOfflineUse(age) ? USE : FAIL;
    } else if (voucher == Voucher.NONE && copy.freshness().allowsReuse(age, maxStale)) {
      return USE;
    }
    // A container keeps its ETag when a member is edited, so a 304 says nothing of the dates in it.
    return MemberDates.areIn(copy.response()) ? FETCH : REVALIDATE;
  }
}
