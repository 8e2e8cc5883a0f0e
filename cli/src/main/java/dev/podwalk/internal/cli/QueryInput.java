package dev.podwalk.internal.cli;

import dev.podwalk.internal.base.url.SeedLines;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.parse.Text;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The query and its seeds, as the commands take them. */
final class QueryInput {
  final List<String> arguments = new ArrayList<>();
  @Nullable String text;
  @Nullable Path file;
  @Nullable String base;
  @Nullable Path stats;

  /** The arguments that are not the query. Filled by {@link #text}. */
  final List<String> seeds = new ArrayList<>();

  void declare(CommandSyntax syntax) {
    syntax.arguments(
        "SEED",
        String.class,
        "URLs to start from, or, except for update, files or folders; else the query's IRIs. Without -q or -f, the first or last is the query.",
        arguments::add);
    syntax.option("-q, --query=TEXT", String.class, "The query.", value -> text = value);
    syntax.option(
        "-f, --file=FILE",
        Path.class,
        "A file with the query; - for standard input.",
        value -> file = value);
    syntax.option(
        "-b, --base=IRI",
        String.class,
        "What relative IRIs in the query are resolved against.",
        value -> base = value);
    syntax.option(
        "--stats=FILE",
        Path.class,
        "Write the query's figures there as JSON.",
        value -> stats = value);
  }

  Query prepare(Podwalk engine, Streams streams, int maxLength) throws IOException {
    Query query = engine.query(text(streams, maxLength));
    seeds.forEach(seed -> addSeed(query, seed));
    EngineFlags.given(base, query::base);
    StatsFile.checkFolder(stats);
    return query;
  }

  /** Returns the query or update, and adds the other arguments to {@link #seeds}. */
  String text(Streams streams, int maxLength) throws IOException {
    seeds.addAll(arguments);
    if (file == null) {
      refuseQueryFileWithoutFlag();
    }
    String sparql;
    if (text != null && file != null) {
      throw new IllegalArgumentException("give the query with -q or with -f, not both");
    } else if (file != null) {
      sparql = read(file, streams, maxLength);
    } else if (text != null) {
      sparql = text;
    } else if (seeds.size() > 1
        && readsAsQuery(seeds.get(0))
        && !readsAsQuery(seeds.get(seeds.size() - 1))) {
      sparql = seeds.remove(0);
    } else if (seeds.isEmpty() || listsUrls(seeds.get(seeds.size() - 1))) {
      throw new IllegalArgumentException("the query is missing. Give it with -q TEXT or -f FILE");
    } else {
      sparql = seeds.remove(seeds.size() - 1);
    }
    if (file == null && !UsageMistakes.isQuery(sparql) && new File(sparql).exists()) {
      throw new IllegalArgumentException(
          "the query is missing, since "
              + sparql
              + " is a file or folder. Give the query with -q TEXT or -f FILE");
    }
    // A file's name may itself begin or end with white space.
    if (!seeds.stream().allMatch(seed -> new File(seed).exists())) {
      List<String> listed = SeedLines.in(seeds);
      seeds.clear();
      seeds.addAll(listed);
    }
    return sparql;
  }

  private static boolean listsUrls(String argument) {
    return SeedLines.trim(argument).matches("(?i)(https?://\\S*\\s*)*");
  }

  private static boolean readsAsQuery(String argument) {
    return (UsageMistakes.isQuery(argument) || argument.strip().contains(" "))
        && !listsUrls(argument)
        && !new File(argument).exists();
  }

  private void refuseQueryFileWithoutFlag() {
    Optional<String> queryFile =
        Stream.concat(Stream.ofNullable(text), arguments.stream())
            .filter(UsageMistakes::isQueryFile)
            .filter(name -> !UsageMistakes.isQuery(name))
            .findFirst();
    if (queryFile.isPresent()) {
      throw UsageMistakes.fileWithoutFlag(queryFile.get());
    }
  }

  private static void addSeed(Query query, String seed) {
    if (seed.regionMatches(true, 0, "file:", 0, 5)) {
      query.localSeed(pathOf(seed));
    } else if (Urls.isHttp(seed)) {
      query.seed(seed);
    } else if (!seed.isEmpty() && new File(seed).exists()) {
      query.localSeed(Path.of(seed));
    } else {
      throw new IllegalArgumentException(
          "a seed must be an http or https URL, or a file or folder that exists, not " + seed);
    }
  }

  private static Path pathOf(String url) {
    String path = Urls.document(url).replaceFirst("(?i)^file:(?://(?:localhost)?(?=/))?", "");
    if (!path.startsWith("/") || path.startsWith("//")) {
      throw new IllegalArgumentException(
          "a file: URL takes a full path on this machine, as in file:///data/card.ttl, not " + url);
    }
    return Path.of(Urls.toUri("file://" + path).getPath());
  }

  /**
   * Reads no more than a query may be, in the widest encoding, so that a huge file is refused
   * quickly.
   */
  private static String read(Path file, Streams streams, int maxLength) throws IOException {
    boolean piped = file.toString().equals("-");
    if (!Files.exists(file) && UsageMistakes.isQuery(file.toString())) {
      throw new IllegalArgumentException("-f takes a file. Give the text of a query with -q");
    } else if (!piped && Files.isDirectory(file)) {
      throw new IllegalArgumentException("the query file " + file + " is a folder");
    } else if (!piped && !Files.isReadable(file)) {
      throw new IllegalArgumentException(
          "the query file " + file + (Files.exists(file) ? " cannot be read" : " does not exist"));
    }
    try (InputStream in = piped ? streams.in() : Files.newInputStream(file)) {
      return Text.decode(
          in.readNBytes((int) Math.min(Integer.MAX_VALUE - 8, 4L * maxLength + 8)),
          null,
          warning -> streams.warn(file + " " + warning));
    }
  }
}
