package dev.podwalk.internal.benchmarks;

import dev.podwalk.internal.bench.Workload;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Checks and times queries on one endpoint, and compares the times with those of an earlier run,
 * such as of the last release. Takes the endpoint's URL, queries, folders of answers, a file to
 * write the times to, and optionally the earlier file. Queries and answers are lists like a class
 * path, and the first answer that is found counts. Exits with 1 if an answer is wrong or missing.
 */
public final class Speedup {
  private static final int REPEATS = Integer.getInteger("podwalk.repeats", 2);
  private static final String NAMES = System.getProperty("podwalk.queries", ".*");

  /** A query that takes more milliseconds than this is run only once. */
  private static final double LONG = 2_000;

  private Speedup() {}

  public static void main(String[] arguments) throws IOException {
    Map<String, Double> earlier = arguments.length > 5 ? read(Path.of(arguments[5])) : Map.of();
    Map<String, Double> times = new TreeMap<>();
    List<Workload> queries = queries(paths(arguments[2]), paths(arguments[3]));
    int right = 0;
    Timed.print("query", "ms", "earlier, ms", "answer");
    for (Workload query : queries) {
      Optional<String> fault = run(arguments[1], query, times);
      right += fault.isEmpty() ? 1 : 0;
      Timed.print(
          query.name(),
          times.getOrDefault(query.name(), Double.NaN),
          earlier.getOrDefault(query.name(), Double.NaN),
          fault.map(text -> "WRONG: " + text).orElse("right"));
    }
    write(Path.of(arguments[4]), times);
    System.out.println("\n" + right + " of " + queries.size() + " right\n");
    printMeans(times, earlier);
    System.exit(right == queries.size() ? 0 : 1);
  }

  private static Optional<String> run(String endpoint, Workload query, Map<String, Double> times) {
    Optional<String> fault =
        query.answer() == null ? Optional.of("it has no reference answer") : Optional.empty();
    try {
      for (int run = 0; run < REPEATS && times.getOrDefault(query.name(), 0.0) < LONG; run++) {
        Reply reply = Reply.of(endpoint, query);
        times.merge(query.name(), reply.millis(), Math::min);
        fault = fault.isPresent() ? fault : reply.fault(query);
      }
      return fault;
    } catch (IOException e) {
      return Optional.of(e.toString());
    }
  }

  /** A group is the queries whose names differ only in their final numbers. */
  private static void printMeans(Map<String, Double> times, Map<String, Double> earlier) {
    Map<String, List<String>> groups = new TreeMap<>();
    for (String name : times.keySet()) {
      groups
          .computeIfAbsent(name.replaceFirst("(-\\d+)+$", ""), key -> new ArrayList<>())
          .add(name);
    }
    Timed.print("geometric mean of", "queries", "ms", "earlier, ms", "speed-up");
    groups.forEach(
        (group, names) -> {
          double now = mean(names, times);
          double before = mean(names, earlier);
          Timed.print(group, names.size(), now, before, before / now);
        });
  }

  private static double mean(List<String> names, Map<String, Double> times) {
    return Timed.geometricMean(
        names.stream().mapToDouble(name -> times.getOrDefault(name, Double.NaN)).toArray());
  }

  private static List<Workload> queries(List<Path> paths, List<Path> answers) throws IOException {
    List<Workload> queries = new ArrayList<>();
    for (Workload query : Workload.read(paths, null)) {
      if (query.name().matches(NAMES)) {
        Optional<Path> answer =
            answers.stream()
                .map(folder -> folder.resolve(query.name() + ".srj"))
                .filter(Files::exists)
                .findFirst();
        queries.add(new Workload(query.name(), query.text(), answer.orElse(null)));
      }
    }
    return queries;
  }

  private static List<Path> paths(String list) {
    return Arrays.stream(list.split(File.pathSeparator, -1)).map(Path::of).toList();
  }

  private static Map<String, Double> read(Path file) throws IOException {
    Map<String, Double> times = new HashMap<>();
    for (String line : Files.readAllLines(file)) {
      String[] cells = line.split("\t", -1);
      times.put(cells[0], Double.parseDouble(cells[1]));
    }
    return times;
  }

  private static void write(Path file, Map<String, Double> times) throws IOException {
    Files.write(
        file,
        times.entrySet().stream()
            .map(time -> String.format(Locale.ROOT, "%s\t%.1f", time.getKey(), time.getValue()))
            .toList());
  }
}
