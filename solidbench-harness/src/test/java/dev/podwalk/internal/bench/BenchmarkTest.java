package dev.podwalk.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.Follow;
import dev.podwalk.InvalidQueryException;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.Shared;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchmarkTest {
  private static final String ONE =
      "{\"head\":{\"vars\":[\"n\"]},\"results\":{\"bindings\":[{\"n\":{\"type\":\"literal\",\"value\":\"one\"}}]}}";

  @TempDir private Path folder;
  private final List<String> progress = new ArrayList<>();

  private Benchmark.Outcome run(String name, String definition, int repeats) throws Exception {
    Files.writeString(
        folder.resolve("q.sparql"),
        "PREFIX a: <urn:a>\n\nSELECT ('one' AS ?n) {\n\n}\n\nLIMIT 1\n\nSELECT ('two' AS ?n) {}\n");
    Files.writeString(folder.resolve("q-1.srj"), ONE);
    Files.writeString(folder.resolve("q-2.srj"), ONE);
    progress.clear();
    try (var contender = new EngineContender(name, definition, Podwalk.builder().build())) {
      return new Benchmark(
              Workload.read(List.of(folder), folder),
              List.of(contender),
              0,
              repeats,
              Duration.ofSeconds(1),
              new AnswerCheck(Set.of()),
              progress::add)
          .run(folder.resolve("out"));
    }
  }

  @Test
  void bracesInStringsAndCommentsPartNoQueries() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("three.sparql"),
            "# Of the form {}\n\nASK { ?s <urn:a#b> \"\\\"{\" }\n\nASK { ?s ?p '''}\n\n''' }\n\nASK {} # {\n");
    assertThat(Workload.read(List.of(file), null))
        .extracting(Workload::text)
        .hasSize(3)
        .allMatch(text -> text.contains("ASK {"));
  }

  @Test
  void answersAreCheckedAndNamesStayText() throws Exception {
    assertThat(run("=<b>", "", 1).wrongAnswers()).isEqualTo(1);
    assertThat(Files.readString(folder.resolve("out/runs.csv")))
        .contains("\n'=<b>,,q-1,1,ok,", ",q-2,1,wrong,");
    assertThat(Files.readString(folder.resolve("out/report.html")))
        .contains("=&lt;b&gt;", "<svg")
        .doesNotContain("<b>", "src=");
  }

  @Test
  void anInterruptedBenchmarkGoesOnWhereItStopped() throws Exception {
    run("=a", "--flag", 2);
    Path runs = folder.resolve("out/runs.csv");
    String whole = Files.readString(runs);
    Files.writeString(runs, whole.substring(0, whole.length() - 20));
    run("=a", "--flag", 2);
    assertThat(progress).hasSize(2).last().asString().startsWith("run 2/2  q-2");
    assertThat(Files.readAllLines(runs)).hasSize(5);
    assertThatThrownBy(() -> run("=a", "--other", 2)).hasMessageContaining("other settings");
  }

  @Test
  void diefficiencyIsTheAreaUnderTheRowCount() {
    List<Double> times = List.of(1_000.0, 2_000.0, 4_000.0);
    assertThat(Run.diefficiency(times, 4_000)).isEqualTo(1.5 + 2 * 2.5);
    assertThat(Run.diefficiency(times, 3_000)).isEqualTo(1.5 + 2);
    assertThat(Run.diefficiency(times, 500)).isZero();
  }

  @Test
  void thePresetHasEveryRowOfTableTwo() {
    assertThat(PaperPreset.configurations())
        .hasSize(54)
        .containsKeys("baseline-100ms-limited", "restart-10000ms-predicate-once");
  }

  private Benchmark.Outcome compare(Path out, String text, Contender... contenders)
      throws Exception {
    try {
      return new Benchmark(
              List.of(new Workload("left", text, null)),
              List.of(contenders),
              0,
              3,
              Duration.ofSeconds(1),
              new AnswerCheck(Set.of()),
              progress::add)
          .run(out);
    } finally {
      Stream.of(contenders).forEach(Contender::close);
    }
  }

  private static Contender engine(String name, Podwalk.Builder builder) {
    return new EngineContender(name, "", builder.build());
  }

  @Test
  void withoutAnswersNothingIsCalledRightAndOtherRowsWinNothing() throws Exception {
    try (var web = new TestWeb().put("/a", "<#it> :p <b#it> .").put("/b", "<#it> :q 1 .")) {
      String summary =
          compare(
                  folder,
                  "SELECT ?n { <" + web.url("/a#it") + "> <urn:x:p>/<urn:x:q> ?n }",
                  engine("match", Podwalk.builder().onlyOrigin(web.url("/"))),
                  engine("none", Podwalk.builder().onlyOrigin(web.url("/")).follow(Follow.NONE)))
              .summary();

      assertThat(summary)
          .containsPattern("match +1 / 1 +unchecked +1 +\\S+ +2 +1 ")
          .containsPattern("none +1 / 1 +unchecked +0 +\\S+ +1 +- ")
          .contains("none differs from match in the rows of left");
      assertThat(folder.resolve("report.html"))
          .content()
          .contains("<td>2<td>1<td>1 / 1<td>unchecked", "(0, differs)");
    }
  }

  @Test
  void equalCountsDoNotPassForEqualBags() throws Exception {
    assertThat(
            compare(
                    folder,
                    "SELECT (p:it AS ?n) {}",
                    engine("a", Podwalk.builder().prefix("p", "urn:a:")),
                    engine("b", Podwalk.builder().prefix("p", "urn:b:")))
                .summary())
        .contains("b differs from a");
  }

  @Test
  void anEditedQueryIsNotResumedAndABadOneIsNotRun() throws Exception {
    compare(folder, "ASK {}", engine("a", Podwalk.builder()));

    assertThatThrownBy(
            () -> compare(folder, "ASK { FILTER(false) }", engine("a", Podwalk.builder())))
        .hasMessageContaining("left from before it was edited");
    assertThatThrownBy(() -> compare(folder, "ASK {", engine("a", Podwalk.builder())))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining("in the query left: line 1");
  }

  @Test
  @NeedsShared
  void theRunsOfTheFirstReleaseOpenWholeAndGoOn() throws Exception {
    List<String> old = Files.readAllLines(Shared.path("released/0.1.0/bench/runs.csv"));
    Files.write(folder.resolve("runs.csv"), old);

    compare(folder, "ASK {}", engine("new", Podwalk.builder()));

    List<String> now = Files.readAllLines(folder.resolve("runs.csv"));
    assertThat(now).hasSize(old.size() + 3);
    IntStream.range(0, old.size())
        .forEach(line -> assertThat(now.get(line)).startsWith(old.get(line) + ","));
    assertThat(new RunsFile(folder.resolve("runs.csv")).open().get(0).duration()).isEqualTo(26.274);
  }
}
