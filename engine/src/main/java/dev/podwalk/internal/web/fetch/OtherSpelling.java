package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.url.Respelling;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.Head;

/**
 * Fits a cached response to a request that spells its URL in another way. The base of a document is
 * the URL as requested, so that an answer does not depend on who filled the cache.
 */
final class OtherSpelling {
  private OtherSpelling() {}

  /** Whether a path is commonly spelt in several ways, so that its body is worth keeping. */
  static boolean isLikely(String url) {
    String path = Urls.withoutQuery(url);
    return Urls.isHttp(url) && (path.contains("%") || !Urls.identity(path).equals(path));
  }

  /** Whether a response can be made into just what the server would give for {@code url}. */
  static boolean canServe(Fetched response, String url) {
    Head head = response.head();
    if (head.url().equals(url)) {
      return true;
    } else if (response instanceof Fetched.Rdf document) {
      return document.source() != null;
    }
    // The server may insist on one spelling.
    String target = head.redirect();
    return target == null || !Urls.sameDocument(target, url);
  }

  /**
   * The response under a URL. A document comes back as a body to parse if it has kept that, and
   * else with its IRIs respelt, which is the best that can be done offline.
   */
  static Fetched of(Fetched response, String url) {
    Head old = response.head();
    if (old.url().equals(url)) {
      return response;
    }
    var head = new Head(url, old.status(), old.headers(), old.loginStatus());
    if (!(response instanceof Fetched.Rdf document)) {
      return response.withHead(head);
    }
    byte[] source = document.source();
    return source != null
        ? new Fetched.Raw(head, source)
        : new Fetched.Rdf(
            head,
            document.triples().stream().map(new Respelling(old.url(), url)::of).toList(),
            document.warnings(),
            document.weight(),
            document.size());
  }
}
