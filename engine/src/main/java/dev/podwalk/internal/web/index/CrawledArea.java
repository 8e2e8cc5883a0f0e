package dev.podwalk.internal.web.index;

import dev.podwalk.internal.base.url.Urls;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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
    return rootOf(iri) != null;
  }

  /** The URL of the area that stands for an IRI's document; null if there is none. */
  public @Nullable String rootOf(String iri) {
    String url = isEmpty() || !Urls.isHttp(iri) ? null : Urls.identity(iri);
    while (url != null && !urls.contains(url)) {
      url = Urls.parent(url);
    }
    return url;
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
