package dev.podwalk.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.internal.serve.PodHandler;
import dev.podwalk.testing.Installed;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.Peer;
import dev.podwalk.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The queries of small reach; the benchmark runs the others. The data fixes the port. */
@NeedsShared
class SolidBenchIT {
  private static final int PORT = 3000;

  private Path bench;
  @TempDir private Path folder;

  private record Reference(String name, long reach, boolean guidedIsComplete) {}

  @BeforeEach
  void unpack() throws Exception {
    Installed.require("python3");
    bench = Shared.unpacked("solidbench/solidbench.tar.xz");
  }

  private static List<Reference> references() throws IOException {
    return Files.readAllLines(Shared.path("solidbench/reference.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(cells -> new Reference(cells[0], Long.parseLong(cells[2]), cells[4].equals("yes")))
        .toList();
  }

  /** Returns the requests that the query took. */
  private long run(Reference query, boolean checked, String follow) throws Exception {
    String file = bench.resolve("queries/" + query.name() + ".rq").toString();
    Cli cli =
        Cli.run(
            "query",
            "-f",
            file,
            "-t",
            "json",
            "--only-origin",
            "http://localhost:" + PORT,
            "--follow",
            follow);
    assertThat(cli.code()).as(query.name() + cli.err()).isZero();
    if (checked) {
      Process check =
          new ProcessBuilder(
                  "python3",
                  Shared.path("solidbench/check").toString(),
                  file,
                  bench.resolve("answers/" + query.name() + ".srj").toString(),
                  Files.writeString(folder.resolve("actual.srj"), cli.out()).toString())
              .redirectErrorStream(true)
              .start();
      String fault = new String(check.getInputStream().readAllBytes(), UTF_8);
      assertThat(check.waitFor()).as(query.name() + fault).isZero();
    }
    long requests = new ObjectMapper().readTree(cli.out()).at("/metadata/httpRequests").asLong();
    assertThat((double) requests)
        .as(query.name())
        .isLessThanOrEqualTo((double) query.reach() * 1.05 + 2);
    return requests;
  }

  @Test
  void matchOnOurServer() throws Exception {
    try (HttpServer unused = PodHandler.serve(bench.resolve("pods"), PORT)) {
      for (Reference query : references()) {
        if (query.reach() < 1_000) {
          run(query, true, "match");
        }
      }
    }
  }

  @Test
  void matchAndGuidedOnTheCommunitySolidServer() throws Exception {
    try (var unused =
        new Peer(PORT, "css-solidbench", bench.resolve("pods").toString(), "" + PORT)) {
      long guided = 0;
      for (Reference query : references()) {
        // Our own server gets every instance; this slow one gets two of each template.
        if (query.name().matches(".*-[12]")
            && (query.reach() < 1_000 || query.name().contains("discover-8"))) {
          assertThat(run(query, true, "match")).isLessThan(1_000);
        }
        if (!query.name().contains("complex")) {
          long requests = run(query, query.guidedIsComplete(), "guided");
          assertThat(requests)
              .as(query.name())
              .isLessThanOrEqualTo(
                  query.name().matches(".*short-[145]-.")
                      ? 3
                      : query.name().contains("short-6") ? 12 : 1_000);
          guided += requests;
        }
      }
      assertThat(guided).isLessThan(5_000);
    }
  }
}
