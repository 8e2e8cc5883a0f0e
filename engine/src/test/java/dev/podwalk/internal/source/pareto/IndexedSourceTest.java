package dev.podwalk.internal.source.pareto;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.Planner;
import dev.podwalk.PodwalkException;
import dev.podwalk.Tuning;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.source.index.IndexEntry;
import dev.podwalk.internal.source.index.IndexFormat;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IndexedSourceTest {
  private static final String QUERY = "SELECT * { ?post :tag ?tag . ?tag :name ?name }";

  @AutoClose private final TestEngine engine = new TestEngine();
  @AutoClose private final TestWeb web = new TestWeb();
  @TempDir private Path folder;

  /** Document {@code postsN} has N posts with tag N. The largest documents join with nothing. */
  private SettingsBuilder indexed(int tags) throws IOException {
    Map<String, String> documents = new LinkedHashMap<>();
    for (int tag = 1; tag <= tags; tag++) {
      documents.put("/posts" + tag, posts(tag, ":tag" + tag));
      documents.put("/tag" + tag, ":tag" + tag + " :name 'Tag' .");
    }
    documents.put("/untagged", posts(100, ":nameless"));
    return indexed(documents);
  }

  private SettingsBuilder indexed(Map<String, String> documents) throws IOException {
    var index = new StringBuilder(IndexFormat.header());
    for (Map.Entry<String, String> document : documents.entrySet()) {
      String url = web.put(document.getKey(), document.getValue()).url(document.getKey());
      index.append(
          IndexFormat.entry(
              IndexEntry.of(
                  url,
                  List.copyOf(
                      Rio.parse(
                          new StringReader(TestWeb.PREFIXES + document.getValue()),
                          url,
                          RDFFormat.TURTLE)))));
    }
    SettingsBuilder settings = TestEngine.from(web.url("/"));
    settings.seeds = List.of();
    settings.planner = Planner.PARETO;
    settings.sourceIndex =
        Files.writeString(
            folder.resolve("index.ttl"), index + IndexFormat.footer(documents.size()));
    return settings;
  }

  private static String posts(int count, String tag) {
    return IntStream.range(0, count)
        .mapToObj(post -> "<#" + post + "> :tag " + tag + " .\n")
        .collect(joining());
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 30})
  void aBudgetGoesToTheDocumentsThatJoinByExactSearchAndByApproximation(int tags)
      throws IOException {
    SettingsBuilder settings = indexed(tags);
    settings.maxDocuments = 4;
    Outcome outcome = engine.select(QUERY, settings);
    assertThat(outcome.rows()).hasSize(tags + tags - 1);
    assertThat(web.requests()).hasSize(4);
    assertThat(outcome.report().complete()).isFalse();
  }

  @Test
  void withoutABudgetTheAnswerIsWholeAndUselessDocumentsAreLeft() throws IOException {
    Outcome outcome = engine.select(QUERY, indexed(10));
    assertThat(outcome.rows()).hasSize(55);
    assertThat(outcome.report().complete()).isTrue();
    assertThat(web.requests()).doesNotContain("/untagged");
  }

  /** The most used tag has no name, and yet takes one of the two places. */
  @ParameterizedTest
  @ValueSource(strings = {"", "BIND(1 AS ?one)", "OPTIONAL { ?tag :colour ?colour }"})
  void aSubSelectAlsoSeesDocumentsThatJoinWithNothing(String between) throws IOException {
    String query =
        "SELECT ?tag { { SELECT ?tag (COUNT(*) AS ?posts) { ?post :tag ?tag }"
            + " GROUP BY ?tag ORDER BY DESC(?posts) LIMIT 2 } "
            + between
            + " ?tag :name ?name }";
    assertThat(engine.select(query, indexed(4)).rows()).containsExactly("tag=:tag4");
  }

  @Test
  void aLimitTakesTheCheapestPlanThatPromisesEnough() throws IOException {
    assertThat(engine.select(QUERY + " LIMIT 10", indexed(10)).rows()).hasSize(10);
    assertThat(web.requests()).containsExactlyInAnyOrder("/posts10", "/tag10");
  }

  @ParameterizedTest
  @CsvSource({"1, 0, (DP), 2.0", "0, 0, (DPS), 2.0", "0.8, 0.1, (DP), 3.4"})
  void explainNamesTheVariantAndChargesItsCosts(
      double benefit, double rowCost, String variant, String cost) throws IOException {
    SettingsBuilder settings = indexed(4);
    settings.tunings = Map.of(Tuning.B, benefit, Tuning.H, rowCost);

    assertThat(engine.explain(QUERY + " LIMIT 4", settings).replaceAll(" +", " "))
        .contains(variant, "* 2 " + cost + " 4.0", " 1 ?post", " 1 ?tag");
  }

  /** The three rows need both documents for both patterns: two first scans, and two second. */
  @ParameterizedTest
  @CsvSource({"1, 2.0", "0.5, 3.0", "0, 4.0"})
  void aSecondScanOfADocumentCostsWhatSharingDoesNotSave(double benefit, String cost)
      throws IOException {
    SettingsBuilder settings =
        indexed(
            Map.of(
                "/one",
                "<#1> :tag :a . :b :name 'B' .",
                "/two",
                "<#2> :tag :b ; :tag :a . :a :name 'A' ."));
    settings.tunings = Map.of(Tuning.B, benefit);

    assertThat(engine.explain(QUERY, settings).replaceAll(" +", " "))
        .contains("* 2 " + cost + " 3.0");
    assertThat(engine.select(QUERY, settings).rows()).hasSize(3);
  }

  @Test
  void documentsThatWereReadAsSeedsDoNotEndTheSearchForMore() throws IOException {
    SettingsBuilder settings = indexed(10);
    web.put("/posts10", "").put("/posts9", "");
    settings.seeds = Stream.of("/posts9", "/tag9").map(web::url).toList();
    assertThat(engine.select(QUERY + " LIMIT 10", settings).rows()).hasSize(10);
  }

  @Test
  void aStaleIndexCostsRequestsButGivesNoWrongRow() throws IOException {
    SettingsBuilder settings = indexed(10);
    web.put("/posts10", "");
    assertThat(engine.select(QUERY + " LIMIT 10", settings).rows())
        .hasSize(10)
        .noneMatch(row -> row.contains("posts10"));
  }

  @ParameterizedTest
  @CsvSource({
    "formatVersion 1, formatVersion 2, format version 2",
    "i:index :documents 9 ., '', breaks off",
    "i:index i:formatVersion 1 ., '', format version"
  })
  void anIndexThatCannotBeTrustedIsRefused(String text, String replacement, String message)
      throws IOException {
    SettingsBuilder settings = indexed(4);
    Files.writeString(
        settings.sourceIndex, Files.readString(settings.sourceIndex).replace(text, replacement));
    assertThatThrownBy(() -> engine.select(QUERY, settings))
        .isInstanceOf(PodwalkException.class)
        .hasMessageContaining(message);
  }
}
