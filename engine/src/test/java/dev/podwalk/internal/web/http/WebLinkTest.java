package dev.podwalk.internal.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WebLinkTest {
  private static Head head(String... links) {
    return new Head(
        "https://a.test/d",
        200,
        HttpHeaders.of(Map.of("Link", List.of(links)), (name, value) -> true));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<n>; rel=next",
        "<n> ;REL = \"Next\"",
        "<n>; rel=\"prev \t next\"",
        "<n>; rel=next; rel=prev",
        "<x>; rel=prev; rel=next, <n>; rel=next",
        "<x>; title=\"; rel=next\"; rel=prev, <n>; rel=next",
        "<n>; title=\"a \\\", <x>; rel=next; \"; rel=next",
        "<x>; rel=next; anchor=\"#part\", <x>; Anchor=other; rel=next, <n>; anchor=\"/d\"; rel=next",
        "junk \"<x>; rel=next, \",, <x>; rel=nextdoor, <n>; flag;; rel=next;"
      })
  void onlyTheRightLinkIsFound(String header) {
    assertThat(head(header).links("next")).containsExactly("https://a.test/n");
  }

  @Test
  void aLinkHasItsTypeAndATargetWithAnyPunctuation() {
    assertThat(
            head(
                    "<a,b;c>; rel=alternate; Type=\"Text/Turtle; charset=utf-8\"",
                    "<e>; rel=alternate")
                .typedLinks("alternate"))
        .containsExactly(
            new WebLink("https://a.test/a,b;c", List.of("alternate"), "text/turtle"),
            new WebLink("https://a.test/e", List.of("alternate"), null));
  }
}
