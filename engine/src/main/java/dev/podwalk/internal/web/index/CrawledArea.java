package dev.podwalk.internal.web.index;

import dev.podwalk.internal.base.url.Urls;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The {@linkplain Urls#identity identities} that finished crawls have covered. One that ends in a
 * slash stands for all below it.
 */
public record CrawledArea(Set<String> urls) {
  public static final CrawledArea NONE = new CrawledArea(Set.of());

  public boolean isEmpty() {
    return urls.isEmpty();
  }

  public boolean covers(String iri) {
    if (isEmpty() || !Urls.isHttp(iri)) {
      return false;
    }
    for (String url = Urls.identity(iri); url != null; url = Urls.parent(url)) {
      if (urls.contains(url)) {
        return true;
      }
    }
    return false;
  }

  /** The area of some URLs, without those that a container among them stands for. */
  public static CrawledArea ofTopmost(Set<String> urls) {
    var all = new CrawledArea(urls);
    return new CrawledArea(
        urls.stream()
            .filter(
                url -> {
                  String parent = Urls.parent(url);
                  return parent == null || !all.covers(parent);
                })
            .collect(Collectors.toSet()));
  }
}
