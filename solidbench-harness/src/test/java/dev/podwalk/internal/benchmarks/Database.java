package dev.podwalk.internal.benchmarks;

import dev.podwalk.internal.bench.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Times two warm endpoints that hold the same triples. Takes Podwalk's URL, the peer's, and folders
 * of queries. Podwalk's rows must be the peer's, and those of {@code NAME.srj} where a query has
 * one beside it. Exits with 1 if any are not.
 */
public final class Database {
  private static final int WARM_UPS = Integer.getInteger("podwalk.warmups", 3);
  private static final int REPEATS = Integer.getInteger("podwalk.repeats", 5);
  private static final String NAMES = System.getProperty("podwalk.queries", ".*");

  /** Below this many milliseconds, a ratio says more about HTTP than about the query. */
  private static final double NOTICEABLE = 20;

  /** One query's best times so far, and the first thing that was wrong with an answer. */
  private static final class Result {
    final Workload query;
    double ours = Double.POSITIVE_INFINITY;
    double peers = Double.POSITIVE_INFINITY;
    int rows;
    Optional<String> fault = Optional.empty();

    Result(Workload query) {
      this.query = query;
    }

    double ratio() {
      return ours / peers;
    }
  }

  private Database() {}

  public static void main(String[] arguments) throws IOException {
    boolean right = true;
    for (String name : Arrays.asList(arguments).subList(3, arguments.length)) {
      Path folder = Path.of(name);
      List<Result> results =
          Workload.read(List.of(folder), folder).stream()
              .filter(query -> query.name().matches(NAMES))
              .map(Result::new)
              .toList();
      // A round runs every query, so that no engine gains from having just run the same one.
      for (int round = -WARM_UPS; round < REPEATS; round++) {
        for (Result result : results) {
          run(arguments[1], arguments[2], result, round >= 0);
        }
      }
      if (!results.isEmpty()) {
        print(name, results);
      }
      right &= results.stream().allMatch(result -> result.fault.isEmpty());
    }
    System.exit(right ? 0 : 1);
  }

  private static void run(String podwalk, String peer, Result result, boolean counts) {
    try {
      Reply ours = Reply.of(podwalk, result.query);
      Reply peers = Reply.of(peer, result.query);
      result.rows = ours.rows().size();
      if (result.fault.isEmpty()) {
        result.fault = ours.fault(result.query).or(() -> difference(ours, peers));
      }
      if (counts) {
        result.ours = Math.min(result.ours, ours.millis());
        result.peers = Math.min(result.peers, peers.millis());
      }
    } catch (IOException e) {
      result.fault = Optional.of(e.toString());
    }
  }

  private static Optional<String> difference(Reply ours, Reply peers) {
    List<String> found = ours.values();
    List<String> expected = peers.values();
    if (found.equals(expected)) {
      return Optional.empty();
    }
    List<String> extra = new ArrayList<>(found);
    List<String> lacking = new ArrayList<>(expected);
    lacking.removeIf(extra::remove);
    return Optional.of(
        "%d rows that the peer lacks %s, and %d that only it has %s"
            .formatted(
                extra.size(),
                extra.stream().limit(1).toList(),
                lacking.size(),
                lacking.stream().limit(1).toList()));
  }

  private static void print(String folder, List<Result> results) {
    System.out.println("\n" + folder + "\n");
    Timed.print("query", "rows", "Podwalk, ms", "peer, ms", "ratio", "answer");
    for (Result each : results) {
      Timed.print(
          each.query.name(),
          each.rows,
          each.ours,
          each.peers,
          each.ratio(),
          each.fault.map(fault -> "WRONG: " + fault).orElse("right"));
    }
    Timed.print(
        "geometric mean",
        "",
        mean(results, each -> each.ours),
        mean(results, each -> each.peers),
        mean(results, Result::ratio),
        results.stream().filter(each -> each.fault.isEmpty()).count()
            + " of "
            + results.size()
            + " right");
    results.stream()
        .filter(each -> each.ours > NOTICEABLE)
        .max(Comparator.comparingDouble(Result::ratio))
        .ifPresent(
            worst ->
                Timed.print(
                    "worst over 20 ms",
                    "",
                    worst.ours,
                    worst.peers,
                    worst.ratio(),
                    worst.query.name()));
  }

  private static double mean(List<Result> results, ToDoubleFunction<Result> figure) {
    return Timed.geometricMean(results.stream().mapToDouble(figure).toArray());
  }
}
