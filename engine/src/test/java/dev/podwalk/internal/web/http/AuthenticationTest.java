package dev.podwalk.internal.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Authenticator;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.testing.ManualScheduler;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a stranger gets when any origin is trusted. No request is sent. */
class AuthenticationTest {
  private static final Map<String, String> ADDRESSES =
      Map.of("far.example", "203.0.113.7", "near.example", "192.168.1.7");

  @AutoClose
  private final Web web =
      new Web(
          new ManualScheduler(),
          host -> new InetAddress[] {InetAddress.getByName(ADDRESSES.get(host))});

  private record User(String scheme) implements Authenticator {
    @Override
    public String webId() {
      return "https://home.example/card#me";
    }

    @Override
    public Map<String, String> headers(String method, URI uri) {
      return Map.of("authorization", scheme + " token", "dpop", "proof", "Cookie", "session");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "https://far.example/, DPoP, Bearer scope=\"openid webid\", IDENTIFIED",
    "https://far.example/, DPoP, 'Basic realm=\"x\", DPoP', IDENTIFIED",
    "https://far.example/, DPoP, '', IDENTIFIED",
    "http://near.example/, DPoP, DPoP, IDENTIFIED",
    "http://far.example/, DPoP, DPoP, UNENCRYPTED",
    "https://far.example/, Bearer, Bearer, UNBOUND",
    "https://far.example/, DPoP, Basic realm=\"Bearer\", UNASKED"
  })
  void onlyABoundTokenFollowsA401AndNeverInTheClear(
      String url, String scheme, String challenge, LoginStatus expected) {
    var settings = new SettingsBuilder();
    settings.authenticator = new User(scheme);
    settings.trustAnyOrigin = true;
    try (var session = new Session(web, settings.build().http())) {
      var authentication =
          new Authentication(session, Request.get(url, "https://home.example/card", "*/*"));
      var refusal =
          new Head(
              url,
              401,
              HttpHeaders.of(
                  Map.of("WWW-Authenticate", List.of(challenge)), (name, value) -> true));
      boolean sent = expected == LoginStatus.IDENTIFIED;
      assertThat(authentication.headers()).isEmpty();
      assertThat(authentication.shouldRetry(refusal)).isEqualTo(sent);
      assertThat(authentication.headers())
          .isEqualTo(sent ? Map.of("Authorization", "DPoP token", "DPoP", "proof") : Map.of());
      assertThat(authentication.withLoginStatus(refusal).loginStatus()).isEqualTo(expected);
    }
  }
}
