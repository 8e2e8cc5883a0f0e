package dev.podwalk.internal.cli;

import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Reads pods and containers whole into the cache on disk, so that guided queries know where to look.",
    footer = {
      "",
      "Run again, it resumes, revalidates, and forgets what is gone.",
      "Exit codes: 0 done, 1 failed, 2 bad usage, 3 cut short by a budget or the timeout.",
      "",
      "Examples:",
      "  podwalk crawl https://pod.example/profile/card#me --cache-dir ~/.cache/podwalk",
      "  podwalk crawl https://pod.example/profile/card#me --cache-dir ~/.cache/podwalk --pods --timeout 10m"
    })
final class CrawlCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(paramLabel = "SEED", arity = "1..*", description = "WebIDs, containers or documents.")
  List<String> seeds = new ArrayList<>();

  @Option(names = "--pods", description = "Also enter the pod of each WebID that is met.")
  boolean pods;

  @Option(
      names = "--stats",
      paramLabel = "FILE",
      description = "Write the crawl's figures there as JSON.")
  @Nullable Path stats;

  @Mixin EngineFlags flags = new EngineFlags();

  CrawlCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    StatsFile.checkFolder(stats);
    String[] urls = seeds.toArray(String[]::new);
    try (Podwalk engine = flags.builder(streams, false).build()) {
      return new Progress(streams, flags, stats)
          .crawl(pods ? engine.crawlPods(urls) : engine.crawl(urls));
    }
  }
}
