package dev.podwalk.internal.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that changes resources, and so keeps the cache on disk up to date. */
abstract class WritingPodCommand extends PodCommand {
  @Option(
      names = "--cache-dir",
      paramLabel = "DIR",
      description =
          "The cache to keep up to date. Default: "
              + CacheFolder.VARIABLE
              + ", else the replica of podwalk sync.")
  @Nullable Path cache;

  WritingPodCommand(Streams streams) {
    super(streams);
  }

  @Override
  final @Nullable Path cacheDirectory() {
    return CacheFolder.named(cache, streams)
        .or(() -> CacheFolder.withReplica(streams))
        .orElse(null);
  }
}
