package dev.podwalk.internal.cli;

import dev.podwalk.internal.base.url.SeedLines;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Sync;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

final class SyncCommand implements Command {
  private final Streams streams;

  private final List<String> seeds = new ArrayList<>();
  private boolean pods;
  private boolean full;
  private boolean watch;
  private @Nullable Path stats;
  private final LiveFlags live = new LiveFlags();
  private final EngineFlags flags = new EngineFlags();

  SyncCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description("Keeps a replica of pods, which query, watch, update and explain then use.");
    syntax.footer(
        """
        Run again, it resumes, and asks only for listings and for what they show to have changed.
        Exit codes: 0 done, 1 failed, 2 bad usage, 3 cut short by a budget or the timeout.

        Examples:
          podwalk sync
          podwalk sync --watch --poll 1m
          podwalk sync https://pod.example/profile/card#me --pods --timeout 10m
        """);
    syntax.arguments(
        "SEED",
        String.class,
        "WebIDs, containers or documents; else those of earlier syncs, or your own pod.",
        seeds::add);
    syntax.flag("--pods", "Also enter the pod of each WebID that is met.", on -> pods = on);
    syntax.flag(
        "--full",
        "Ask about every document, since listings do not show withdrawn access.",
        on -> full = on);
    syntax.flag(
        "--watch",
        "Keep it fresh until Ctrl-C, so that queries need no request.",
        on -> watch = on);
    syntax.option(
        "--stats=FILE",
        Path.class,
        "Write the sync's figures there as JSON.",
        value -> stats = value);
    live.declare(syntax);
    flags.declare(syntax);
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
