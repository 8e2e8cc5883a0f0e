package dev.podwalk.internal.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A command that changes resources, and so keeps the cache on disk up to date. */
abstract class WritingPodCommand extends PodCommand {
  private @Nullable Path cache;

  WritingPodCommand(Streams streams) {
    super(streams);
  }

  @Override
  public void declare(CommandSyntax syntax) {
    super.declare(syntax);
    syntax.option(
        "--cache-dir=DIR",
        Path.class,
        "The cache to keep up to date. Default: "
            + CacheFolder.VARIABLE
            + ", else the replica of podwalk sync.",
        value -> cache = value);
  }

  @Override
  final @Nullable Path cacheDirectory() {
    return CacheFolder.named(cache, streams)
        .or(() -> CacheFolder.withReplica(streams))
        .orElse(null);
  }
}
