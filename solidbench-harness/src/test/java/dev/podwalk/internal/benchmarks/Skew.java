package dev.podwalk.internal.benchmarks;

import static java.util.stream.Collectors.joining;

import dev.podwalk.Report;
import dev.podwalk.RestartRule;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.internal.serve.PodHandler;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Restarts on pods where the first plan is bad: it pairs everyone in a club before the rare prize.
 */
public final class Skew {
  private static final int PODS = 40;
  private static final int MEMBERS_PER_POD = 100;

  private Skew() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory(Path.of(arguments[0]), "skew");
    Files.writeString(
        folder.resolve("club.ttl"),
        IntStream.range(0, PODS)
            .mapToObj(pod -> "<#it> <urn:x:chapter> <" + pod + "#it> .\n")
            .collect(joining()));
    for (int pod = 0; pod < PODS; pod++) {
      Files.writeString(
          folder.resolve(pod + ".ttl"),
          IntStream.range(0, MEMBERS_PER_POD)
                  .mapToObj(
                      member ->
                          "<#it> <urn:x:member> <#m"
                              + member
                              + "> . <#m"
                              + member
                              + "> <urn:x:likes> <urn:x:singing> .\n")
                  .collect(joining())
              + (pod % 20 == 0 ? "<#m0> <urn:x:won> 1 ." : ""));
    }
    try (HttpServer server = PodHandler.serve(folder, 0);
        Podwalk engine = Podwalk.builder().onlyOrigin(server.url()).cacheSize(0).build()) {
      String text =
          TestWeb.PREFIXES
              + "SELECT ?member ?winner { <"
              + server.url()
              + "club#it> :chapter/:member ?member . ?member :likes ?hobby . ?winner :likes ?hobby ; :won ?prize }";
      List<String> names =
          List.of("`--restart off`", "default", "`--restart-rule paper`", "`--eddies 2`");
      List<List<Timed>> runs =
          Timed.interleaved(
              7,
              List.of(
                  engine.query(text).maxRestarts(0),
                  engine.query(text),
                  engine.query(text).restartRule(RestartRule.PAPER),
                  engine.query(text).eddies(2)));
      Timed.print("flags", "ms", "rows", "restarts", "speed-up");
      for (int i = 0; i < names.size(); i++) {
        Report report = runs.get(i).get(0).report();
        Timed.print(
            names.get(i),
            Timed.median(runs.get(i), Timed::total),
            report.rows(),
            report.restarts(),
            Timed.median(runs.get(0), Timed::total) / Timed.median(runs.get(i), Timed::total));
      }
    }
  }
}
