package dev.podwalk.internal.web.fetch;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A response, and the circumstances that decide who may use it again.
 *
 * @param requested when the request left that last confirmed it
 * @param maxNesting the limit under which it was parsed
 * @param privateAddress whether its host is known to have had a private address
 * @param listedVersion the date and size that its container listed when it was requested. While the
 *     container lists the same, the copy is current. Null if no listing can confirm it
 */
public record StoredResponse(
    Fetched response,
    Instant requested,
    Instant received,
    Credentials credentials,
    int maxNesting,
    boolean privateAddress,
    @Nullable String listedVersion) {
  /**
   * Stands in place of the listed version of a copy that an earlier release may have read with a
   * loss. No listing gives it, and the next response that is stored replaces it.
   */
  public static final String OUTDATED = "outdated";

  public StoredResponse(
      Fetched response,
      Instant requested,
      Instant received,
      Credentials credentials,
      int maxNesting,
      boolean privateAddress) {
    this(response, requested, received, credentials, maxNesting, privateAddress, null);
  }

  /**
   * Whether the request carried the user's credentials. The names are part of the stored format.
   */
  public enum Credentials {
    NONE,
    IF_ASKED,
    SENT
  }

  public StoredResponse asOutdated() {
    return new StoredResponse(
        response, requested, received, credentials, maxNesting, privateAddress, OUTDATED);
  }

  /** Whether its server forbids its use without asking, once it is stale. */
  public boolean mustRevalidate() {
    return Freshness.of(response.head(), requested, received).mustRevalidate();
  }
}
