package dev.podwalk.internal.cli;

import dev.podwalk.internal.base.url.SeedLines;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Sync;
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
    description = "Keeps a replica of pods, which query, watch, update and explain then use.",
    footer = {
      "",
      "Run again, it resumes, and asks only for listings and for what they show to have changed.",
      "Exit codes: 0 done, 1 failed, 2 bad usage, 3 cut short by a budget or the timeout.",
      "",
      "Examples:",
      "  podwalk sync",
      "  podwalk sync --watch --poll 1m",
      "  podwalk sync https://pod.example/profile/card#me --pods --timeout 10m"
    })
final class SyncCommand implements Callable<Integer> {
  private final Streams streams;

  @Parameters(
      paramLabel = "SEED",
      description =
          "WebIDs, containers or documents; else those of earlier syncs, or your own pod.")
  List<String> seeds = new ArrayList<>();

  @Option(names = "--pods", description = "Also enter the pod of each WebID that is met.")
  boolean pods;

  @Option(
      names = "--full",
      description = "Ask about every document, since listings do not show withdrawn access.")
  boolean full;

  @Option(
      names = "--watch",
      description = "Keep it fresh until Ctrl-C, so that queries need no request.")
  boolean watch;

  @Option(
      names = "--stats",
      paramLabel = "FILE",
      description = "Write the sync's figures there as JSON.")
  @Nullable Path stats;

  @Mixin LiveFlags live = new LiveFlags();
  @Mixin EngineFlags flags = new EngineFlags();

  SyncCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    StatsFile.checkFolder(stats);
    if (flags.noCache) {
      throw new IllegalArgumentException("sync writes to the cache. Leave out --no-cache");
    } else if (!watch && (live.poll != null || live.maxSockets != null)) {
      throw new IllegalArgumentException(
          "--poll and --max-sockets are for a sync that goes on. Add --watch");
    }
    flags.cacheDirectory = CacheFolder.namedOrDefault(flags.cacheDirectory, streams);
    try (Podwalk engine = live.applyTo(flags.builder(streams, false)).build()) {
      Sync sync = engine.prepareSync().pods(pods).full(full);
      SeedLines.in(seeds).forEach(sync::seed);
      return watch
          ? new SyncWatchView(streams, flags.login, stats).run(engine, sync.watch())
          : new Progress(streams, flags, stats).sync(sync.run());
    }
  }
}
