package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.client.WireMock;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.podwalk.LoginException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.testing.Mock;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks of the ID token that both logins share are in {@link BrowserLoginTest}. */
class WebLoginTest {
  private static final URI CALLBACK = URI.create("https://notes.example/callback");
  private static final OidcClient NOTES = OidcClient.named("Notes");
  private static final URI CLIENT_ID = URI.create("https://notes.example/id");
  private static final String PKCE = "\"code_challenge_methods_supported\": [\"S256\"],";
  private static final String SOLID_OIDC = "\"scopes_supported\": [\"openid\", \"webid\"],";

  @AutoClose final Mock provider = new Mock();
  @AutoClose final Logins logins = Podwalk.builder().onlyOrigin(provider.url("/")).logins();
  @AutoClose final Logins otherInstance = Podwalk.builder().onlyOrigin(provider.url("/")).logins();
  private final String webId = provider.url("/card#me");
  private ECKey key;
  private boolean sendsNonce = true;

  @BeforeEach
  void describeProvider() throws JOSEException {
    key = new ECKeyGenerator(Curve.P_256).generate();
    promise(PKCE);
    provider.on("/register", WireMock.okJson("{\"client_id\": \"notes\"}"));
    provider.on("/keys", WireMock.okJson(new JWKSet(key).toString()));
    provider.on("/card", Mock.turtle("<#me> solid:oidcIssuer </> ."));
  }

  private void promise(String features) {
    String configuration =
        """
        {%s "issuer": "@", "token_endpoint": "@token", "authorization_endpoint": "@auth",
         "registration_endpoint": "@register", "jwks_uri": "@keys"}
        """;
    provider.on(
        "/.well-known/openid-configuration",
        WireMock.okJson(configuration.formatted(features).replace("@", provider.url("/"))));
  }

  private static String asked(PendingLogin login, String parameter) {
    return URLUtils.parseParameters(login.page().getRawQuery()).get(parameter).get(0);
  }

  /** Plays the provider, whose code works once, and returns where the browser comes back. */
  private URI consent(PendingLogin login) throws JOSEException {
    var claims =
        new JWTClaimsSet.Builder()
            .issuer(provider.url("/"))
            .subject(webId)
            .audience(asked(login, "client_id"))
            .claim("nonce", sendsNonce ? asked(login, "nonce") : null)
            .claim("iat", Instant.now().getEpochSecond())
            .claim("exp", Instant.now().getEpochSecond() + 600);
    var token = new SignedJWT(new JWSHeader(JWSAlgorithm.ES256), claims.build());
    token.sign(new ECDSASigner(key));
    provider.on(
        "/token",
        WireMock.okJson(
            """
            {"access_token": "a", "refresh_token": "r", "token_type": "DPoP", "expires_in": 0, "id_token": "%s"}
            """
                .formatted(token.serialize())),
        WireMock.jsonResponse("{\"error\": \"invalid_grant\"}", 400));
    return URI.create("/callback?code=abc&state=" + asked(login, "state"));
  }

  private Login logIn(OidcClient client) throws JOSEException {
    PendingLogin pending = logins.begin(webId, CALLBACK, client);
    return logins.finish(pending.export(), consent(pending));
  }

  private static void assertRefused(ThrowingCallable step, String why) {
    assertThatThrownBy(step).isInstanceOf(LoginException.class).hasMessageContaining(why);
  }

  @Test
  void anotherInstanceFinishesTheLoginWithTheAppsNameAndCallback() throws Exception {
    PendingLogin pending = logins.begin(webId, CALLBACK, NOTES);

    assertThat(otherInstance.finish(pending.export(), consent(pending)).webId()).isEqualTo(webId);
    assertThat(asked(pending, "redirect_uri")).isEqualTo(CALLBACK.toString());
    assertThat(JSONObjectUtils.parse(provider.requests("/register").get(0).getBodyAsString()))
        .containsEntry("client_name", "Notes")
        .containsEntry("application_type", "web")
        .containsEntry("redirect_uris", List.of(CALLBACK.toString()));
  }

  @Test
  void aReplayedCallbackIsRefusedByEachInstance() throws Exception {
    PendingLogin pending = logins.begin(webId, CALLBACK, NOTES);
    URI callback = consent(pending);
    logins.finish(pending.export(), callback);

    assertRefused(() -> logins.finish(pending.export(), callback), "used already");
    assertThat(provider.requests("/token")).hasSize(1);
    assertRefused(() -> otherInstance.finish(pending.export(), callback), "used already");
  }

  @Test
  void anothersStateIsRefusedAndSpoilsNeitherLogin() throws Exception {
    PendingLogin own = logins.begin(webId, CALLBACK, NOTES);
    PendingLogin others = logins.begin(webId, CALLBACK, NOTES);

    assertRefused(() -> logins.finish(own.export(), consent(others)), "state of another login");
    assertRefused(() -> logins.finish(own.export(), CALLBACK), "state of another login");
    assertThat(provider.requests("/token")).isEmpty();
    assertThat(logins.finish(own.export(), consent(own)).webId()).isEqualTo(webId);
    assertThat(logins.finish(others.export(), consent(others)).webId()).isEqualTo(webId);
  }

  @ParameterizedTest
  @CsvSource({
    "&code=abc&iss=https://other.example/, another issuer",
    "&error=access_denied, did not allow the login (access_denied)"
  })
  void noCodeIsRedeemedAfterABadCallback(String parameters, String why) {
    PendingLogin pending = logins.begin(webId, CALLBACK, NOTES);
    URI callback = URI.create(CALLBACK + "?state=" + asked(pending, "state") + parameters);

    assertRefused(() -> logins.finish(pending.export(), callback), why);
    assertThat(provider.requests("/token")).isEmpty();
  }

  @Test
  void anOldLoginIsRefused() {
    PendingLogin pending = logins.begin(webId, CALLBACK, NOTES);
    String begun = "\"begun\":\"" + Instant.now().minusSeconds(16 * 60);
    String old = pending.export().replaceFirst("\"begun\":\"[^\"]*", begun);

    assertRefused(() -> logins.finish(old, consent(pending)), "over 15 minutes ago");
    assertThat(provider.requests("/token")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"{\"version\": 2} | has format 2", "{\"version\": 1} | damaged", "s3cr3t | damaged"})
  void aTextThatIsNoPendingLoginIsNamedButNotQuoted(String text, String problem) {
    assertThatThrownBy(() -> logins.finish(text, CALLBACK))
        .hasMessageContaining(problem)
        .hasMessageNotContaining(text);
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 2"})
  void loginsShareARegistrationOnlyWherePkceBindsTheCode(boolean pkce, int registrations)
      throws Exception {
    promise(pkce ? PKCE : "");
    sendsNonce = false;

    assertThat(List.of(logIn(NOTES), logIn(NOTES))).map(Login::webId).containsOnly(webId);
    assertThat(provider.requests("/register")).hasSize(registrations);
  }

  @Test
  void aClientIdDocumentTakesThePlaceOfRegistrationWhereItIsRead() throws Exception {
    OidcClient published = NOTES.publishedAt(CLIENT_ID);
    promise(SOLID_OIDC);
    logIn(published);

    assertThat(provider.requests("/register")).isEmpty();
    assertThat(provider.requests("/token").get(0).getBodyAsString())
        .contains("client_id=" + Urls.encode(CLIENT_ID.toString()));
    assertThat(JSONObjectUtils.parse(published.document(CALLBACK)))
        .containsEntry("client_id", CLIENT_ID.toString())
        .containsEntry("redirect_uris", List.of(CALLBACK.toString()));

    promise("");
    logIn(published);
    assertThat(provider.requests("/register")).hasSize(1);
  }

  @Test
  void aSharedClientNeedsANonceOrPkce() {
    promise(SOLID_OIDC);
    sendsNonce = false;

    assertRefused(
        () -> logIn(NOTES.publishedAt(CLIENT_ID)), "no nonce and the provider has no PKCE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/", "/card#me"})
  void whatAVisitorTypesIsSubjectToTheAddressRules(String path) {
    String typed = provider.url(path);
    try (Logins open = Podwalk.builder().logins();
        Logins confined = Podwalk.builder().onlyOrigin(CALLBACK.toString()).logins();
        Logins allowed = Podwalk.builder().allowPrivateAddresses(true).logins()) {
      assertRefused(() -> open.begin(typed, CALLBACK, NOTES), "private address");
      assertRefused(() -> confined.begin(typed, CALLBACK, NOTES), "outside onlyOrigin");
      assertThat(provider.server.getAllServeEvents()).isEmpty();

      assertThat(allowed.begin(typed, CALLBACK, NOTES).page()).hasPath("/auth");
    }
  }

  @Test
  void aRestoredWebLoginStaysSubjectToTheAddressRules() throws Exception {
    String exported = logIn(NOTES).export();
    try (Logins open = Podwalk.builder().logins()) {
      Login restored = open.restore(exported, text -> {});

      assertRefused(() -> restored.headers("GET", URI.create(webId)), "private address");
    }
  }
}
