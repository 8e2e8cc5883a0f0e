package dev.podwalk.solid;

import static com.github.tomakehurst.wiremock.client.WireMock.any;
import static com.github.tomakehurst.wiremock.client.WireMock.equalTo;
import static com.github.tomakehurst.wiremock.client.WireMock.matching;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.client.WireMock.urlEqualTo;
import static com.github.tomakehurst.wiremock.client.WireMock.urlMatching;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.client.WireMock;
import dev.podwalk.PodwalkException;
import dev.podwalk.testing.Mock;
import dev.podwalk.testing.Outcome;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What follows a 401 or a 403 while the user is logged in. */
class RejectedLoginTest extends MockProvider {
  private static final ResponseDefinitionBuilder REJECTED =
      status(401).withHeader("WWW-Authenticate", "Bearer scope=\"openid webid\"");

  @Test
  void aRejectedTokenIsRenewedOnceForAllRequestsHoweverTheServerWordsIt() {
    home.on("/token", token("first", 600), token("second", 600));
    try (Podwalk engine = loggedIn().build()) {
      home.server.stubFor(
          any(urlMatching("/\\d"))
              .atPriority(1)
              .withHeader("Authorization", equalTo("DPoP " + jwt("first")))
              .willReturn(REJECTED));
      Query query = engine.query(VALUES);
      for (int i = 0; i < 8; i++) {
        query.seed(home.on("/" + i, Mock.turtle(":s :p " + i + " .")));
      }
      assertThat(Outcome.of(query.select()).rows()).hasSize(8);
    }
    assertThat(home.requests("/token")).hasSize(2);
  }

  @Test
  void theOwnStorageRejectingANewTokenTooFailsTheQuery() {
    home.on("/token", token("first", 600), token("second", 600));
    home.on("/card", Mock.turtle("<#me> pim:storage <" + other.url("/mine/") + "> ."));
    String url = other.on("/mine/notes", REJECTED);
    assertThatThrownBy(() -> read(loggedIn(), url))
        .isInstanceOf(PodwalkException.class)
        .hasMessageContainingAll("your own storage rejects your login", url);
    assertThat(other.requests("/mine/notes"))
        .map(request -> request.getHeader("Authorization"))
        .hasSize(2)
        .doesNotHaveDuplicates();
  }

  @Test
  void aStorageThatTheProfileDoesNotNameFailsTheQueryToo() {
    home.on("/pod/", REJECTED);
    String seed = home.on("/pod/card", Mock.turtle("<#me> a foaf:Person ; :p 'public' ."));
    assertThatThrownBy(() -> read(loggedIn(), seed))
        .hasMessageContaining("your own storage rejects your login");
  }

  @Test
  void aForbiddenDocumentAndANeighboursRejectionAreOnlyReported() {
    home.on("/card", Mock.turtle("<#me> pim:storage <mine/> ."));
    assertThat(advice(loggedIn(), home.on("/mine/locked", status(403))))
        .contains("not granted access to your WebID");
    assertThat(advice(loggedIn(), home.on("/miner/notes", REJECTED)))
        .contains("does not accept your login");
  }

  @Test
  void theAdviceForAnUntrustedOriginIsToTrustIt() {
    for (int status : new int[] {401, 403}) {
      assertThat(advice(loggedIn(), other.on("/" + status, status(status))))
          .contains("trustOrigin(" + other.url("") + ")")
          .doesNotContain("authenticator()");
    }
    assertThat(advice(Podwalk.builder().onlyOrigin(other.url("/")), other.url("/401")))
        .contains("authenticator()");
  }

  @Test
  void aProofNamesThePathAsSentAndElseEncodedWhichIsRemembered() throws Exception {
    String plain = "/a@b:c,d+%c3%a9%7E(e)";
    try (Podwalk engine = loggedIn().build()) {
      for (String url :
          List.of(
              home.on(plain, REJECTED, Mock.turtle(":s :p 1 .")),
              home.on("/x@y", Mock.turtle(":s :p 1 .")))) {
        assertThat(Outcome.of(engine.query(VALUES).seed(url).select()).rows()).hasSize(1);
      }
    }
    assertThat(proof(home.requests(plain).get(0)).getClaim("htu")).isEqualTo(home.url(plain));
    assertThat(proof(home.requests(plain).get(1)).getClaim("htu"))
        .isEqualTo(home.url("/a%40b%3Ac%2Cd%2B%C3%A9~(e)"));
    assertThat(proof(home.requests("/x@y").get(0)).getClaim("htu")).isEqualTo(home.url("/x%40y"));
    assertThat(home.requests("/token")).hasSize(1);
  }

  @Test
  void anyOriginGetsTheTokenOnlyForTheUrlThatAnswered401() {
    String shared = forUser("/shared", REJECTED, ":s :p 1 ; rdfs:seeAlso <open>, <locked> .");
    other.on("/open", Mock.turtle(":s :p 2 ."));
    other.on("/locked", status(403));
    assertThat(read(loggedIn().trustAnyOrigin(true), shared).bag()).containsExactly("o=1", "o=2");
    assertThat(authorized("/shared")).containsExactly(false, true);
    assertThat(authorized("/open")).containsExactly(false);
    assertThat(authorized("/locked")).containsExactly(false);
  }

  @Test
  void aTokenThatTheProviderDidNotBindGoesToNoStranger() {
    home.on("/token", token("first", 600, "Bearer"));
    assertThat(advice(loggedIn().trustAnyOrigin(true), forUser("/shared", REJECTED, "")))
        .contains("not DPoP-bound");
    assertThat(authorized("/shared")).containsExactly(false);
  }

  @Test
  void theCacheKeepsApartWhatAllSeeAndWhatTheUserSees() {
    String shared = forUser("/shared", REJECTED, ":s :p 'shared' .");
    String varying = forUser("/varying", lasting(":s :p 'public' ."), ":s :p 'full' .");
    try (Podwalk engine = loggedIn().build()) {
      Supplier<Query> both = () -> engine.query(VALUES).seed(shared).seed(varying);
      for (int round = 0; round < 2; round++) {
        assertThat(Outcome.of(both.get().select()).bag()).containsExactly("o='public'");
        assertThat(Outcome.of(both.get().trustAnyOrigin(true).select()).bag())
            .containsExactly("o='public'", "o='shared'");
        assertThat(Outcome.of(both.get().trustOrigin(shared).select()).bag())
            .containsExactly("o='full'", "o='shared'");
      }
    }
    assertThat(other.requests("/varying")).as("each identity asks once").hasSize(3);
  }

  private String forUser(String path, ResponseDefinitionBuilder anonymous, String turtle) {
    other.server.stubFor(
        any(urlEqualTo(path))
            .atPriority(1)
            .withHeader("Authorization", matching("DPoP .+"))
            .willReturn(lasting(turtle)));
    return other.on(path, anonymous);
  }

  private static ResponseDefinitionBuilder lasting(String turtle) {
    return Mock.turtle(turtle).withHeader("Cache-Control", "max-age=600");
  }

  private List<Boolean> authorized(String path) {
    return other.requests(path).stream()
        .map(request -> request.containsHeader("Authorization"))
        .toList();
  }

  /** Under strict, the first failure is thrown with its advice. */
  private static String advice(Podwalk.Builder builder, String seed) {
    return assertThatThrownBy(() -> read(builder.strict(true), seed))
        .hasMessageNotContaining("your own storage")
        .actual()
        .getMessage();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "UMA as_uri=\"https://as.example\", ticket=\"t\" | UMA",
        "UMA as_uri=\"https://as.example\", Bearer, DPoP algs=\"ES256\" | UMA",
        "Bearer as_uri=\"https://as.example\", realm=\"a, UMA b\" | token exchange"
      })
  void aServerThatWantsAnotherKindOfTokenIsSaidToWantIt(String challenge, String kind) {
    home.on("/locked", WireMock.unauthorized().withHeader("WWW-Authenticate", challenge));
    other.on("/locked", WireMock.unauthorized().withHeader("WWW-Authenticate", challenge));
    assertThatThrownBy(() -> read(loggedIn(), home.url("/locked")))
        .hasMessageContaining(kind)
        .hasMessageNotContaining("clock");
    assertThatThrownBy(
            () -> read(loggedIn().trustOrigin(other.url("/")).strict(true), other.url("/locked")))
        .hasMessageContaining(kind);
  }
}
