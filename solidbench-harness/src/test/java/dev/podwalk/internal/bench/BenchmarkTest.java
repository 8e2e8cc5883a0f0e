package dev.podwalk.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.solid.Podwalk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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
}
