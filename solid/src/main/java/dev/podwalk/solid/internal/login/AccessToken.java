package dev.podwalk.solid.internal.login;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.JWTParser;
import dev.podwalk.internal.base.url.Urls;
import java.text.ParseException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An access token of Solid-OIDC.
 *
 * @param bound whether it works only with a proof by our key
 * @param lifetime how long after it was asked for it is still used, which leaves a margin
 */
record AccessToken(String value, String webId, boolean bound, Duration lifetime) {
  /** Where a session's tokens come from. Thread-safe. */
  interface Source {
    /** The current token. This may block while a new one is fetched. */
    AccessToken token();

    /** Hears that an origin has rejected a token, and returns whether another is to be had. */
    boolean replace(AccessToken rejected, String origin);
  }

  /** The token in a provider's reply. {@code knownWebId} is null if only the token can tell it. */
  static AccessToken in(Provider.Reply reply, @Nullable String knownWebId, Provider provider) {
    String value = reply.text("access_token");
    if (value == null || !value.matches("[!-~]+")) {
      throw provider.refused("its answer is not what Solid-OIDC prescribes");
    }
    Map<String, Object> claims = claimsOf(value);
    String webId = knownWebId == null ? webIdAmong(claims) : knownWebId;
    if (webId == null) {
      throw provider.refused("its token names no WebID");
    }
    double seconds =
        reply.json().get("expires_in") instanceof Number stated ? stated.doubleValue() : 300;
    boolean bound =
        "DPoP".equalsIgnoreCase(reply.text("token_type"))
            || (claims.get("cnf") instanceof Map<?, ?> key && key.containsKey("jkt"));
    // The token is used for nine tenths of its lifetime, which counts as at most a day, so that it
    // does not expire under way.
    return new AccessToken(
        value, webId, bound, Duration.ofMillis((long) (Math.min(seconds, 86_400) * 900)));
  }

  static @Nullable String webIdAmong(Map<String, Object> claims) {
    return claims.getOrDefault("webid", claims.getOrDefault("sub", "")) instanceof String webId
            && Urls.isHttp(webId)
        ? webId
        : null;
  }

  private static Map<String, Object> claimsOf(String token) {
    try {
      JWTClaimsSet claims = JWTParser.parse(token).getJWTClaimsSet();
      return claims == null ? Map.of() : claims.getClaims();
    } catch (ParseException opaque) {
      return Map.of();
    }
  }

  AccessToken lasting(Duration rest) {
    return new AccessToken(value, webId, bound, rest);
  }

  @Override
  public String toString() {
    return "a token for " + webId;
  }
}
