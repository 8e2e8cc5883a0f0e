package dev.podwalk.internal.cli;

import dev.podwalk.Follow;
import dev.podwalk.Priority;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that runs queries. Those not given leave the library's defaults. */
final class EngineFlags {
  /** Which folder a command takes if {@code --cache-dir} is not given. */
  enum FolderFallback {
    /** For bench, whose caches should be cold, and demo, whose pods are not worth keeping. */
    NONE,
    VARIABLE,
    /** The variable's, else the user's cache folder if that holds a replica. */
    REPLICA
  }

  @Option(
      names = "--follow",
      paramLabel = "MODE",
      description = "match (default), guided, all or none.")
  @Nullable Follow follow;

  @Option(names = "--priority", paramLabel = "ORDER", description = "demand (default) or fifo.")
  @Nullable Priority priority;

  @Option(names = "--same-as", description = "Also follow owl:sameAs.")
  boolean sameAs;

  @Option(
      names = "--inner-graphs",
      description = "Let GRAPH see a document's own named graphs: <#name> and blank nodes.")
  boolean innerGraphs;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      converter = Converters.ToDuration.class,
      description = "Stop fetching after this long, such as 60s.")
  @Nullable Duration timeout;

  @Option(
      names = "--max-documents",
      paramLabel = "N",
      description = "Stop fetching after so many documents.")
  @Nullable Long maxDocuments;

  @Option(
      names = "--max-depth",
      paramLabel = "N",
      description = "Follow at most so many links from a seed.")
  @Nullable Integer maxDepth;

  @Option(names = "--strict", description = "A document that cannot be read is an error.")
  boolean strict;

  @Option(names = "--lenient", description = "The opposite of --strict, and the default.")
  boolean lenient;

  @Option(
      names = "--only-origin",
      paramLabel = "URL",
      description = "Fetch from nowhere else. Repeatable.")
  List<String> onlyOrigins = new ArrayList<>();

  @Option(
      names = "--allow-private",
      description = "Let public documents lead to private addresses.")
  boolean allowPrivate;

  @Mixin LoginFlags login = new LoginFlags();

  @Option(
      names = "--no-cache",
      description = "Leave out the replica, and share no documents between queries.")
  boolean noCache;

  @Option(
      names = "--max-stale",
      paramLabel = "TIME",
      converter = Converters.ToDuration.class,
      description = "Use cached documents for this long without asking, such as 5m.")
  @Nullable Duration maxStale;

  @Option(
      names = "--cache-dir",
      paramLabel = "DIR",
      description =
          "Keep documents there between runs. Default: "
              + CacheFolder.VARIABLE
              + ", else the replica of podwalk sync.")
  @Nullable Path cacheDirectory;

  @Option(
      names = "--cache-limit",
      paramLabel = "SIZE",
      converter = Converters.ToBytes.class,
      description = "The most that the cache directory may hold. Default: 4g.")
  @Nullable Long cacheLimit;

  @Option(names = "--offline", description = "Make no request, and answer from the cache.")
  boolean offline;

  FolderFallback folderFallback = FolderFallback.VARIABLE;

  @Mixin NetworkFlags network = new NetworkFlags();
  @Mixin PlanningFlags planning = new PlanningFlags();
  @Mixin LimitFlags limits = new LimitFlags();

  /** The flags of a command that uses the user's replica without being asked to. */
  static EngineFlags usingReplica() {
    var flags = new EngineFlags();
    flags.folderFallback = FolderFallback.REPLICA;
    return flags;
  }

  /** {@code cached} is whether the command runs several queries that could share documents. */
  Podwalk.Builder builder(Streams streams, boolean cached) throws IOException {
    if (strict && lenient) {
      throw new IllegalArgumentException("--strict and --lenient contradict each other");
    }
    Podwalk.Builder builder =
        Podwalk.builder()
            .followSameAs(sameAs)
            .innerGraphs(innerGraphs)
            .strict(strict)
            .allowPrivateAddresses(allowPrivate);
    given(follow, builder::follow);
    given(priority, builder::priority);
    given(timeout, builder::timeout);
    given(maxDocuments, builder::maxDocuments);
    given(maxDepth, builder::maxDepth);
    given(maxStale, builder::maxStale);
    onlyOrigins.forEach(builder::onlyOrigin);

    if (noCache || !cached) {
      builder.cacheSize(0);
    }
    Path folder = cacheDirectory(streams);
    if (offline && folder == null) {
      throw new IllegalArgumentException(
          "--offline needs a cache. "
              + (noCache
                  ? "Leave out --no-cache"
                  : "Give --cache-dir, or set "
                      + CacheFolder.VARIABLE
                      + (folderFallback == FolderFallback.REPLICA
                          ? ", or run podwalk sync first"
                          : "")));
    }
    given(folder, builder::cacheDirectory);
    given(cacheLimit, builder::cacheLimit);
    builder.cacheProgress(streams::progress);
    builder.offline(offline);
    network.applyTo(builder, streams.environment());
    planning.applyTo(builder);
    limits.applyTo(builder);
    login.applyTo(builder, streams);
    return builder;
  }

  /** The folder that the command uses, if any. */
  @Nullable Path cacheDirectory(Streams streams) {
    if (noCache && cacheDirectory != null) {
      throw new IllegalArgumentException("--no-cache and --cache-dir contradict each other");
    }
    return switch (noCache ? FolderFallback.NONE : folderFallback) {
      case NONE -> cacheDirectory;
      case VARIABLE -> CacheFolder.named(cacheDirectory, streams).orElse(null);
      case REPLICA ->
          CacheFolder.named(cacheDirectory, streams)
              .or(() -> CacheFolder.withReplica(streams))
              .orElse(null);
    };
  }

  static <T> void given(@Nullable T value, Consumer<T> setter) {
    if (value != null) {
      setter.accept(value);
    }
  }
}
