package dev.podwalk.solid.internal.login;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jwt.JWTParser;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import java.text.ParseException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Checks that an ID token is the provider's answer to one login.
 *
 * <p>node-solid-server leaves the nonce out, and Nextcloud leaves it empty. Such a token is
 * accepted, unless the provider lists the nonce among its claims. Other things then bind it to the
 * login: it comes straight from the token endpoint, for the code that came with our state; its
 * audience is a client that was registered for this login alone, or else PKCE binds the code; and
 * it is no older than the login.
 */
final class IdTokens {
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

  private IdTokens() {}

  /** {@code key} signed the proof with which the token was asked for. */
  static Map<String, Object> validClaims(
      String idToken, AuthorizationRequest login, ECKey key, Provider provider) {
    Set<JWSAlgorithm> publicKeyAlgorithms = new HashSet<>(JWSAlgorithm.Family.EC);
    publicKeyAlgorithms.addAll(JWSAlgorithm.Family.RSA);
    try {
      var keys = new ImmutableJWKSet<>(JWKSet.parse(provider.get("jwks_uri").json()));
      IDTokenClaimsSet claims =
          new IDTokenValidator(
                  new Issuer(requireNonNull(provider.configuration().text("issuer"))),
                  new ClientID(login.client().id()),
                  new JWSVerificationKeySelector<>(publicKeyAlgorithms, keys),
                  null)
              .validate(JWTParser.parse(idToken), null);
      checkNonce(claims, login, provider);
      Object party = claims.getClaim("azp");
      if (party != null && !party.equals(login.client().id())) {
        throw new BadJOSEException("it was issued to another client");
      } else if (claims.getClaim("cnf") instanceof Map<?, ?> confirmation
          && confirmation.get("jkt") instanceof String thumbprint
          && !thumbprint.equals(key.computeThumbprint().toString())) {
        throw new BadJOSEException("it is bound to another key");
      }
      return claims.toJSONObject();
    } catch (ParseException | BadJOSEException | JOSEException e) {
      throw provider.refused("its ID token is not valid: " + e.getMessage());
    }
  }

  private static void checkNonce(
      IDTokenClaimsSet claims, AuthorizationRequest login, Provider provider)
      throws BadJOSEException {
    Object nonce = claims.getClaim("nonce");
    if (nonce != null && !nonce.equals("")) {
      if (!nonce.equals(login.nonce())) {
        throw new BadJOSEException("its nonce is that of another login");
      }
    } else if (provider.promisesNonce()) {
      throw new BadJOSEException("it lacks the nonce that the provider promises");
    } else if (login.isClientShared() && !provider.promisesPkce()) {
      throw new BadJOSEException(
          "it has no nonce and the provider has no PKCE, so it may be that of another login. Use a client without a Client ID Document");
    } else if (claims.getIssueTime().toInstant().isBefore(login.begun().minus(CLOCK_SKEW))) {
      throw new BadJOSEException(
          "it has no nonce, and is older than this login. Check this computer's clock");
    }
  }
}
