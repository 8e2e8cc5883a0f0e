package dev.podwalk.internal.cli;

import dev.podwalk.internal.web.fetch.DiskCache;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where the cache on disk is, if no flag names it. */
final class CacheFolder {
  static final String VARIABLE = "PODWALK_CACHE_DIR";

  private CacheFolder() {}

  /** The folder of {@code --cache-dir}, else that of the variable. */
  static Optional<Path> named(@Nullable Path flag, Streams streams) {
    String variable = streams.environment().getOrDefault(VARIABLE, "");
    return Optional.ofNullable(flag != null || variable.isEmpty() ? flag : Path.of(variable));
  }

  /** For the commands that cannot do without a folder. */
  static Path namedOrDefault(@Nullable Path flag, Streams streams) {
    return named(flag, streams)
        .or(() -> byDefault(streams))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the cache's folder is missing. Give --cache-dir, or set HOME or " + VARIABLE));
  }

  /** The default folder, once the user has synced into it. */
  static Optional<Path> withReplica(Streams streams) {
    return byDefault(streams).filter(DiskCache::hasReplica);
  }

  private static Optional<Path> byDefault(Streams streams) {
    String belowHome =
        System.getProperty("os.name", "").startsWith("Mac") ? "Library/Caches" : ".cache";
    return streams
        .folder("XDG_CACHE_HOME")
        .or(() -> streams.folder("LOCALAPPDATA"))
        .or(() -> streams.folder("HOME").map(home -> home.resolve(belowHome)))
        .map(caches -> caches.resolve("podwalk"));
  }
}
