package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.url.Urls;

/** What a server was told of the user, which decides the advice after a 401 or a 403. */
public enum LoginStatus {
  ANONYMOUS,
  /** The user is logged in, but does not trust the origin. */
  UNTRUSTED,
  /** Any origin is trusted after a 401, and this one has not asked for a Solid login. */
  UNASKED,
  /** The credentials would have crossed the internet in the clear. */
  UNENCRYPTED,
  /** The token is bound to no key, so whoever gets it can act as the user. */
  UNBOUND,
  /** A POST that a link or a redirect led to never carries credentials. */
  NOT_NAMED_BY_USER,
  /** The server wants a token of its own authorization server, by User-Managed Access. */
  WANTS_UMA,
  /** The same, but it offers to take a DPoP token too, and has rejected ours. */
  WANTS_UMA_OR_DPOP,
  /** The server wants the ID token exchanged for one of its own, as Linked Web Storage has it. */
  WANTS_TOKEN_EXCHANGE,
  IDENTIFIED;

  private static final String UNSUPPORTED =
      ", which Podwalk does not support. Ask its operator to accept Solid-OIDC tokens with DPoP";

  /** {@code status} is 401 or 403. */
  String advice(String url, int status) {
    String trust = "trustOrigin(" + Urls.origin(url) + ")";
    String withheld = "Your login was not sent there";
    return switch (this) {
      case ANONYMOUS ->
          status == 401
              ? "Log in with authenticator(), or leave it out"
              : "Its owner has not granted access";
      case UNTRUSTED ->
          withheld
              + ". To send it, use "
              + trust
              + (status == 401 ? ", or trustAnyOrigin(true)" : "");
      case UNASKED ->
          withheld + ", since it did not ask for a Solid login. To send it, use " + trust;
      case UNENCRYPTED -> withheld + ", since it is plain http. To send it anyway, use " + trust;
      case UNBOUND ->
          withheld + ", since the token is not DPoP-bound. To send it anyway, use " + trust;
      case NOT_NAMED_BY_USER -> withheld + ", since you did not name this URL yourself";
      case WANTS_UMA -> "It wants a token by UMA (User-Managed Access)" + UNSUPPORTED;
      case WANTS_UMA_OR_DPOP ->
          "Check that it trusts your identity provider. If so, it wants a token by UMA (User-Managed Access)"
              + UNSUPPORTED;
      case WANTS_TOKEN_EXCHANGE -> "It wants a token exchange (RFC 8693)" + UNSUPPORTED;
      case IDENTIFIED ->
          status == 401
              ? "It does not accept your login. Check that it trusts your identity provider"
              : "Its owner has not granted access to your WebID";
    };
  }
}
