package dev.podwalk.internal.web.http;

import dev.podwalk.LoginException;
import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.url.Urls;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides which credentials each try of one request carries, and what follows from a 401. */
final class Authentication {
  private static final Pattern SOLID_SCHEME = Pattern.compile("(?i)(?:^|,)\\s*(?:DPoP|Bearer)\\b");

  private static final Pattern UMA_SCHEME = Pattern.compile("(?i)(?:^|,)\\s*UMA(?:\\s|,|$)");
  private static final Pattern DPOP_SCHEME = Pattern.compile("(?i)(?:^|,)\\s*DPoP(?:\\s|,|$)");
  private static final Pattern AUTHORIZATION_SERVER = Pattern.compile("(?i)[\\s,]as_uri\\s*=");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  private final Session session;
  private final Request request;
  private final Trust.@Nullable Identity identity;
  private LoginStatus loginStatus;
  private @Nullable Signer signer;

  Authentication(Session session, Request request) {
    this.session = session;
    this.request = request;
    this.identity =
        request.mayCarryCredentials() ? session.trust().identityAt(request.url()) : null;
    if (identity != null) {
      loginStatus = identity.onlyIfAsked() ? LoginStatus.UNASKED : LoginStatus.IDENTIFIED;
    } else if (session.settings.access().authenticator() == null) {
      loginStatus = LoginStatus.ANONYMOUS;
    } else {
      loginStatus =
          request.mayCarryCredentials() ? LoginStatus.UNTRUSTED : LoginStatus.NOT_NAMED_BY_USER;
    }
  }

  /** The headers that authenticate the next try, if any. May block on a login. */
  Map<String, String> headers() {
    if (identity == null || loginStatus != LoginStatus.IDENTIFIED) {
      return Map.of();
    }
    Signer active = signer(identity);
    return identity.onlyIfAsked() ? boundHeaders(active) : active.headers();
  }

  /**
   * Returns whether a 401 is worth another try.
   *
   * @throws PodwalkException if the user's own storage has rejected the session for good, since the
   *     public part of it would pass for the whole
   */
  boolean shouldRetry(Head challenge) {
    if (identity == null) {
      return false;
    } else if (loginStatus == LoginStatus.UNASKED) {
      loginStatus = statusAtUntrustedOrigin(challenge, signer(identity));
      return loginStatus == LoginStatus.IDENTIFIED;
    } else if (loginStatus == LoginStatus.IDENTIFIED
        && signer(identity).challenged(challenge.headers())) {
      return true;
    } else if (session.trust().isOwn(request.url())) {
      LoginStatus demand = unsupportedDemand(challenge);
      String advice =
          demand != null
              ? demand.advice(request.url(), 401)
              : "Check that the profile of "
                  + identity.user().webId()
                  + " names your identity provider as solid:oidcIssuer, and that this computer's clock is right";
      throw new LoginException(
          "your own storage rejects your login: " + request.url() + " answered 401. " + advice,
          request.url(),
          401);
    }
    return false;
  }

  /** The final response, with what its server was told of the user. */
  Head withLoginStatus(Head head) {
    boolean isRefused =
        head.status() == 401
            && (loginStatus == LoginStatus.IDENTIFIED || loginStatus == LoginStatus.UNASKED);
    LoginStatus demand = isRefused ? unsupportedDemand(head) : null;
    return new Head(
        head.url(), head.status(), head.headers(), demand == null ? loginStatus : demand);
  }

  /** Null unless a 401 asks for a token that no Solid-OIDC login gives. */
  private static @Nullable LoginStatus unsupportedDemand(Head challenge) {
    String schemes =
        QUOTED
            .matcher(String.join(",", challenge.headers().allValues("WWW-Authenticate")))
            .replaceAll("");
    if (UMA_SCHEME.matcher(schemes).find()) {
      return DPOP_SCHEME.matcher(schemes).find()
          ? LoginStatus.WANTS_UMA_OR_DPOP
          : LoginStatus.WANTS_UMA;
    }
    return AUTHORIZATION_SERVER.matcher(schemes).find() ? LoginStatus.WANTS_TOKEN_EXCHANGE : null;
  }

  private Signer signer(Trust.Identity as) {
    if (signer == null) {
      signer = Signer.of(as.user(), request.method(), Urls.toUri(request.url()));
    }
    return signer;
  }

  private LoginStatus statusAtUntrustedOrigin(Head challenge, Signer candidate) {
    String schemes = String.join(",", challenge.headers().allValues("WWW-Authenticate"));
    if (!schemes.isBlank() && !SOLID_SCHEME.matcher(schemes).find()) {
      return LoginStatus.UNASKED;
    } else if (!isConfidential()) {
      return LoginStatus.UNENCRYPTED;
    }
    return boundHeaders(candidate).isEmpty() ? LoginStatus.UNBOUND : LoginStatus.IDENTIFIED;
  }

  private boolean isConfidential() {
    URI origin = Urls.toUri(Urls.origin(request.url()));
    try {
      return "https".equals(origin.getScheme())
          || (origin.getHost() != null
              && Arrays.stream(session.web.resolver.resolve(origin.getHost()))
                  .allMatch(AddressRules::isPrivate));
    } catch (UnknownHostException e) {
      return false;
    }
  }

  /**
   * A DPoP-bound token with its proof, or nothing. Other headers, such as cookies, can be replayed.
   */
  private static Map<String, String> boundHeaders(Signer signer) {
    Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    all.putAll(signer.headers());
    String token = all.getOrDefault("Authorization", "");
    String proof = all.get("DPoP");
    return proof != null && token.regionMatches(true, 0, "DPoP ", 0, 5) && signer.isBound()
        ? Map.of("Authorization", token, "DPoP", proof)
        : Map.of();
  }
}
