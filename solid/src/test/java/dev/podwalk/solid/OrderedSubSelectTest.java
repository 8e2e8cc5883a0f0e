package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.testing.EditablePod;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestWeb;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Demand passes through a sub-select with ORDER BY and LIMIT only for its rows. */
class OrderedSubSelectTest {
  private static final int ITEMS = 30;
  private static final String LISTED = "</index> :part ?d . ?d :at ?at";

  private final EditablePod pod = new EditablePod();
  private final Podwalk engine =
      Podwalk.builder().follow(Follow.GUIDED).onlyOrigin(pod.url("")).build();

  @BeforeEach
  void fillPod() {
    var index = new StringBuilder();
    for (int i = 0; i < ITEMS; i++) {
      index.append(
          "<> :part </d/%1$d#it> . </d/%1$d#it> :at %1$d ; :by </a/%2$d#me> .".formatted(i, i / 2));
      pod.put("/d/" + i, "<#it> :title 't%d' .".formatted(i));
      pod.put("/a/" + i, "<#me> :name 'a%d' .".formatted(i));
    }
    pod.put("/index", index.toString());
  }

  @AfterEach
  void close() {
    engine.close();
    pod.close();
  }

  private String based(String query) {
    return "BASE <" + pod.url("/") + "> " + query;
  }

  private List<String> answer(String query) {
    try (var rows = engine.select(TestWeb.PREFIXES + based(query))) {
      return rows.stream().map(Outcome::text).sorted().toList();
    }
  }

  private void assertAsJena(String query) {
    assertThat(answer(query))
        .isNotEmpty()
        .isEqualTo(Jena.quickBag(based(query), Jena.dataset(pod.all())));
  }

  private long requests(String folder) {
    return pod.web.requests().stream().filter(path -> path.contains(folder)).count();
  }

  private static String titles(String modifiers) {
    return "SELECT ?t { { SELECT ?d { GRAPH </index> { %s } } %s } ?d :title ?t }"
        .formatted(LISTED, modifiers);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ORDER BY DESC(?at) LIMIT 3",
        "ORDER BY ?at OFFSET 10 LIMIT 3",
        "ORDER BY ?at OFFSET 27"
      })
  void onlyTheDocumentsOfThePageAreRead(String modifiers) {
    assertAsJena(titles(modifiers));
    assertThat(requests("/d/")).isEqualTo(3);
  }

  @Test
  void aPageOverTheDocumentsThemselvesNarrowsTheNextStep() {
    assertAsJena(
        "SELECT ?t ?n { { SELECT ?d ?a { %s ; :by ?a } ORDER BY DESC(?at) LIMIT 4 } ?d :title ?t . ?a :name ?n }"
            .formatted(LISTED));
    assertThat(requests("/a/")).isEqualTo(2);
  }

  @Test
  void aPageOfGroupsNarrowsTheNextStep() {
    assertAsJena(
        "SELECT ?n ?sum { { SELECT ?a (SUM(?at) AS ?sum) { %s ; :by ?a } GROUP BY ?a ORDER BY DESC(?sum) LIMIT 2 } ?a :name ?n }"
            .formatted(LISTED));
    assertThat(requests("/a/")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 12})
  void rowsThatLaterDocumentsPutOnThePageAreDemandedToo(int changes) {
    // The author of the newest item tells of a newer one, by another author.
    for (int i = 0; i < changes; i++) {
      pod.put(
          "/a/" + (14 + i),
          "</index> :part <#new> . <#new> :at %d ; :by </a/%d#me> .".formatted(100 + i, 15 + i));
    }
    assertAsJena(
        "SELECT ?n { { SELECT ?a { %s ; :by ?a } ORDER BY DESC(?at) LIMIT 1 } ?a :name ?n }"
            .formatted(LISTED));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ORDER BY (?at > 0) LIMIT 3",
        "ORDER BY (?at > 0) OFFSET 5 LIMIT 3",
        "ORDER BY RAND() LIMIT 3"
      })
  void whicheverRowsAreChosenHaveTheirDocuments(String modifiers) {
    assertThat(answer(titles(modifiers))).hasSize(3);
  }

  @Test
  void aPageWithinAPageLosesNoRow() {
    assertAsJena(
        """
        SELECT ?n { { SELECT ?a {
          { SELECT ?d ?a { GRAPH </index> { %s ; :by ?a } } ORDER BY ?at LIMIT 6 } ?d :title ?t
        } ORDER BY DESC(?t) LIMIT 2 } ?a :name ?n }"""
            .formatted(LISTED));
    assertThat(requests("/d/")).isEqualTo(6);
    assertThat(requests("/a/")).isEqualTo(1);
  }
}
