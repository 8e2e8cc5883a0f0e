package dev.podwalk.internal.cli;

import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

final class CrawlCommand implements Command {
  private final Streams streams;

  private final List<String> seeds = new ArrayList<>();
  private boolean pods;
  private @Nullable Path stats;
  private final EngineFlags flags = new EngineFlags();

  CrawlCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description(
        "Reads pods and containers whole into the cache on disk, so that guided queries know where to look.");
    syntax.footer(
        """
        Run again, it resumes, revalidates, and forgets what is gone.
        Exit codes: 0 done, 1 failed, 2 bad usage, 3 cut short by a budget or the timeout.

        Examples:
          podwalk crawl https://pod.example/profile/card#me --cache-dir ~/.cache/podwalk
          podwalk crawl https://pod.example/profile/card#me --cache-dir ~/.cache/podwalk --pods --timeout 10m
        """);
    syntax.oneOrMoreArguments("SEED", String.class, "WebIDs, containers or documents.", seeds::add);
    syntax.flag("--pods", "Also enter the pod of each WebID that is met.", on -> pods = on);
    syntax.option(
        "--stats=FILE",
        Path.class,
        "Write the crawl's figures there as JSON.",
        value -> stats = value);
    flags.declare(syntax);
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
