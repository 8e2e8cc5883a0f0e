package dev.podwalk.internal.live.monitor;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.web.fetch.ListedDate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Saves requests at one origin by polling a container in place of its members, if its listing gives
 * their dates. A member is requested when its date changes. The members are also polled in a slow
 * rotation, since no date shows that access was withdrawn.
 */
final class Listings {
  /** So few members cost little to poll, and withdrawn access to them is then noticed at once. */
  private static final int MOST_POLLED_DIRECTLY = 20;

  private static final int POLLS_BETWEEN_TURNS = 3;
  private static final long LONGEST_ROTATION = Duration.ofDays(1).toNanos();

  private final MonitoredOrigin origin;
  private Map<MonitoredUrl, MonitoredUrl> listingOf = Map.of();
  private Map<MonitoredUrl, List<MonitoredUrl>> membersOf = Map.of();

  Listings(MonitoredOrigin origin) {
    this.origin = origin;
  }

  /**
   * Works out which listing stands for which member. Call this when URLs have come or gone, or a
   * listing has other members.
   */
  void assign() {
    Map<MonitoredUrl, MonitoredUrl> before = listingOf;
    listingOf = findListings();
    membersOf = new HashMap<>();
    int turn = 0;
    for (var pair : listingOf.entrySet()) {
      MonitoredUrl member = pair.getKey();
      membersOf.computeIfAbsent(pair.getValue(), listing -> new ArrayList<>()).add(member);
      turn++;
      if (!before.containsKey(member) && member.isListed() && !member.isCheckDue()) {
        origin.schedule(member, member.pollNanos() / listingOf.size() * turn);
      }
    }
    before.keySet().stream()
        .filter(each -> !listingOf.containsKey(each))
        .forEach(MonitoredUrl::checkSoon);
    membersOf.keySet().forEach(origin::pollInTime);
  }

  private Map<MonitoredUrl, MonitoredUrl> findListings() {
    Map<MonitoredUrl, MonitoredUrl> found = new LinkedHashMap<>();
    for (MonitoredUrl listing : origin.urls()) {
      for (String url : listing.memberDates().keySet()) {
        // The date of a container stays when one of its members is edited.
        for (MonitoredUrl member :
            url.endsWith("/") ? List.<MonitoredUrl>of() : origin.urlsAt(url)) {
          if (member.rules.equals(listing.rules) && !member.equals(listing)) {
            found.put(member, listing);
          }
        }
      }
    }
    if (found.size() <= MOST_POLLED_DIRECTLY) {
      found.keySet().removeIf(member -> !member.keepsReplica());
    }
    return found;
  }

  /** The listing that is polled in a member's place; null if there is none. */
  @Nullable MonitoredUrl listingOf(MonitoredUrl member) {
    return listingOf.get(member);
  }

  /**
   * Whether a member is in a large listing. Only those of a small one are worth a socket each: once
   * all have one, the listing is polled less often.
   */
  boolean isOneOfMany(MonitoredUrl member) {
    MonitoredUrl listing = listingOf.get(member);
    return listing != null && membersOf(listing).size() > MOST_POLLED_DIRECTLY;
  }

  List<MonitoredUrl> membersOf(MonitoredUrl listing) {
    return membersOf.getOrDefault(listing, List.of());
  }

  /** How long it takes until each member has had its turn. */
  long rotationNanos(long pollNanos) {
    double all = (double) pollNanos * POLLS_BETWEEN_TURNS * listingOf.size();
    return (long) Math.min(all, (double) LONGEST_ROTATION);
  }

  /**
   * Compares a listing's new dates with those from {@code before}. Members with another date are
   * requested, and the others count as confirmed at {@code asked}.
   */
  void review(MonitoredUrl listing, Map<String, ListedDate> before, Instant asked) {
    Map<String, ListedDate> dates = listing.memberDates();
    if (!before.keySet().equals(dates.keySet())) {
      assign();
    }
    for (MonitoredUrl member : membersOf(listing)) {
      ListedDate earlier = before.get(member.identity);
      ListedDate date = requireNonNull(dates.get(member.identity));
      if (earlier != null && !earlier.version().equals(date.version())) {
        member.hasAnotherDate();
      } else if (member.isListed()) {
        member.hasDate(date, asked);
      }
    }
  }
}
