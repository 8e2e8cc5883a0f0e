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

/** What one query knows that can confirm a stored copy without a request for it. Thread-safe. */
public final class FreshnessEvidence {
  /** Listings cannot show withdrawn access, so a sync asks again for what is older than this. */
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

  /** The same for an interrupted sync, but only for the documents of which no listing can tell. */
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

  /** Lets no listing vouch for a copy that has not been asked for in so long. */
  public void askAgainAfter(Duration age) {
    longestUnasked = age;
  }

  /** Has every copy in the replica count as current. */
  public void trustReplica() {
    trustsReplica = true;
  }

  /** Has the copies of the URLs that this process is watching count as current. */
  public void trustWatched(Predicate<String> urls) {
    isKeptFresh = urls;
  }

  /** Lets no copy in the replica pass by its age alone, as an update must not. */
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
   * What to store with the answer to a request that leaves now; null if no date can vouch for it.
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

  CacheDecision.Voucher of(Request request, DocumentCache.Copy copy) {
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
      return CacheDecision.Voucher.THIS_RUN;
    } else if (request.method().equals("HEAD")) {
      // Headers are asked for only to find a storage's root, which does not move.
      return trustsReplica || (isInReplica(url) && isRecent(age))
          ? CacheDecision.Voucher.REPLICA
          : CacheDecision.Voucher.NONE;
    } else if ((trustsReplica && isInReplica(url)) || isKeptFresh.test(url)) {
      return CacheDecision.Voucher.REPLICA;
    }
    if (confirms(url, copy.listedVersion(), age)) {
      return CacheDecision.Voucher.LISTING;
    }
    return requiresConfirmation && isInReplica(url)
        ? CacheDecision.Voucher.ONLY_SERVER
        : CacheDecision.Voucher.NONE;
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
