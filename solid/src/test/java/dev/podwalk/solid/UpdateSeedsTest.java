package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateSeedsTest extends PlannedUpdates {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "WITH <a> DELETE { :x :p ?old } INSERT { :x :p 2 } WHERE { OPTIONAL { :x :p ?old } }",
        "WITH <b> DELETE { GRAPH <a> { :x :p ?old } } INSERT { GRAPH <a> { :x :p 2 } } WHERE { GRAPH <a> { :x :p ?old } }",
        "DELETE { :x :p ?old } INSERT { GRAPH <a> { :x :p 2 } } WHERE { GRAPH <a> { :x :p ?old } }"
      })
  void aGraphThatTheWhereNamesIsReadAlthoughNoSeedLeadsToIt(String text) {
    pod.put("/a", ":x :p 1 .").put("/b", "").put("/seed", "");

    assertThat(plan(update(text).seed(pod.url("/seed")))).containsExactly("/a -[x p 1] +[x p 2]");
  }
}
