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
 * Has the dated listings of one origin polled in place of their members. A member is then asked for
 * when its date says so, and otherwise in a slow rotation, since no date shows withdrawn access.
 */
final class Listings {
  /** So few members cost little to poll, and withdrawn access to them is then noticed at once. */
  private static final int MOST_POLLED_DIRECTLY = 20;

  private static final int POLLS_BETWEEN_TURNS = 3;
  private static final long LONGEST_ROTATION = Duration.ofDays(1).toNanos();

  private final MonitoredOrigin site;
  private Map<MonitoredUrl, MonitoredUrl> listingOf = Map.of();
  private Map<MonitoredUrl, List<MonitoredUrl>> membersOf = Map.of();

  Listings(MonitoredOrigin site) {
    this.site = site;
  }

  /** Call this when topics have come or gone, or a listing has other members. */
  void assign() {
    Map<MonitoredUrl, MonitoredUrl> before = listingOf;
    listingOf = findListings();
    membersOf = new HashMap<>();
    int turn = 0;
    for (var pair : listingOf.entrySet()) {
      MonitoredUrl member = pair.getKey();
      membersOf.computeIfAbsent(pair.getValue(), listing -> new ArrayList<>()).add(member);
      turn++;
      if (!before.containsKey(member) && member.isListed() && !member.owesLook()) {
        site.schedule(member, member.pollNanos() / listingOf.size() * turn);
      }
    }
    before.keySet().stream()
        .filter(each -> !listingOf.containsKey(each))
        .forEach(MonitoredUrl::lookSoon);
    membersOf.keySet().forEach(site::pollInTime);
  }

  private Map<MonitoredUrl, MonitoredUrl> findListings() {
    Map<MonitoredUrl, MonitoredUrl> found = new LinkedHashMap<>();
    for (MonitoredUrl listing : site.topics()) {
      for (String url : listing.memberDates().keySet()) {
        // The date of a container stays when one of its members is edited.
        for (MonitoredUrl member :
            url.endsWith("/") ? List.<MonitoredUrl>of() : site.topicsAt(url)) {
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

  /** Null if no listing is polled in the topic's place. */
  @Nullable MonitoredUrl listingOf(MonitoredUrl member) {
    return listingOf.get(member);
  }

  /** The members of a small listing are worth a socket each, since it is then polled less often. */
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

  /** Takes in a listing that was asked for at some moment, and had other dates before. */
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
