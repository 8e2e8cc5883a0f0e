package dev.podwalk.internal.source.crawl;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.index.CrawledArea;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a crawl has found out about each URL, and so what it has covered and what is gone. The URLs
 * that it holds and gives are {@linkplain Urls#identity identities}.
 */
final class CrawlFindings {
  enum Finding {
    /** No request has been answered yet. */
    NONE,
    DOCUMENT,
    /** A container whose members are known. */
    LISTING,
    /** It holds no triples: it redirects, is no RDF, or does not exist. */
    NOTHING,
    /** The user may not read it. */
    DENIED,
    /** The crawl was not allowed to ask. */
    EXCLUDED,
    /** The server was down, or sent what could not be read. It may hold anything. */
    UNKNOWN
  }

  static final class Entry {
    /** How the first link to it was spelt. */
    String url = "";

    /** How it was asked for, or would have been if its listing had not confirmed it. */
    Frontier.@Nullable Visit visit;

    Scope scope = Scope.LOOKUP;
    Finding finding = Finding.NONE;

    /** Its links that have not been followed, since its scope is too narrow for them so far. */
    List<CrawlRules.Lead> unfollowed = List.of();

    /** The container of which it is a further page. */
    @Nullable String pageOf;

    @Nullable String movedTo;

    /** A listing names it, so a final slash makes it a container, even if it is empty. */
    boolean isMember;

    boolean isCrawled() {
      return scope.includes(Scope.CONTENT) && finding != Finding.NONE;
    }
  }

  private final Map<String, Entry> entries = new HashMap<>();
  private final WorkMeter meter;

  CrawlFindings(WorkMeter meter) {
    this.meter = meter;
  }

  Entry of(String url) {
    return entries.computeIfAbsent(
        Urls.identity(url),
        key -> {
          meter.charge(120L + url.length());
          var entry = new Entry();
          entry.url = url;
          return entry;
        });
  }

  String spelling(String identity) {
    return of(identity).url;
  }

  boolean isProfile(String iri) {
    Entry entry = entries.get(Urls.identity(iri));
    return entry != null && entry.scope == Scope.PROFILE;
  }

  static Finding findingOf(String url, FetchException why) {
    return switch (why.reason()) {
      case "HTTP 404", "HTTP 410" -> Finding.NOTHING;
      case "not RDF" -> url.endsWith("/") ? Finding.UNKNOWN : Finding.NOTHING;
      case "HTTP 401", "HTTP 403" -> Finding.DENIED;
      default ->
          why.kind() == FetchException.Kind.SKIPPED || why.kind() == FetchException.Kind.REFUSED
              ? Finding.EXCLUDED
              : Finding.UNKNOWN;
    };
  }

  /** The crawled URLs with one of some findings. */
  Stream<String> urls(Finding... findings) {
    Set<Finding> wanted = EnumSet.copyOf(List.of(findings));
    return entries.entrySet().stream()
        .filter(each -> each.getValue().isCrawled() && wanted.contains(each.getValue().finding))
        .map(Map.Entry::getKey);
  }

  /** The crawled URLs that may be asked for. */
  List<Frontier.Visit> visits() {
    return entries.values().stream()
        .filter(entry -> entry.isCrawled() && entry.finding != Finding.EXCLUDED)
        .map(entry -> entry.visit)
        .filter(Objects::nonNull)
        .toList();
  }

  /** The containers that did not say what they hold, or not on all of their pages. */
  Set<String> unlisted() {
    Set<String> unlisted = new TreeSet<>();
    entries.forEach(
        (url, entry) -> {
          if (entry.isCrawled() && entry.pageOf != null && !leadsToTriples(entry)) {
            unlisted.add(entry.pageOf);
          } else if (entry.isCrawled() && url.endsWith("/") && entry.finding == Finding.UNKNOWN) {
            unlisted.add(url);
          }
        });
    return unlisted;
  }

  boolean leadsToTriples(Entry start) {
    Entry entry = start;
    while (entry.movedTo != null) {
      entry = requireNonNull(entries.get(entry.movedTo));
    }
    return entry.finding == Finding.DOCUMENT || entry.finding == Finding.LISTING;
  }

  /**
   * The fewest URLs that cover all that was read. A container is left out if some container below
   * it could not be listed.
   */
  CrawledArea area() {
    Set<String> broken = withAllAbove(unlisted());
    var whole =
        new CrawledArea(
            urls(Finding.LISTING)
                .filter(url -> url.endsWith("/") && !broken.contains(url))
                .collect(Collectors.toSet()));
    // A URL with a final slash covers all below it, so it is included only if it was listed whole.
    return new CrawledArea(
        urls(Finding.LISTING, Finding.DOCUMENT, Finding.NOTHING)
            .filter(url -> leadsToTriples(of(url)))
            .filter(url -> !url.endsWith("/") || whole.urls().contains(url))
            .filter(
                url -> {
                  String parent = Urls.parent(url);
                  return parent == null || !whole.covers(parent);
                })
            .collect(Collectors.toSet()));
  }

  static Set<String> withAllAbove(Collection<String> urls) {
    Set<String> all = new HashSet<>();
    for (String start : urls) {
      for (String url = start; url != null; url = Urls.parent(url)) {
        all.add(url);
      }
    }
    return all;
  }

  /** The topmost containers below which something may be gone. */
  List<String> roots() {
    return List.copyOf(
        CrawledArea.ofTopmost(
                urls(Finding.LISTING, Finding.NOTHING, Finding.DENIED)
                    .filter(url -> url.endsWith("/"))
                    .collect(Collectors.toSet()))
            .urls());
  }

  /**
   * Tells which stored URLs have been deleted: those that the crawl did not meet, although the
   * nearest container above them answered. If that container's server was down, nothing below it
   * counts as deleted.
   */
  Predicate<String> gone() {
    Set<String> unlisted = unlisted();
    return spelling -> {
      String stored = Urls.identity(spelling);
      Entry own = entries.get(stored);
      if (own != null && own.finding != Finding.NONE) {
        return false;
      }
      for (String above = stored.contains("?") ? Urls.withoutQuery(stored) : Urls.parent(stored);
          above != null;
          above = Urls.parent(above)) {
        // Some servers name their containers without the slash.
        for (String name : List.of(above, above.substring(0, above.length() - 1))) {
          Entry container = entries.get(name);
          if (container != null && container.isCrawled() && container.movedTo == null) {
            return !unlisted.contains(above)
                && (container.finding == Finding.LISTING
                    || container.finding == Finding.DENIED
                    || container.finding == Finding.NOTHING);
          }
        }
      }
      return false;
    };
  }
}
