package dev.podwalk.internal.bench;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.PodwalkException;
import dev.podwalk.internal.voidgen.AtomicFile;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;

/**
 * Runs each query under each contender. Contenders take turns on a query, in rotating order, so
 * that a drift in the machine's speed falls on all alike.
 *
 * @param diefTime the t of dief@t
 */
public record Benchmark(
    List<Workload> queries,
    List<Contender> contenders,
    int warmUps,
    int repeats,
    Duration diefTime,
    AnswerCheck check,
    Consumer<String> progress) {
  /** What a benchmark came to. */
  public record Outcome(String summary, long wrongAnswers, long errors) {}

  /**
   * Writes {@code runs.csv}, {@code report.html} and {@code duration.svg}, going on from the runs
   * that the folder has.
   */
  public Outcome run(Path folder) throws IOException, InterruptedException {
    queries.forEach(this::validate);
    Files.createDirectories(folder);
    var file = new RunsFile(folder.resolve("runs.csv"));
    List<Run> runs = file.open();
    checkSameSettings(runs, folder);
    checkSameQueries(runs, folder);
    if (!runs.isEmpty()) {
      progress.accept(
          "going on from the " + runs.size() + " runs in " + folder.resolve("runs.csv"));
    }
    addMissingRuns(runs, file);
    return report(runs, folder);
  }

  private void addMissingRuns(List<Run> runs, RunsFile file)
      throws IOException, InterruptedException {
    Set<List<Object>> done =
        runs.stream()
            .map(run -> List.<Object>of(run.configuration(), run.query(), run.repeat()))
            .collect(Collectors.toSet());
    // A query that times out would only do so again, and each time take longest of all.
    Set<List<String>> givenUp =
        runs.stream()
            .filter(run -> run.outcome().equals("timeout"))
            .map(run -> List.of(run.configuration(), run.query()))
            .collect(Collectors.toCollection(HashSet::new));
    List<Contender> order = new ArrayList<>(contenders);
    // Rounds below 1 warm up, which is needed only where the last timed round is still to come.
    for (int repeat = 1 - warmUps; repeat <= repeats; repeat++) {
      for (Workload query : queries) {
        Collections.rotate(order, 1);
        for (Contender contender : order) {
          boolean isDone =
              done.contains(
                  List.<Object>of(contender.name(), query.name(), repeat < 1 ? repeats : repeat));
          if (!isDone && !givenUp.contains(List.of(contender.name(), query.name()))) {
            Run run = measure(contender, query, Math.max(1, repeat));
            boolean timedOut =
                run.outcome().equals("timeout")
                    && givenUp.add(List.of(contender.name(), query.name()));
            if (repeat >= 1 || timedOut) {
              file.append(run);
              runs.add(run);
            }
            announce(run, repeat < 1 ? "warm-up" : "run " + repeat + "/" + repeats);
          }
        }
      }
    }
  }

  private void announce(Run run, String round) {
    progress.accept(
        String.format(
            Locale.ROOT,
            "%s  %s  %s: %s, %d rows, %.1f ms %s",
            round,
            run.query(),
            run.configuration(),
            run.outcome(),
            run.rows(),
            run.duration(),
            run.detail()));
  }

  private Outcome report(List<Run> runs, Path folder) throws IOException {
    var summary = new Summary(runs, contenders.stream().map(Contender::name).toList());
    AtomicFile.write(folder.resolve("report.html"), out -> out.write(HtmlReport.of(summary)));
    AtomicFile.write(folder.resolve("duration.svg"), out -> out.write(Charts.durations(summary)));
    return new Outcome(
        summary.text(),
        runs.stream().filter(run -> run.outcome().equals("wrong")).count(),
        runs.stream().filter(run -> run.outcome().equals("error")).count());
  }

  private void validate(Workload query) {
    try {
      contenders.forEach(contender -> contender.validate(query));
    } catch (InvalidQueryException e) {
      throw new InvalidQueryException("in the query " + query.name() + ": " + e.getMessage());
    }
  }

  private void checkSameQueries(List<Run> runs, Path folder) {
    Map<String, String> digests =
        queries.stream().collect(Collectors.toMap(Workload::name, RunDigests::ofText));
    for (Run run : runs) {
      String digest = digests.getOrDefault(run.query(), run.queryDigest());
      if (!run.queryDigest().isEmpty() && !run.queryDigest().equals(digest)) {
        throw new PodwalkException(
            folder
                + " holds runs of "
                + run.query()
                + " from before it was edited. Choose another --out");
      }
    }
    if (runs.stream().anyMatch(run -> run.queryDigest().isEmpty())) {
      progress.accept(
          "warning: runs of format 1 record neither their query's text nor their rows, and are taken on trust");
    }
  }

  private void checkSameSettings(List<Run> runs, Path folder) {
    for (Contender contender : contenders) {
      runs.stream()
          .filter(
              run ->
                  run.configuration().equals(contender.name())
                      && !run.definition().equals(contender.definition()))
          .findFirst()
          .ifPresent(
              run -> {
                throw new PodwalkException(
                    folder
                        + " holds runs of "
                        + contender.name()
                        + " with other settings ("
                        + run.definition()
                        + "). Choose another --out");
              });
    }
  }

  private Run measure(Contender contender, Workload query, int repeat)
      throws IOException, InterruptedException {
    contender.prepare(query);
    List<MemoryPoolMXBean> heap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .toList();
    heap.forEach(MemoryPoolMXBean::resetPeakUsage);
    List<Map<String, Value>> rows = new ArrayList<>();
    List<Double> times = new ArrayList<>();
    double cpuBefore = cpuSeconds();
    long start = System.nanoTime();
    Contender.Ending ending =
        contender.run(
            query,
            row -> {
              times.add((double) (System.nanoTime() - start) / 1e6);
              rows.add(row);
            });
    double duration = (double) (System.nanoTime() - start) / 1e6;
    double cpu = contender.isLocal() ? cpuSeconds() - cpuBefore : -1;
    double megabytes =
        contender.isLocal()
            ? (double) heap.stream().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum()
                / (1 << 20)
            : -1;
    boolean answered = ending.outcome().equals("ok") && contender.answers();
    Optional<String> fault = answered ? check.fault(query, rows) : Optional.empty();
    double last = times.isEmpty() ? -1 : times.get(times.size() - 1);
    return new Run(
        contender.name(),
        contender.definition(),
        query.name(),
        repeat,
        fault.isPresent() ? "wrong" : ending.outcome(),
        fault.orElse(ending.detail()),
        times.size(),
        duration,
        times.isEmpty() ? -1 : times.get(0),
        last,
        times.isEmpty() ? -1 : Run.diefficiency(times, last),
        Run.diefficiency(times, (double) diefTime.toMillis()),
        ending.requests(),
        ending.bytes(),
        ending.restarts(),
        cpu,
        megabytes,
        Run.thinned(times),
        RunDigests.ofText(query),
        answered ? RunDigests.ofAnswer(query, rows, check) : "",
        answered && query.answer() != null);
  }

  private static double cpuSeconds() {
    return ManagementFactory.getOperatingSystemMXBean()
            instanceof com.sun.management.OperatingSystemMXBean system
        ? (double) system.getProcessCpuTime() / 1e9
        : 0;
  }
}
