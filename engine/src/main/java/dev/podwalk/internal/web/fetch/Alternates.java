package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.WebLink;
import dev.podwalk.internal.web.parse.Syntax;
import java.net.http.HttpHeaders;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a response that has no triples, but names an RDF form of itself, into a redirect there, so
 * that the rules for redirects apply. The cache holds the response as it came. Thread-safe.
 */
final class Alternates {
  /** Ends a {@code Link} header that was made from an element of the page. */
  private static final String FROM_PAGE = "; from=page";

  private record Step(@Nullable String from, String to) {}

  private final Set<Step> taken = ConcurrentHashMap.newKeySet();

  /**
   * Returns the redirect, or else the response itself. An alternate's own alternate is not
   * followed, so that two pages cannot form a loop.
   */
  Fetched follow(Request request, Fetched response) {
    Head head = response.head();
    if (!(response instanceof Fetched.Other)
        || !head.isSuccess()
        || !request.method().equals("GET")
        || taken.contains(new Step(request.from(), request.url()))) {
      return response;
    }
    WebLink best = best(head.typedLinks("alternate"), head.url());
    if (best == null) {
      return response;
    }
    taken.add(new Step(request.url(), Urls.document(best.target())));
    return redirect(head, best.target());
  }

  static Fetched redirect(Head head, String target) {
    HttpHeaders location =
        HttpHeaders.of(Map.of("Location", List.of(target)), (name, value) -> true);
    return new Fetched.Other(new Head(head.url(), 303, location, head.loginStatus()));
  }

  /** The link to RDF in the syntax that is cheapest to read, or null if there is none. */
  static @Nullable WebLink best(List<WebLink> links, String url) {
    return links.stream()
        .filter(
            link ->
                syntaxOf(link) != null
                    && Urls.isHttp(link.target())
                    && !Urls.document(link.target()).equals(url))
        .min(Comparator.comparing(link -> Objects.requireNonNull(syntaxOf(link))))
        .orElse(null);
  }

  private static @Nullable Syntax syntaxOf(WebLink link) {
    return link.type() == null ? null : Syntax.declared(link.type());
  }

  /** Puts a page's link among its headers, since a page without triples is stored without body. */
  static Head withLink(Head head, WebLink link) {
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(head.headers().map());
    List<String> links = new ArrayList<>(head.headers().allValues("Link"));
    String target = Urls.document(link.target()).replace(">", "%3E").replaceAll("[\\t\\n\\r]", "");
    links.add("<" + target + ">; rel=alternate; type=\"" + link.type() + "\"" + FROM_PAGE);
    headers.put("Link", links);
    return new Head(
        head.url(),
        head.status(),
        HttpHeaders.of(headers, (name, value) -> true),
        head.loginStatus());
  }

  /** The {@code Link} headers of a 304, and those that stand for the unchanged page's elements. */
  static List<String> restated(List<String> links, Head known) {
    return Stream.concat(
            links.stream(),
            known.headers().allValues("Link").stream().filter(link -> link.endsWith(FROM_PAGE)))
        .toList();
  }
}
