package dev.podwalk.internal.web.http;

import dev.podwalk.Authenticator;
import dev.podwalk.internal.base.settings.AccessSettings;
import dev.podwalk.internal.base.url.Urls;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Where one query's credentials may go, and which of those places are the user's own. Thread-safe.
 */
public final class Trust {
  /**
   * Who a request is made as. Responses are shared only between equal identities.
   *
   * @param onlyIfAsked whether credentials follow a 401, so that the response may be either what
   *     all see or what the user sees
   */
  public record Identity(Authenticator user, boolean onlyIfAsked) {}

  private final AccessSettings settings;
  private final Set<String> origins = ConcurrentHashMap.newKeySet();
  private volatile List<String> own = List.of();

  Trust(AccessSettings settings) {
    this.settings = settings;
    origins.addAll(settings.trustedOrigins());
  }

  /** A copy under which one more origin gets credentials. */
  Trust including(String origin) {
    var wider = new Trust(settings);
    wider.origins.addAll(origins);
    wider.origins.add(origin);
    wider.own = own;
    return wider;
  }

  /**
   * Sets the user's own storages, replacing any given before: these URLs and all below them. Their
   * origins get credentials from now on.
   */
  public void own(List<String> urls) {
    urls.forEach(url -> origins.add(Urls.origin(url)));
    own = urls.stream().map(Trust::asFolder).toList();
  }

  public boolean knowsOwn() {
    return !own.isEmpty();
  }

  /** Whether a request for a URL carries credentials from the start. */
  public boolean logsInUnasked(String url) {
    Identity identity = identityAt(url);
    return identity != null && !identity.onlyIfAsked();
  }

  /** Whether a URL lies in one of the user's storages. */
  public boolean isOwn(String url) {
    return own.stream().anyMatch(asFolder(url)::startsWith);
  }

  /** Who we are to the server of a URL; null if anonymous. */
  public @Nullable Identity identityAt(String url) {
    Authenticator user = settings.authenticator();
    if (user == null) {
      return null;
    }
    boolean trusted = origins.contains(Urls.origin(url));
    return trusted || settings.trustAnyOrigin() ? new Identity(user, !trusted) : null;
  }

  private static String asFolder(String url) {
    String location = Urls.withoutQuery(Urls.identity(url));
    return location.endsWith("/") ? location : location + "/";
  }
}
