package dev.podwalk.internal.source.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.testing.Fuseki;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.TestEngine;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Word search over an endpoint that does not know it, and would answer with no rows. */
class ServiceSearchTest {
  private static final String DATA =
      ":a :text 'Wrens nest'; :n 1 . :b :text 'NÉST'@fr; :n 2 . :c :text 'song', :nest, 'nest'^^:t; :n 3 .";

  @AutoClose private static final Fuseki ENDPOINT = new Fuseki(Jena.dataset(Map.of("urn:a", DATA)));
  @AutoClose private static final TestEngine ENGINE = new TestEngine();

  private static List<String> select(String group) {
    SettingsBuilder settings = TestEngine.from(ENDPOINT.url());
    settings.seeds = List.of();
    String query = "SELECT ?k { " + group.replace("@E", "<" + ENDPOINT.url() + ">") + " }";
    return ENGINE.select(query, settings).bag();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SERVICE @E { ?k :text ?t } FILTER pw:matches(?t, 'nest')",
        "SERVICE @E { ?k :text ?t FILTER pw:matches(?t, 'nest') ?k :n ?n }",
        "SERVICE @E { FILTER(pw:matches(?t, 'ne*') && ?n > 0) ?k :text ?t; :n ?n FILTER(?n < 9) }",
        "SERVICE @E { ?k :text ?t FILTER(!pw:matches(?t, 'song')) }",
        "VALUES ?e { @E } SERVICE ?e { ?k :text ?t FILTER pw:matches(?t, 'nest') }",
        "VALUES ?k { :a :b :c } OPTIONAL { SERVICE @E { ?k :text ?t FILTER pw:matches(?t, 'nest') } } FILTER BOUND(?t)",
        "VALUES ?x { 1 } SERVICE @E { ?k :text ?t FILTER(pw:matches(?t, 'nest') && !BOUND(?x)) }"
      })
  void aFilterIsTestedHereAndOnlyStringsPassIt(String group) {
    assertThat(select(group)).isEqualTo(select("VALUES ?k { :a :b }")).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SERVICE SILENT @E { ?k :text ?t FILTER pw:matches(?t, 'nest') }",
        "SERVICE @E { ?k :text ?t BIND(pw:matches(?t, 'nest') AS ?found) }",
        "SERVICE @E { SELECT ?k { ?k :text ?t FILTER pw:matches(?t, 'nest') } }",
        "SERVICE @E { ?k :n ?n OPTIONAL { ?k :text ?t FILTER pw:matches(?t, 'nest') } }",
        "SERVICE @E { ?k :text ?t FILTER(pw:matches(?t, 'nest') && EXISTS { ?k :n 1 }) }"
      })
  void aCallThatOnlyTheEndpointCouldTestIsRefused(String group) {
    assertThatThrownBy(() -> select(group))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContainingAll("pw:matches", "Move it after");
  }
}
