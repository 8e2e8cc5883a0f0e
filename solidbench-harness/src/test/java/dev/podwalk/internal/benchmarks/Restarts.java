package dev.podwalk.internal.benchmarks;

import dev.podwalk.Estimator;
import dev.podwalk.Follow;
import dev.podwalk.Planner;
import dev.podwalk.PodwalkException;
import dev.podwalk.Report;
import dev.podwalk.RestartRule;
import dev.podwalk.Results;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.run.Output;
import dev.podwalk.internal.run.Strategies;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.syntax.QueryParser;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.DocumentCache;
import dev.podwalk.internal.web.http.Web;
import dev.podwalk.solid.internal.SolidConventions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.BindingSet;

/**
 * The restart experiment with its oracle. Takes a cache folder to answer from, guided and offline;
 * or {@code -} to traverse the pods on port 3000; or {@code memory} to fetch each of their
 * documents only once, which needs a heap of 8 GB; or {@code guided} to do that with guided
 * traversal. Query files follow. The property {@code timeout} is in seconds.
 */
public final class Restarts {
  private static final List<String> NAMES = List.of("baseline", "paper", "default", "oracle");
  private static final Duration TIMEOUT = Duration.ofSeconds(Long.getLong("timeout", 60));
  private static final double QUICK_MILLIS = 300;
  private static final double TARGET = 1.25;

  private record Result(double millis, long restarts, boolean finished) {
    String summary() {
      return String.format(Locale.ROOT, "%.1f", millis) + (restarts > 0 ? ", restarted" : "");
    }
  }

  private Restarts() {}

  public static void main(String[] arguments) throws IOException {
    boolean guided = arguments[1].equals("guided");
    boolean inMemory = guided || arguments[1].equals("memory");
    Path folder = inMemory || arguments[1].equals("-") ? null : Path.of(arguments[1]);
    var memory = new DocumentCache(inMemory ? Long.MAX_VALUE : 0, null);
    var oracle = new Hindsight();
    var random = new Random(1);
    List<List<Result>> all = new ArrayList<>();
    try (Engine usual = engine(folder, memory, Strategies.STANDARD);
        Engine wise = engine(folder, memory, oracle)) {
      List<Settings> settings = settings(folder != null, guided || folder != null);
      Timed.print(Stream.concat(Stream.of("query"), NAMES.stream()).toArray());
      for (String file : List.of(arguments).subList(2, arguments.length)) {
        ParsedQuery query = QueryParser.parse(Files.readString(Path.of(file)), null, Map.of(), 100);
        oracle.learn(wise, query, settings.get(NAMES.indexOf("default")));
        List<Result> results =
            inTurns(
                random,
                i -> run(NAMES.get(i).equals("oracle") ? wise : usual, query, settings.get(i)));
        all.add(results);
        Timed.print(
            Stream.concat(
                    Stream.of(Path.of(file).getFileName()), results.stream().map(Result::summary))
                .toArray());
      }
    }
    Timed.print(
        "of " + all.size(),
        "ms",
        "timeouts",
        "restarted",
        "over the oracle",
        "worst",
        "within " + TARGET);
    for (int i = 0; i < NAMES.size(); i++) {
      int which = i;
      double[] ratios =
          all.stream()
              .mapToDouble(row -> row.get(which).millis() / row.get(NAMES.size() - 1).millis())
              .toArray();
      Timed.print(
          NAMES.get(i),
          Timed.geometricMean(all.stream().mapToDouble(row -> row.get(which).millis()).toArray()),
          all.stream().filter(row -> !row.get(which).finished()).count(),
          all.stream().filter(row -> row.get(which).restarts() > 0).count(),
          Timed.geometricMean(ratios),
          Arrays.stream(ratios).max().orElseThrow(),
          Arrays.stream(ratios).filter(ratio -> ratio <= TARGET).count());
    }
  }

  /** The median of three rounds for a quick query, and else one round. */
  private static List<Result> inTurns(Random random, IntFunction<Result> run) {
    List<List<Result>> rounds = new ArrayList<>();
    do {
      // The first to run after another query is slowed by it, so each round has an order of its
      // own.
      List<Integer> order = new ArrayList<>(IntStream.range(0, NAMES.size()).boxed().toList());
      Collections.shuffle(order, random);
      var round = new Result[NAMES.size()];
      order.forEach(i -> round[i] = run.apply(i));
      rounds.add(List.of(round));
    } while (rounds.size() < 3
        && rounds.get(0).stream().allMatch(result -> result.millis() < QUICK_MILLIS));
    return IntStream.range(0, NAMES.size())
        .mapToObj(
            i ->
                rounds.stream()
                    .map(round -> round.get(i))
                    .sorted(Comparator.comparingDouble(Result::millis))
                    .toList()
                    .get(rounds.size() / 2))
        .toList();
  }

  private static Engine engine(Path folder, DocumentCache memory, Strategies strategies) {
    return new Engine(
        new Web(),
        folder == null ? memory : new DocumentCache(0, DiskCache.openExisting(folder)),
        SolidConventions::new,
        strategies);
  }

  private static List<Settings> settings(boolean offline, boolean guided) {
    var usual = new SettingsBuilder();
    usual.onlyOrigins = Set.of("http://localhost:3000");
    usual.offline = offline;
    usual.follow = guided ? Follow.GUIDED : Follow.MATCH;
    usual.timeout = TIMEOUT;
    usual.maxStale = Duration.ofDays(1);
    SettingsBuilder fixed = usual.copy();
    fixed.maxRestarts = 0;
    SettingsBuilder baseline = fixed.copy();
    baseline.planner = Planner.HEURISTIC;
    // The paper's baseline also joins as the data arrives.
    baseline.restartRule = RestartRule.PAPER;
    SettingsBuilder paper = usual.copy();
    paper.estimator = Estimator.PREDICATE;
    paper.restartRule = RestartRule.PAPER;
    return Stream.of(baseline, paper, usual, fixed).map(SettingsBuilder::build).toList();
  }

  private static Result run(Engine engine, ParsedQuery query, Settings settings) {
    long start = System.nanoTime();
    try (Results<BindingSet> rows = engine.start(query, settings, Output.rows())) {
      rows.forEach(row -> {});
      Report report = rows.report();
      return new Result(
          report.complete()
              ? (double) (System.nanoTime() - start) / 1e6
              : (double) TIMEOUT.toMillis(),
          report.restarts(),
          report.complete());
    } catch (PodwalkException outOfMemory) {
      return new Result((double) TIMEOUT.toMillis(), 0, false);
    }
  }
}
