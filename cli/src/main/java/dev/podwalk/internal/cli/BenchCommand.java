package dev.podwalk.internal.cli;

import dev.podwalk.internal.base.url.SeedLines;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.bench.AnswerCheck;
import dev.podwalk.internal.bench.BareFetchContender;
import dev.podwalk.internal.bench.Benchmark;
import dev.podwalk.internal.bench.Contender;
import dev.podwalk.internal.bench.EndpointContender;
import dev.podwalk.internal.bench.EngineContender;
import dev.podwalk.internal.bench.PaperPreset;
import dev.podwalk.internal.bench.Workload;
import dev.podwalk.internal.sample.SampleNetwork;
import dev.podwalk.internal.sample.SamplePods;
import dev.podwalk.internal.text.Terminal;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

final class BenchCommand implements Command {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(60);

  private final Streams streams;

  private List<String> givenOptions = List.of();

  final List<Path> paths = new ArrayList<>();
  private @Nullable Path answers;
  final List<String> ignoredColumns = new ArrayList<>();
  final List<String> seeds = new ArrayList<>();
  final Map<String, String> configurations = new LinkedHashMap<>();
  final Map<String, String> matrix = new LinkedHashMap<>();
  private @Nullable String preset;
  private String only = ".*";
  final List<String> endpoints = new ArrayList<>();
  private boolean bareFetch;
  private int warmUps = 1;
  private int repeats = 3;
  private Duration diefTime = Duration.ofSeconds(1);
  private Path out = Path.of("podwalk-bench");
  private final EngineFlags flags = new EngineFlags();

  @Override
  public void declare(CommandSyntax syntax) {
    syntax.description(
        "Times queries under several configurations, with cold caches, and writes a CSV and a report.",
        "The query flags below apply to every configuration. Run it again to go on after an interruption.");
    syntax.footer(
        """
        Examples:
          podwalk bench
          podwalk bench queries --answers answers --matrix follow=match,guided --matrix latency=0ms,50ms
          podwalk bench queries --endpoint other=http://localhost:3001/sparql --config 'ours=--follow guided'
        """);
    syntax.arguments(
        "QUERIES",
        Path.class,
        "Files or folders of .rq and .sparql files; else queries over the sample pods.",
        paths::add);
    syntax.option(
        "--answers=DIR",
        Path.class,
        "Check each query against NAME.srj in this folder.",
        value -> answers = value);
    syntax.repeatable(
        "--ignore-column=NAME",
        "Leave a variable out of that check. Repeatable.",
        ignoredColumns::add);
    syntax.repeatable(
        "--seed=URL", "A document that every query starts from. Repeatable.", seeds::add);
    syntax.pairs(
        "--config=NAME=FLAGS",
        String.class,
        String.class,
        "A configuration to run in this process. Repeatable.",
        configurations::put);
    syntax.pairs(
        "--matrix=FLAG=A,B",
        String.class,
        String.class,
        "Run every configuration with each of these values. Repeatable.",
        matrix::put);
    syntax.option(
        "--preset=NAME",
        String.class,
        "paper: table 2 of the restart paper.",
        value -> preset = value);
    syntax.option(
        "--only=REGEX",
        String.class,
        "Only the configurations whose whole name matches.",
        value -> only = value);
    syntax.repeatable(
        "--endpoint=[NAME=]URL", "A SPARQL endpoint to run against. Repeatable.", endpoints::add);
    syntax.flag(
        "--bare-fetch",
        "Also time a plain loop that fetches and parses the same documents.",
        on -> bareFetch = on);
    syntax.option("--warmup=N", Integer.class, "Untimed rounds (1).", value -> warmUps = value);
    syntax.option("--repeats=N", Integer.class, "Timed rounds (3).", value -> repeats = value);
    syntax.option(
        "--dief-time=TIME", Duration.class, "The t of dief@t (1s).", value -> diefTime = value);
    syntax.option(
        "-o, --out=DIR",
        Path.class,
        "Where runs.csv and report.html go (podwalk-bench).",
        value -> out = value);
    flags.declare(syntax);
    givenOptions = syntax.givenOptions;
  }

  BenchCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (warmUps < 0 || repeats < 1) {
      throw new IllegalArgumentException("--warmup must be at least 0, and --repeats at least 1");
    } else if (answers != null && !Files.isDirectory(answers)) {
      throw new IllegalArgumentException("--answers " + answers + " is not a folder");
    }
    List<Contender> contenders = new ArrayList<>();
    try (SampleNetwork samples =
        paths.isEmpty() ? new SampleNetwork(SamplePods.USUAL_COUNT) : null) {
      List<Workload> queries =
          samples == null
              ? Workload.read(paths, answers)
              : samples.queries().entrySet().stream()
                  .map(query -> new Workload(query.getKey(), query.getValue(), null, samples.url()))
                  .toList();
      if (answers != null) {
        streams.say(
            queries.stream().filter(query -> query.answer() != null).count()
                + " of "
                + queries.size()
                + " queries have an answer to check");
      }
      addContenders(contenders, samples);
      Benchmark.Outcome outcome =
          new Benchmark(
                  queries,
                  contenders,
                  warmUps,
                  repeats,
                  diefTime,
                  new AnswerCheck(Set.copyOf(ignoredColumns)),
                  streams::say)
              .run(out);
      streams.print(Terminal.safeLines(outcome.summary()));
      streams.say(
          "The report is "
              + out.resolve("report.html")
              + (outcome.wrongAnswers() == 0
                  ? ""
                  : "; " + outcome.wrongAnswers() + " runs gave a wrong answer")
              + (outcome.errors() == 0 ? "" : "; " + outcome.errors() + " runs failed"));
      return outcome.wrongAnswers() + outcome.errors() == 0 ? Main.DONE : Main.FAILED;
    } finally {
      contenders.forEach(Contender::close);
    }
  }

  private void addContenders(List<Contender> contenders, @Nullable SampleNetwork samples)
      throws IOException {
    for (String endpoint : endpoints) {
      String url = Urls.isHttp(endpoint) ? endpoint : endpoint.substring(endpoint.indexOf('=') + 1);
      if (!Urls.isHttp(url)) {
        throw new IllegalArgumentException("--endpoint takes an http or https URL, not " + url);
      }
      contenders.add(
          new EndpointContender(
              url.equals(endpoint) ? url : endpoint.substring(0, endpoint.indexOf('=')),
              Urls.toUri(url),
              Objects.requireNonNullElse(flags.timeout, USUAL_TIMEOUT)));
    }
    for (Map.Entry<String, String> configuration : inProcess(samples != null).entrySet()) {
      List<String> words =
          Stream.concat(
                  commonFlags().stream(),
                  Arrays.stream(configuration.getValue().split("\\s+", -1))
                      .filter(word -> !word.isEmpty()))
              .toList();
      contenders.add(
          new EngineContender(
              configuration.getKey(), String.join(" ", words), engine(words, samples)));
    }
    if (bareFetch) {
      contenders.add(new BareFetchContender(engine(commonFlags(), samples)));
    }
    if (contenders.isEmpty()) {
      throw new IllegalArgumentException("no configuration matches --only " + only);
    }
  }

  /** The flags of each configuration that runs in this process, by its name. */
  private Map<String, String> inProcess(boolean onSamples) {
    Map<String, String> all = new LinkedHashMap<>(configurations);
    if ("paper".equals(preset)) {
      all.putAll(PaperPreset.configurations());
    } else if (preset != null) {
      throw new IllegalArgumentException("the only preset is 'paper', not '" + preset + "'");
    }
    if (all.isEmpty() && !matrix.isEmpty()) {
      all.put("", "");
    } else if (all.isEmpty() && endpoints.isEmpty()) {
      if (onSamples && flags.follow == null) {
        all.put("match", "--follow match");
        all.put("guided", "--follow guided");
      } else {
        all.put("podwalk", "");
      }
    }
    for (Map.Entry<String, String> axis : matrix.entrySet()) {
      all = crossed(all, axis.getKey().replaceFirst("^-+", ""), axis.getValue());
    }
    all.keySet().removeIf(name -> !name.matches(only));
    return all;
  }

  /** Each configuration once for each of a flag's comma-separated values. */
  private static Map<String, String> crossed(Map<String, String> all, String flag, String values) {
    Map<String, String> crossed = new LinkedHashMap<>();
    all.forEach(
        (name, words) -> {
          for (String value : values.split(",", -1)) {
            crossed.put(
                (name + " " + flag + "=" + value).strip(), words + " --" + flag + " " + value);
          }
        });
    return crossed;
  }

  /** The query flags that were given to this command, so that a configuration can add to them. */
  private List<String> commonFlags() {
    CommandSyntax ofEngine = new EngineFlags().syntax();
    return givenOptions.stream()
        .filter(word -> ofEngine.findOption(word.split("=", 2)[0]) != null)
        .toList();
  }

  private Podwalk engine(List<String> words, @Nullable SampleNetwork samples) throws IOException {
    var own = new EngineFlags();
    own.timeout = USUAL_TIMEOUT;
    try {
      Picocli.parse(own.syntax(), words);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "in the configuration '" + String.join(" ", words) + "': " + e.getMessage(), e);
    }
    own.folderFallback = EngineFlags.FolderFallback.NONE;
    own.login.sessionIsOptIn = true;
    Podwalk.Builder builder = own.builder(streams, own.maxStale != null);
    SeedLines.in(seeds).forEach(builder::seed);
    return (samples == null ? builder : builder.onlyOrigin(samples.url())).build();
  }
}
