package dev.podwalk.internal.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.bench.AnswerCheck;
import dev.podwalk.internal.bench.Benchmark;
import dev.podwalk.internal.bench.EngineContender;
import dev.podwalk.internal.bench.Workload;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.internal.serve.PodHandler;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SolidBench as its own generator leaves it: N-Quads with blank nodes, and five queries a file. */
class GeneratedFormTest {
  private static final String POD = "pods/00000000000000000933";
  private static final String VOCABULARY =
      "http://localhost:3000/www.ldbc.eu/ldbc_socialnet/1.0/vocabulary/";

  @TempDir private Path folder;

  private static void writeQuads(Path pods, Path out) throws IOException {
    try (Stream<Path> all = Files.walk(pods.resolve(POD))) {
      for (Path file : all.filter(each -> each.toString().endsWith(".nt")).toList()) {
        Path quads = out.resolve(pods.relativize(file).toString().replaceFirst("nt$", "nq"));
        Files.createDirectories(quads.getParent());
        Files.writeString(
            quads, Files.readString(file).replaceAll("<[^>#]*#(b\\d+_\\w+)>", "_:$1"));
      }
    }
  }

  @Test
  @NeedsShared
  void itIsServedConvertedAndAnsweredRightly() throws Exception {
    Path bench = Shared.unpacked("solidbench/solidbench.tar.xz");
    Path quads = folder.resolve("out-fragments/http/localhost_3000");
    writeQuads(bench.resolve("pods"), quads);
    ToTurtle.convert(quads, folder.resolve("turtle"));
    String query = Files.readString(bench.resolve("queries/interactive-discover-1-1.rq"));
    Path queries =
        Files.writeString(folder.resolve("interactive-discover-1.sparql"), query + "\n" + query);
    Workload first = Workload.read(List.of(queries), bench.resolve("answers")).get(0);
    String friends =
        "SELECT DISTINCT ?link { <http://localhost:3000/%s/profile/card#me> <%sknows> ?link . ?link <%shasPerson> [] }"
            .formatted(POD, VOCABULARY, VOCABULARY);

    for (Path form : List.of(quads, folder.resolve("turtle"))) {
      Podwalk engine = Podwalk.builder().onlyOrigin("http://localhost:3000").build();
      try (HttpServer unused = PodHandler.serve(form, 3000);
          var contender = new EngineContender("podwalk", "", engine)) {
        Benchmark.Outcome outcome =
            new Benchmark(
                    List.of(first),
                    List.of(contender),
                    0,
                    1,
                    Duration.ofSeconds(1),
                    new AnswerCheck(Set.of()),
                    line -> {})
                .run(folder.resolve("runs-" + form.getFileName()));

        assertThat(outcome.summary()).contains("1 of 1");
        assertThat(Outcome.of(engine.select(friends)).rows()).isNotEmpty().containsOnly("link=_");
      }
    }
  }
}
