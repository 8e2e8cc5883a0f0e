package dev.podwalk.internal.bench;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The runs of a benchmark, reduced to a median for each query and configuration. */
final class Summary {
  final List<String> configurations;
  final List<String> queries;

  /** As in the restart paper, figures are compared only on the queries that all finished. */
  final List<String> common;

  private final Map<List<String>, List<Run>> runs;

  /** The first configuration is the one that the others are compared with. */
  Summary(List<Run> all, List<String> order) {
    this.runs =
        all.stream()
            .collect(Collectors.groupingBy(run -> List.of(run.configuration(), run.query())));
    List<String> present = all.stream().map(Run::configuration).distinct().toList();
    this.configurations =
        Stream.concat(order.stream().filter(present::contains), present.stream())
            .distinct()
            .toList();
    this.queries = all.stream().map(Run::query).distinct().toList();
    this.common =
        queries.stream()
            .filter(
                query ->
                    configurations.stream()
                        .allMatch(configuration -> finished(configuration, query)))
            .toList();
  }

  List<Run> runs(String configuration, String query) {
    return runs.getOrDefault(List.of(configuration, query), List.of());
  }

  boolean finished(String configuration, String query) {
    return !runs(configuration, query).isEmpty()
        && runs(configuration, query).stream().allMatch(Run::finished);
  }

  String finishedCount(String configuration) {
    return queries.stream().filter(query -> finished(configuration, query)).count()
        + " / "
        + queries.size();
  }

  /** Negative if no run has the figure. */
  double median(String configuration, String query, ToDoubleFunction<Run> figure) {
    double[] values =
        runs(configuration, query).stream()
            .mapToDouble(figure)
            .filter(value -> value >= 0)
            .sorted()
            .toArray();
    return values.length == 0
        ? -1
        : (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }

  DoubleStream medians(String configuration, List<String> among, ToDoubleFunction<Run> figure) {
    return among.stream()
        .mapToDouble(query -> median(configuration, query, figure))
        .filter(value -> value >= 0);
  }

  /** For each query that both finished, the first configuration's time over this one's. */
  DoubleStream speedUps(String configuration) {
    String first = configurations.get(0);
    return queries.stream()
        .filter(query -> finished(first, query) && finished(configuration, query))
        .mapToDouble(
            query ->
                median(first, query, Run::duration) / median(configuration, query, Run::duration));
  }

  static double geometricMean(DoubleStream values) {
    return Math.exp(values.map(Math::log).average().orElse(Double.NaN));
  }

  String text() {
    String layout =
        "%-"
            + Math.max(13, configurations.stream().mapToInt(String::length).max().orElse(0))
            + "s  %9s  %12s  %9s  %9s  %9s%n";
    var text =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                layout,
                "configuration",
                "finished",
                "geomean (ms)",
                "requests",
                "speed-up",
                "least"));
    for (String configuration : configurations) {
      text.append(
          String.format(
              Locale.ROOT,
              layout,
              configuration,
              finishedCount(configuration),
              figure(geometricMean(medians(configuration, common, Run::duration))),
              figure(medians(configuration, common, Run::requests).reduce(Double::sum).orElse(-1)),
              figure(geometricMean(speedUps(configuration))),
              figure(speedUps(configuration).min().orElse(-1))));
    }
    return text.toString();
  }

  /** Three significant digits or a whole number; a dash for what is not known. */
  static String figure(double value) {
    return !(value >= 0)
        ? "-"
        : String.format(
            Locale.ROOT,
            value >= 100 || value == Math.rint(value)
                ? "%.0f"
                : value >= 10 ? "%.1f" : value >= 0.1 ? "%.2f" : "%.3f",
            value);
  }
}
