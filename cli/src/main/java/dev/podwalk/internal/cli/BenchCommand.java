package dev.podwalk.internal.cli;

import static java.util.Objects.requireNonNull;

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
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Times queries under several configurations, with cold caches, and writes a CSV and a report.",
      "The query flags below apply to every configuration. Run it again to go on after an interruption."
    },
    footer = {
      "",
      "Examples:",
      "  podwalk bench",
      "  podwalk bench queries --answers answers --matrix follow=match,guided --matrix latency=0ms,50ms",
      "  podwalk bench queries --endpoint other=http://localhost:3001/sparql --config 'ours=--follow guided'"
    })
final class BenchCommand implements Callable<Integer> {
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(60);

  private final Streams streams;

  @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "QUERIES",
      description = "Files or folders of .rq and .sparql files; else queries over the sample pods.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--answers",
      paramLabel = "DIR",
      description = "Check each query against NAME.srj in this folder.")
  @Nullable Path answers;

  @Option(
      names = "--ignore-column",
      paramLabel = "NAME",
      description = "Leave a variable out of that check. Repeatable.")
  List<String> ignoredColumns = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "URL",
      description = "A document that every query starts from. Repeatable.")
  List<String> seeds = new ArrayList<>();

  @Option(
      names = "--config",
      paramLabel = "NAME=FLAGS",
      description = "A configuration to run in this process. Repeatable.")
  Map<String, String> configurations = new LinkedHashMap<>();

  @Option(
      names = "--matrix",
      paramLabel = "FLAG=A,B",
      description = "Run every configuration with each of these values. Repeatable.")
  Map<String, String> matrix = new LinkedHashMap<>();

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description = "paper: table 2 of the restart paper.")
  @Nullable String preset;

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Only the configurations whose whole name matches.")
  String only = ".*";

  @Option(
      names = "--endpoint",
      paramLabel = "[NAME=]URL",
      description = "A SPARQL endpoint to run against. Repeatable.")
  List<String> endpoints = new ArrayList<>();

  @Option(
      names = "--bare-fetch",
      description = "Also time a plain loop that fetches and parses the same documents.")
  boolean bareFetch;

  @Option(names = "--warmup", paramLabel = "N", description = "Untimed rounds (1).")
  int warmUps = 1;

  @Option(names = "--repeats", paramLabel = "N", description = "Timed rounds (3).")
  int repeats = 3;

  @Option(
      names = "--dief-time",
      paramLabel = "TIME",
      converter = Converters.ToDuration.class,
      description = "The t of dief@t (1s).")
  Duration diefTime = Duration.ofSeconds(1);

  @Option(
      names = {"-o", "--out"},
      paramLabel = "DIR",
      description = "Where runs.csv and report.html go (podwalk-bench).")
  Path out = Path.of("podwalk-bench");

  @Mixin EngineFlags flags = new EngineFlags();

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
    CommandLine.Model.CommandSpec command = requireNonNull(spec);
    return command.commandLine().getParseResult().matchedOptionsSet().stream()
        .filter(requireNonNull(command.mixins().get("flags")).options()::contains)
        .flatMap(this::asWords)
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private Stream<String> asWords(CommandLine.Model.OptionSpec option) {
    String name = option.longestName();
    if (name.equals("--rate-limit")) {
      // Its own consumer takes its value, so picocli has no record of that.
      return Stream.of(name, flags.network.rateLimit);
    }
    return option.arity().max() == 0
        ? Stream.of(name)
        : option.originalStringValues().stream().map(value -> name + "=" + value);
  }

  private Podwalk engine(List<String> words, @Nullable SampleNetwork samples) throws IOException {
    var own = new EngineFlags();
    own.timeout = USUAL_TIMEOUT;
    try {
      Main.configured(new CommandLine(own)).parseArgs(words.toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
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
