package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.limit.Scheduler;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.index.CrawledArea;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one query knows that shows a stored copy to be current, without a request for it. {@link
 * CacheDecision.Evidence} lists the kinds. The main one is a container's listing: if it gives a
 * member the same date as when the copy was stored, the member is unchanged. Thread-safe.
 */
public final class FreshnessEvidence {
  /**
   * A listing does not show that access to a member was withdrawn. So a sync requests a document
   * again once it has not done so for this long.
   */
  public static final Duration LONGEST_UNASKED = Duration.ofDays(1);

  /** A member's date, with the server's time and ours when its listing came. */
  private record Listed(ListedDate date, Instant serverTime, long receivedAt) {}

  private final Scheduler clock;
  private final Supplier<CrawledArea> synced;
  private final Map<String, Listed> members = new ConcurrentHashMap<>();
  private final Set<String> resumed = ConcurrentHashMap.newKeySet();

  /** What a 304 has confirmed in this run. The disk shows that only after a moment. */
  private final Set<String> revalidated = ConcurrentHashMap.newKeySet();

  private volatile boolean coversEverything;
  private volatile boolean trustsReplica;
  private volatile Predicate<String> isKeptFresh = url -> false;
  private volatile boolean requiresConfirmation;
  private volatile @Nullable Duration longestUnasked;

  /** These two are by the scheduler's clock. */
  private volatile @Nullable Long runStart;

  private volatile @Nullable Long interruptedRunStart;

  FreshnessEvidence(Scheduler clock, Supplier<CrawledArea> synced) {
    this.clock = clock;
    this.synced = synced;
  }

  /** From now on, whatever has been confirmed since a moment is not asked for again. */
  public void acceptConfirmedSince(Instant start) {
    runStart = onClock(start);
  }

  /**
   * The same for an interrupted sync. It applies only to documents that are no listing and have no
   * date in one.
   */
  public void resumeSyncFrom(Instant start) {
    interruptedRunStart = onClock(start);
  }

  private long onClock(Instant moment) {
    return clock.nanoTime() - Duration.between(moment, Instant.now()).toNanos();
  }

  /** Whether {@link #acceptConfirmedSince} has saved the request for a URL. True only once. */
  public boolean wasResumed(String url) {
    return resumed.remove(url);
  }

  /** Says whether all that is read belongs to the replica, as it does during a sync. */
  public void coverEverything(boolean covers) {
    coversEverything = covers;
  }

  /** From now on, a listing confirms only the copies that were requested within this time. */
  public void askAgainAfter(Duration age) {
    longestUnasked = age;
  }

  /** From now on, every copy in the replica counts as current. */
  public void trustReplica() {
    trustsReplica = true;
  }

  /**
   * From now on, the copies of these URLs count as current, since this process is watching them.
   */
  public void trustWatched(Predicate<String> urls) {
    isKeptFresh = urls;
  }

  /**
   * From now on, a copy in the replica is not used just because it is young. An update needs this,
   * so that it does not act on stale data.
   */
  public void requireConfirmation() {
    requiresConfirmation = true;
  }

  public boolean requiresConfirmation() {
    return requiresConfirmation;
  }

  void noteUnchanged(Request request) {
    if (coversEverything && request.method().equals("GET")) {
      revalidated.add(Urls.identity(request.url()));
    }
  }

  boolean isInReplica(String url) {
    return coversEverything || synced.get().covers(url);
  }

  /** Takes the dates from a response that is current, if it is a listing in the replica. */
  void note(Fetched response, long receivedAt) {
    if (response instanceof Fetched.Rdf listing && isInReplica(listing.url())) {
      Instant sent = listing.head().date("Date");
      MemberDates.of(listing)
          .forEach(
              (member, date) ->
                  members.put(
                      member,
                      new Listed(
                          date,
                          sent == null || sent.isBefore(date.time()) ? date.time() : sent,
                          receivedAt)));
    }
  }

  /**
   * The {@linkplain StoredResponse#listedVersion listed version} to store with the response to a
   * request that leaves now. Null if no listing dates the document, or if the date is so recent
   * that another edit could still get the same one.
   */
  @Nullable String versionToStore(Request request) {
    Listed listed =
        request.method().equals("GET") ? members.get(Urls.identity(request.url())) : null;
    return listed != null
            && listed
                .date()
                .isOverBy(listed.serverTime().plusNanos(clock.nanoTime() - listed.receivedAt()))
        ? listed.date().version()
        : null;
  }

  CacheDecision.Evidence of(Request request, DocumentCache.Copy copy) {
    String url = request.url();
    Duration age = Duration.ofNanos(clock.nanoTime() - copy.receivedAt());
    if (isConfirmedSince(runStart, copy)
        || (!revalidated.isEmpty() && revalidated.contains(Urls.identity(url)))
        || (isConfirmedSince(interruptedRunStart, copy)
            && !isListed(url)
            && !url.endsWith("/")
            && !MemberDates.isListing(copy.response()))) {
      if (request.method().equals("GET")) {
        resumed.add(url);
      }
      return CacheDecision.Evidence.THIS_RUN;
    } else if (request.method().equals("HEAD")) {
      // Headers are asked for only to find a storage's root, which does not move.
      return trustsReplica || (isInReplica(url) && isRecent(age))
          ? CacheDecision.Evidence.REPLICA
          : CacheDecision.Evidence.NONE;
    } else if ((trustsReplica && isInReplica(url)) || isKeptFresh.test(url)) {
      return CacheDecision.Evidence.REPLICA;
    }
    if (confirms(url, copy.listedVersion(), age)) {
      return CacheDecision.Evidence.LISTING;
    }
    return requiresConfirmation && isInReplica(url)
        ? CacheDecision.Evidence.ONLY_SERVER
        : CacheDecision.Evidence.NONE;
  }

  private boolean isConfirmedSince(@Nullable Long start, DocumentCache.Copy copy) {
    return start != null
        && copy.receivedAt() - start >= 0
        && copy.receivedAt() - clock.nanoTime() <= 0;
  }

  boolean isListed(String url) {
    return !members.isEmpty() && members.containsKey(Urls.identity(url));
  }

  /** Whether a listing has given the version that a copy of this age was stored with. */
  boolean confirms(String url, @Nullable String storedVersion, Duration age) {
    Listed listed = storedVersion == null ? null : members.get(Urls.identity(url));
    return listed != null && listed.date().version().equals(storedVersion) && isRecent(age);
  }

  private boolean isRecent(Duration age) {
    Duration longest = longestUnasked;
    return longest == null || age.compareTo(longest) < 0;
  }
}
