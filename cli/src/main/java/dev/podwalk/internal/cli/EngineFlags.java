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

  @Nullable Follow follow;
  @Nullable Priority priority;
  boolean sameAs;
  boolean innerGraphs;
  @Nullable Duration timeout;
  @Nullable Long maxDocuments;
  @Nullable Integer maxDepth;
  boolean strict;
  boolean lenient;
  final List<String> onlyOrigins = new ArrayList<>();
  boolean allowPrivate;
  final LoginFlags login = new LoginFlags();
  boolean noCache;
  @Nullable Duration maxStale;
  @Nullable Path cacheDirectory;
  @Nullable Long cacheLimit;
  boolean offline;
  FolderFallback folderFallback = FolderFallback.VARIABLE;

  final NetworkFlags network = new NetworkFlags();
  final PlanningFlags planning = new PlanningFlags();
  final LimitFlags limits = new LimitFlags();

  /** The flags of a command that uses the user's replica without being asked to. */
  static EngineFlags usingReplica() {
    var flags = new EngineFlags();
    flags.folderFallback = FolderFallback.REPLICA;
    return flags;
  }

  /** These flags alone, without a command. */
  CommandSyntax syntax() {
    var syntax = new CommandSyntax(null);
    declare(syntax);
    return syntax;
  }

  void declare(CommandSyntax syntax) {
    syntax.option(
        "--follow=MODE",
        Follow.class,
        "match (default), guided, all or none.",
        value -> follow = value);
    syntax.option(
        "--priority=ORDER", Priority.class, "demand (default) or fifo.", value -> priority = value);
    syntax.flag("--same-as", "Also follow owl:sameAs.", on -> sameAs = on);
    syntax.flag(
        "--inner-graphs",
        "Let GRAPH see a document's own named graphs: <#name> and blank nodes.",
        on -> innerGraphs = on);
    syntax.option(
        "--timeout=TIME",
        Duration.class,
        "Stop fetching after this long, such as 60s.",
        value -> timeout = value);
    syntax.option(
        "--max-documents=N",
        Long.class,
        "Stop fetching after so many documents.",
        value -> maxDocuments = value);
    syntax.option(
        "--max-depth=N",
        Integer.class,
        "Follow at most so many links from a seed.",
        value -> maxDepth = value);
    syntax.flag("--strict", "A document that cannot be read is an error.", on -> strict = on);
    syntax.flag("--lenient", "The opposite of --strict, and the default.", on -> lenient = on);
    syntax.repeatable(
        "--only-origin=URL", "Fetch from nowhere else. Repeatable.", onlyOrigins::add);
    syntax.flag(
        "--allow-private",
        "Let public documents lead to private addresses.",
        on -> allowPrivate = on);
    login.declare(syntax);
    syntax.flag(
        "--no-cache",
        "Leave out the replica, and share no documents between queries.",
        on -> noCache = on);
    syntax.option(
        "--max-stale=TIME",
        Duration.class,
        "Use cached documents for this long without asking, such as 5m.",
        value -> maxStale = value);
    syntax.option(
        "--cache-dir=DIR",
        Path.class,
        "Keep documents there between runs. Default: "
            + CacheFolder.VARIABLE
            + ", else the replica of podwalk sync.",
        value -> cacheDirectory = value);
    syntax.size(
        "--cache-limit=SIZE",
        "The most that the cache directory may hold. Default: 4g.",
        bytes -> cacheLimit = bytes);
    syntax.flag("--offline", "Make no request, and answer from the cache.", on -> offline = on);
    network.declare(syntax);
    planning.declare(syntax);
    limits.declare(syntax);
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
