package dev.podwalk.solid.internal.login;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.Prompt;
import dev.podwalk.LoginException;
import dev.podwalk.internal.base.settings.HttpSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Web;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The authorization-code flow of Solid-OIDC, with PKCE and DPoP, in its two halves. How the user
 * gets to the provider and back is the caller's business.
 */
public final class CodeFlow {
  final Provider provider;
  private final @Nullable String expectedWebId;

  CodeFlow(Provider provider, @Nullable String expectedWebId) {
    this.provider = provider;
    this.expectedWebId = expectedWebId;
  }

  /**
   * A URL is a WebID if it has a fragment, or is no provider. Its first provider is taken.
   *
   * @param namedOn the web app's page on which a visitor typed it, or null if the operator did
   */
  public static CodeFlow at(
      String issuerOrWebId, @Nullable String namedOn, HttpSettings settings, Web web) {
    var named = new Provider(issuerOrWebId, namedOn, settings, web);
    LoginException asIssuer = null;
    if (!issuerOrWebId.contains("#")) {
      try {
        var unused = named.configuration();
        return new CodeFlow(named, null);
      } catch (LoginException e) {
        asIssuer = e;
      }
    }
    try {
      List<String> issuers = Issuers.namedBy(issuerOrWebId, namedOn, named);
      if (issuers.isEmpty()) {
        throw new LoginException(
            "the profile of "
                + issuerOrWebId
                + " names no solid:oidcIssuer. Give your identity provider's URL",
            issuerOrWebId,
            0);
      }
      // The profile chose this address, and not the user.
      named.session.addresses().check(issuers.get(0), Urls.document(issuerOrWebId));
      return new CodeFlow(new Provider(issuers.get(0), namedOn, settings, web), issuerOrWebId);
    } catch (LoginException asWebId) {
      throw asIssuer == null ? asWebId : asIssuer;
    } catch (FetchException | UnknownHostException e) {
      throw named.refused("its identity provider cannot be used: " + e.getMessage());
    }
  }

  /** Makes the request whose answer is to come to {@code callback}. */
  AuthorizationRequest begin(URI callback, Registration registration) {
    var state = new State();
    var nonce = new Nonce();
    var verifier = new CodeVerifier();
    URI page =
        new AuthenticationRequest.Builder(
                ResponseType.CODE,
                registration.scope(),
                new ClientID(registration.client().id()),
                callback)
            .endpointURI(Urls.toUri(provider.endpoint("authorization_endpoint")))
            .state(state)
            .nonce(nonce)
            .codeChallenge(verifier, CodeChallengeMethod.S256)
            // Without this prompt, a provider gives no refresh token.
            .prompt(new Prompt(Prompt.Type.CONSENT))
            .build()
            .toURI();
    return new AuthorizationRequest(
        provider.url,
        page,
        registration.client(),
        registration.isShared(),
        callback,
        state.getValue(),
        nonce.getValue(),
        verifier.getValue(),
        expectedWebId,
        Instant.now());
  }

  /** Checks the parameters with which the browser came back, and redeems their code. */
  SavedLogin finish(AuthorizationRequest login, Map<String, String> parameters) {
    if (!login.isAnsweredBy(parameters)) {
      throw provider.refused("the browser came back with the state of another login");
    } else if (login.begun().plus(AuthorizationRequest.LIFETIME).isBefore(Instant.now())) {
      throw provider.refused(
          "the login began over "
              + AuthorizationRequest.LIFETIME.toMinutes()
              + " minutes ago. Log in again");
    }
    return new SavedLogin(
        provider.url, provider.namedOn, login.client(), redeem(codeIn(parameters), login));
  }

  /** By RFC 9207, a provider says who it is, so that its code is never sent to another. */
  private String codeIn(Map<String, String> parameters) {
    String issuer = parameters.get("iss");
    String code = parameters.get("code");
    boolean promised =
        Boolean.TRUE.equals(
            provider.configuration().json().get("authorization_response_iss_parameter_supported"));
    if (issuer == null ? promised && code != null : !provider.isNamedBy(issuer)) {
      throw provider.refused("the browser came back from another issuer");
    } else if (code == null) {
      String error = parameters.getOrDefault("error", "");
      throw provider.refused(
          "it did not allow the login" + (error.matches("[a-z_]+") ? " (" + error + ")" : ""));
    }
    return code;
  }

  private Grant redeem(String code, AuthorizationRequest login) {
    ECKey key = Proofs.newKey();
    Instant asked = Instant.now();
    Map<String, String> fields =
        Map.of(
            "grant_type",
            "authorization_code",
            "code",
            code,
            "code_verifier",
            login.verifier(),
            "redirect_uri",
            login.callback().toString());
    Provider.Reply reply =
        provider.grant(provider.form("token_endpoint", login.client(), fields), new Proofs(key));
    String idToken = reply.text("id_token");
    if ("invalid_grant".equals(reply.text("error"))) {
      throw provider.refused(
          reply.refusal() + ", so this callback has been used already, or is too old. Log in again",
          reply);
    } else if (!reply.head().isSuccess() || idToken == null) {
      throw provider.refused(reply.refusal() + ", without an ID token", reply);
    }
    String webId =
        provenWebId(IdTokens.validClaims(idToken, login, key, provider), login.expectedWebId());
    AccessToken token = AccessToken.in(reply, webId, provider);
    return new Grant(key, token, asked.plus(token.lifetime()), reply.text("refresh_token"));
  }

  /** Any provider can sign any WebID. It counts only if the profile names that provider. */
  private String provenWebId(Map<String, Object> claims, @Nullable String expected) {
    String webId = AccessToken.webIdAmong(claims);
    if (webId == null) {
      throw provider.refused("its ID token names no WebID");
    } else if (expected != null && !expected.equals(webId)) {
      throw provider.refused("you logged in as " + webId + ", not as " + expected);
    } else if (Issuers.namedBy(webId, provider.url, provider).stream()
        .noneMatch(provider::isNamedBy)) {
      throw provider.refused("the profile of " + webId + " does not name it as solid:oidcIssuer");
    }
    return webId;
  }
}
