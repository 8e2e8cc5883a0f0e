package dev.podwalk.internal.base.url;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentityTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          http://h/café#it | http://h/caf%C3%A9
          http://h/caf%c3%a9 | http://h/caf%C3%A9
          http://h/%7Eme/%61 | http://h/~me/a
          HTTP://Pod.Example/A | http://pod.example/A
          http://h:80/a | http://h/a
          https://h:443 | https://h/
          https://h:80/a | https://h:80/a
          http://h:/a | http://h/a
          http://[::1]:80/a | http://[::1]/a
          http://Me@H/a | http://Me@h/a
          http://Bücher.example:8/a | http://xn--bcher-kva.example:8/a
          http://h/a/./b/../%2e%2E/c | http://h/c
          http://h/../a/.acl | http://h/a/.acl
          http://h/09:30@a,b+c | http://h/09%3A30%40a%2Cb%2Bc
          http://h/a b% | http://h/a%20b%25
          http://h/a%2fb%3fc%23d;e%3b | http://h/a%2Fb%3Fc%23d;e%3B
          http://h?a=b+c%2b&é=/../ | http://h/?a=b+c%2B&%C3%A9=/../
          urn:X:café#it | urn:X:café
          """)
  void allSpellingsHaveOneIdentity(String spelling, String identity) {
    assertThat(Urls.identity(spelling)).isEqualTo(identity);
    assertThat(Urls.identity(identity)).isEqualTo(identity);
  }

  @ParameterizedTest
  @CsvSource({
    "a/../b, true",
    "a/%2e%2E, true",
    "..%2Fb, true",
    "a%5C..%5cb, true",
    "a..b/..c, false"
  })
  void dotsClimbBetweenAnySeparators(String path, boolean climbs) {
    assertThat(Urls.mayClimb("http://h/" + path)).isEqualTo(climbs);
  }
}
