package dev.podwalk.internal.source.stored;

import dev.podwalk.internal.base.quads.IndexedDocument;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.index.CrawledArea;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which stored documents a query may see, and which of those it may use as they are stored.
 *
 * @param visible null if all that is stored may be seen
 * @param current what is known to be current, or accepted as it is; null for all that is visible
 * @param onlyOrigins empty if any origin is allowed
 * @param heedsRevalidation whether a copy whose server demands revalidation must not be used as it
 *     is
 * @param credentials for each origin, how this query would ask it. Empty if that does not matter
 */
public record ViewRules(
    @Nullable CrawledArea visible,
    @Nullable CrawledArea current,
    Set<String> onlyOrigins,
    long maxBytes,
    int maxNesting,
    boolean heedsRevalidation,
    Map<String, String> credentials) {

  boolean shows(String url) {
    return (visible == null || visible.covers(url))
        && (onlyOrigins.isEmpty() || onlyOrigins.contains(Urls.origin(url)));
  }

  boolean acceptsAsStored(IndexedDocument document) {
    return (current == null || current.covers(document.url())) && isWithinLimits(document);
  }

  boolean isWithinLimits(IndexedDocument document) {
    return document.size() <= maxBytes
        && document.maxNesting() <= maxNesting
        && !(heedsRevalidation && document.mustRevalidate())
        && (credentials.isEmpty()
            || document.credentials().equals(credentials.get(Urls.origin(document.url()))));
  }
}
