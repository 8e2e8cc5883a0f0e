package dev.podwalk.internal.cli;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.text.Terminal;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.Replica;
import dev.podwalk.internal.web.fetch.UserCache;
import dev.podwalk.solid.Logins;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

final class CacheCommand {
  private static final int MOST_SHOWN = 20;

  private final Streams streams;

  private @Nullable Path directory;
  private @Nullable String prefix;
  private boolean anonymous;
  private @Nullable String user;

  CacheCommand(Streams streams) {
    this.streams = streams;
  }

  CommandSyntax syntax() {
    var syntax = new CommandSyntax(null);
    syntax.description("Shows, exports or empties the cache on disk.");
    syntax.footer(
        """
        Examples:
          podwalk cache info
          podwalk cache export > backup.nq
          podwalk cache clear https://pod.example/private/
        """);
    syntax.option(
        "--cache-dir=DIR",
        Path.class,
        "The cache's folder. Default: " + CacheFolder.VARIABLE + ", else that of podwalk sync.",
        value -> directory = value);

    CommandSyntax clear = syntax.subcommand("clear", this::clear);
    clear.description("Removes all users' documents, or those whose URL has a prefix.");
    clear.optionalArgument(
        "URL-PREFIX",
        String.class,
        "Such as https://pod.example/private/.",
        value -> prefix = value);

    CommandSyntax export = syntax.subcommand("export", this::export);
    export.description("Writes your documents as N-Quads, a graph for each.");
    export.footer(
        """
        Exit codes: 0 done, 1 failed or damaged, 2 bad usage, 3 some documents have no stored copy.
        """);
    export.optionalArgument(
        "URL-PREFIX", String.class, "Only those whose URL begins so.", value -> prefix = value);
    export.flag(
        "--anonymous",
        "Those read without a login, although you are logged in.",
        on -> anonymous = on);
    export.option(
        "--user=WEBID",
        String.class,
        "Those read as this user, such as with client credentials.",
        value -> user = value);

    CommandSyntax info = syntax.subcommand("info", this::info);
    info.description("Shows the cache's size, its users, and what they have synced or crawled.");
    return syntax;
  }

  private int info() throws IOException {
    try (DiskCache cache = DiskCache.openExisting(folder(), streams::progress)) {
      DiskCache.Info info = cache.info();
      line("folder", folder().toAbsolutePath());
      line("format", info.format());
      line("size", String.format(Locale.ROOT, "%.1f MB", info.bytes() / 0x1p20));
      line("documents", info.documents());
      for (DiskCache.Identity user : info.identities()) {
        line(
            "user",
            Objects.requireNonNullElse(user.webId(), "anonymous")
                + ", "
                + Summaries.plural(user.documents(), "document"));
        UserCache userCache = cache.userCache(user.webId());
        Replica replica = Replica.read(userCache);
        lines(
            "  seed",
            replica.seeds().entrySet().stream()
                .map(seed -> seed.getKey() + (seed.getValue() ? ", with --pods" : "")));
        lines("  synced", replica.area().urls().stream().sorted());
        lines(
            "  as of",
            Replica.asOf(userCache).stream()
                .map(time -> time.truncatedTo(ChronoUnit.SECONDS).toString()));
        lines(
            "  crawled",
            info.crawls().stream()
                .filter(
                    crawl ->
                        Objects.equals(crawl.webId(), user.webId())
                            && !replica.area().covers(crawl.url()))
                .map(
                    crawl ->
                        crawl.url() + " at " + crawl.finished().truncatedTo(ChronoUnit.SECONDS)));
      }
    }
    return Main.DONE;
  }

  private int clear() throws IOException {
    String start = checked(prefix);
    try (DiskCache cache = DiskCache.openExisting(folder(), streams::progress)) {
      streams.print("removed " + Summaries.plural(cache.clear(start), "document") + "\n");
    }
    return Main.DONE;
  }

  private int export() throws IOException {
    String start = checked(prefix);
    if (anonymous && user != null) {
      throw new IllegalArgumentException("give only one of --anonymous and --user");
    }
    String webId = anonymous || user != null ? user : webIdOfSession();
    try (DiskCache cache = DiskCache.openExisting(folder(), streams::progress)) {
      return new CacheExport(streams, cache, webId).run(start);
    }
  }

  /** Null if nobody is logged in. This makes no request. */
  private @Nullable String webIdOfSession() {
    try (Logins logins = Podwalk.builder().logins()) {
      return SessionFile.existing(streams).map(file -> logins.open(file).webId()).orElse(null);
    }
  }

  private static String checked(@Nullable String prefix) {
    if (prefix != null && !Urls.isHttp(prefix)) {
      throw new IllegalArgumentException(
          "the prefix must begin with http:// or https://, unlike '" + prefix + "'");
    }
    return Objects.requireNonNullElse(prefix, "");
  }

  private void lines(String name, Stream<String> values) throws IOException {
    List<String> all = values.toList();
    for (String value : all.subList(0, Math.min(all.size(), MOST_SHOWN))) {
      line(name, value);
    }
    if (all.size() > MOST_SHOWN) {
      line("", "and " + (all.size() - MOST_SHOWN) + " more");
    }
  }

  private void line(String name, Object value) throws IOException {
    streams.print(Terminal.safe(String.format(Locale.ROOT, "%-11s%s", name, value)) + "\n");
  }

  private Path folder() {
    return CacheFolder.namedOrDefault(directory, streams);
  }
}
