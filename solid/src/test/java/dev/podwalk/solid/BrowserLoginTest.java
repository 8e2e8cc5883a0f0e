package dev.podwalk.solid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.client.WireMock;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.podwalk.LoginException;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.testing.Mock;
import dev.podwalk.testing.Outcome;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

/** The browser's part is played by a request to the callback. */
class BrowserLoginTest {
  @AutoClose final Mock provider = new Mock();
  @AutoClose final Logins logins = Podwalk.builder().onlyOrigin(provider.url("/")).logins();
  private final ECKey signingKey = newKey();
  private final String webId = provider.url("/card#me");
  private ECKey signedWith = signingKey;
  private Consumer<JWTClaimsSet.Builder> tamper = claims -> {};
  private String comesBackWith = "&code=abc&iss=" + Urls.encode(provider.url("/"));
  private int tokenSeconds = 3600;
  private Map<String, List<String>> asked;

  private static ECKey newKey() {
    try {
      return new ECKeyGenerator(Curve.P_256).keyID("k").generate();
    } catch (JOSEException e) {
      throw new AssertionError(e);
    }
  }

  private ResponseDefinitionBuilder configuration(String more) {
    return WireMock.okJson(
        """
            {"issuer": "@", "token_endpoint": "@token", "authorization_endpoint": "@auth",
             "registration_endpoint": "@register", "jwks_uri": "@keys", "revocation_endpoint": "@revoke",
             "authorization_response_iss_parameter_supported": true}
            """
            .replace("@", provider.url("/"))
            .replace("{", "{" + more));
  }

  @BeforeEach
  void describeProvider() {
    provider.on("/.well-known/openid-configuration", configuration(""));
    provider.on("/register", WireMock.okJson("{\"client_id\": \"podwalk\"}"));
    provider.on("/keys", WireMock.okJson(new JWKSet(signingKey).toString()));
    provider.on("/card", Mock.turtle("<#me> solid:oidcIssuer </> ."));
    provider.on("/revoke", WireMock.ok());
  }

  private Login logIn(String where) {
    return logins.browser(
        where,
        page -> {
          asked = URLUtils.parseParameters(page.getRawQuery());
          provider.on("/token", tokens("first", tokenSeconds, idToken()));
          assertThat(comeBack("state=forged" + comesBackWith).join().statusCode()).isEqualTo(400);
          var unused = comeBack("state=" + asked.get("state").get(0) + comesBackWith);
        });
  }

  private CompletableFuture<HttpResponse<String>> comeBack(String query) {
    URI callback = URI.create(asked.get("redirect_uri").get(0) + "?" + query);
    return HttpClient.newHttpClient()
        .sendAsync(HttpRequest.newBuilder(callback).build(), HttpResponse.BodyHandlers.ofString());
  }

  private String idToken() {
    var claims =
        new JWTClaimsSet.Builder()
            .issuer(provider.url("/"))
            .subject(webId)
            .audience("podwalk")
            .claim("nonce", asked.get("nonce").get(0))
            .claim("iat", Instant.now().getEpochSecond())
            .claim("exp", Instant.now().getEpochSecond() + 600);
    tamper.accept(claims);
    var token =
        new SignedJWT(new JWSHeader.Builder(JWSAlgorithm.ES256).keyID("k").build(), claims.build());
    try {
      token.sign(new ECDSASigner(signedWith));
    } catch (JOSEException e) {
      throw new AssertionError(e);
    }
    return token.serialize();
  }

  private static ResponseDefinitionBuilder tokens(String name, int seconds, String idToken) {
    return WireMock.okJson(
        """
        {"access_token": "access-%s", "refresh_token": "refresh-%s", "token_type": "DPoP",
         "expires_in": %d, "id_token": "%s"}
        """
            .formatted(name, name, seconds, idToken));
  }

  private String tokenOf(Login login) {
    return login.headers("GET", URI.create(webId)).get("Authorization");
  }

  private void assertRefused(String why) {
    assertThatThrownBy(() -> logIn(provider.url("/")))
        .isInstanceOf(LoginException.class)
        .hasMessageContaining(why);
  }

  @Test
  void aWebIdLeadsToItsProviderAndTheCodeIsBoundToThisLogin() throws Exception {
    Login login = logIn(webId);

    assertThat(login.webId()).isEqualTo(webId);
    assertThat(tokenOf(login)).isEqualTo("DPoP access-first");
    LoggedRequest redemption = provider.requests("/token").get(0);
    String verifier =
        URLUtils.parseParameters(redemption.getBodyAsString()).get("code_verifier").get(0);
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(UTF_8));
    assertThat(asked.get("code_challenge")).containsExactly(Base64URL.encode(digest).toString());
    assertThat(MockProvider.proof(redemption).getClaim("htu")).isEqualTo(provider.url("/token"));
  }

  @ParameterizedTest
  @CsvSource({"iss, http://localhost/other", "aud, other", "nonce, replayed", "azp, other"})
  void anIdTokenOfAnotherLoginIsRefused(String claim, String value) {
    tamper = claims -> claims.claim(claim, value);
    assertRefused("ID token is not valid");
  }

  @Test
  void anIdTokenByAnotherKeyIsRefused() {
    signedWith = newKey();
    assertRefused("ID token is not valid");
  }

  @Test
  void aProviderCannotClaimAWebIdThatDoesNotNameIt() {
    provider.on(
        "/card", Mock.turtle("<#me> solid:oidcIssuer </other> . <#you> solid:oidcIssuer </> ."));
    assertRefused("does not name it");
  }

  @ParameterizedTest
  @CsvSource({
    "&code=abc&iss=http://localhost/other, another issuer",
    "&code=abc, another issuer",
    "&error=access_denied, access_denied"
  })
  void noCodeIsRedeemedAfterABadReturn(String parameters, String why) {
    comesBackWith = parameters;
    assertRefused(why);
    assertThat(provider.requests("/token")).isEmpty();
  }

  @Test
  void loginsFromOneFileRefreshOnceBetweenThem(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("new/session.json");
    tokenSeconds = 0;
    logIn(webId).saveTo(file);
    provider.on("/token", tokens("second", 3600, "").withFixedDelay(100));

    List<CompletableFuture<String>> tokens =
        Stream.generate(() -> logins.open(file))
            .limit(4)
            .map(
                login ->
                    CompletableFuture.supplyAsync(
                        () -> tokenOf(login), task -> new Thread(task).start()))
            .toList();

    assertThat(tokens).map(CompletableFuture::join).containsOnly("DPoP access-second");
    assertThat(provider.requests("/token")).hasSize(2);
    assertThat(file).content().contains("refresh-second", "\"version\":1");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file.getParent())))
        .isEqualTo("rwx------");
  }

  @Test
  void anAppIsToldOfEachRotationAndLogsOutWithTheLatestToken() {
    tokenSeconds = 0;
    List<String> stored = new CopyOnWriteArrayList<>();
    Login login = logins.restore(logIn(webId).export(), stored::add);
    provider.on("/token", tokens("second", 3600, ""));

    assertThat(tokenOf(login)).isEqualTo("DPoP access-second");
    assertThat(stored).containsExactly(login.export());

    login.logOut();
    assertThat(provider.requests("/revoke").get(0).getBodyAsString()).contains("refresh-second");
    assertThatThrownBy(() -> tokenOf(login)).hasMessageContaining("logged out");
  }

  @Test
  void aSessionThatHasEndedSaysSo() {
    tokenSeconds = 0;
    Login login = logIn(webId);
    provider.on("/token", WireMock.jsonResponse("{\"error\": \"invalid_grant\"}", 400));

    assertThatThrownBy(() -> tokenOf(login))
        .isInstanceOf(LoginException.class)
        .hasMessageContainingAll("invalid_grant", "Log in again");
  }

  @Test
  void clientCredentialsAreStoredToo() {
    String text = logins.clientCredentials(provider.url("/"), "app", "secret").export();
    assertThat(logins.restore(text, changed -> {}).export()).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"{\"version\": 2} | has format 2", "{\"version\": 1} | damaged", "s3cr3t | damaged"})
  void aTextThatIsNoLoginIsNamedButNotQuoted(String text, String problem) {
    assertThatThrownBy(() -> logins.restore(text, changed -> {}))
        .hasMessageContaining(problem)
        .hasMessageNotContaining(text);
  }

  @ParameterizedTest
  @NullAndEmptySource
  void aMissingNonceIsAccepted(String nonce) {
    tamper = claims -> claims.claim("nonce", nonce);
    assertThat(logIn(webId).webId()).isEqualTo(webId);
  }

  @Test
  void aMissingNonceIsRefusedIfTheProviderPromisesIt() {
    provider.on(
        "/.well-known/openid-configuration", configuration("\"claims_supported\": [\"nonce\"],"));
    tamper = claims -> claims.claim("nonce", null);
    assertRefused("lacks the nonce");
  }

  @Test
  void anOldTokenWithoutANonceIsRefused() {
    tamper =
        claims -> claims.claim("nonce", null).claim("iat", Instant.now().getEpochSecond() - 3600);
    assertRefused("older than this login");
  }

  @Test
  void anIdTokenForAnotherDpopKeyIsRefused() {
    tamper = claims -> claims.claim("cnf", Map.of("jkt", "other"));
    assertRefused("bound to another key");
  }

  @Test
  void theConfigurationAndTheKeysMayBeBehindRedirects() {
    provider.on("/.well-known/openid-configuration", WireMock.permanentRedirect("/app/openid"));
    provider.on("/app/openid", configuration(""));
    provider.on("/keys", WireMock.temporaryRedirect("/app/keys"));
    provider.on("/app/keys", WireMock.okJson(new JWKSet(signingKey).toString()));
    assertThat(logIn(webId).webId()).isEqualTo(webId);
  }

  @Test
  void theScopeIsRegisteredAndNoMoreIsAskedThanWasGranted() {
    provider.on(
        "/register", WireMock.okJson("{\"client_id\": \"podwalk\", \"scope\": \"openid webid\"}"));
    logIn(webId);
    assertThat(provider.requests("/register").get(0).getBodyAsString())
        .contains("\"scope\":\"openid webid offline_access\"");
    assertThat(asked.get("scope")).containsExactly("openid webid");
  }

  @ParameterizedTest
  @CsvSource({"client_secret_basic, false", "client_secret_post, true"})
  void aClientWithASecretNamesItselfInEachForm(String method, boolean secretInForm) {
    provider.on(
        "/register",
        WireMock.okJson(
            "{\"client_id\": \"podwalk\", \"client_secret\": \"s3\", \"token_endpoint_auth_method\": \"%s\"}"
                .formatted(method)));
    tokenSeconds = 0;
    tokenOf(logins.restore(logIn(webId).export(), text -> {}));
    assertThat(provider.requests("/token"))
        .hasSize(2)
        .allSatisfy(
            request -> {
              assertThat(request.getBodyAsString()).contains("client_id=podwalk");
              assertThat(request.getBodyAsString().contains("client_secret=s3"))
                  .isEqualTo(secretInForm);
              assertThat(request.containsHeader("Authorization")).isEqualTo(!secretInForm);
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"logged out", "deleted", "replaced"})
  void theEndOfAStoredLoginStopsWatchesAndAnswersFromTheCache(String how, @TempDir Path folder)
      throws Exception {
    Path file = folder.resolve("session.json");
    logIn(webId).saveTo(file);
    provider.on(
        "/diary", Mock.turtle("<#it> :p 'private' .").withHeader("Cache-Control", "max-age=600"));
    try (Podwalk engine =
            Podwalk.builder()
                .onlyOrigin(webId)
                .poll(Duration.ofHours(1))
                .login(own -> own.open(file))
                .build();
        var watch = new Follower(engine.query(MockProvider.VALUES).seed(provider.url("/diary")))) {
      watch.settlesOn("private");
      switch (how) {
        case "logged out" -> logins.open(file).logOut();
        case "deleted" -> Files.delete(file);
        default -> logIn(webId).saveTo(file);
      }
      for (boolean offline : List.of(true, false)) {
        Query query =
            engine.query(MockProvider.VALUES).seed(provider.url("/diary")).offline(offline);
        assertThatThrownBy(() -> Outcome.of(query.select()))
            .isInstanceOf(LoginException.class)
            .hasMessageContaining("logged out");
      }
      assertThatThrownBy(watch::next).hasMessageContaining("logged out");
    }
  }
}
