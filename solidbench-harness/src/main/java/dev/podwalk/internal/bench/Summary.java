package dev.podwalk.internal.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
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

  /** The sum over the queries that all finished; negative if the figure is not known. */
  double total(String configuration, ToDoubleFunction<Run> figure) {
    return medians(configuration, common, figure).reduce(Double::sum).orElse(-1);
  }

  /** How many queries were found right, of those that were held to a reference answer. */
  String rightCount(String configuration) {
    List<String> checked =
        queries.stream()
            .filter(
                query ->
                    runs(configuration, query).stream()
                        .anyMatch(run -> run.checked() || run.outcome().equals("wrong")))
            .toList();
    return checked.isEmpty()
        ? "unchecked"
        : checked.stream().filter(query -> finished(configuration, query)).count()
            + " of "
            + checked.size();
  }

  /** The first configuration that gave a query's rows, with which the others are compared. */
  private Optional<String> firstToAnswer(String query) {
    return configurations.stream()
        .filter(
            configuration ->
                !configuration.equals(BareFetchContender.NAME) && finished(configuration, query))
        .findFirst();
  }

  /**
   * Whether a configuration finished a query with another bag than the first one, or with several.
   */
  boolean differs(String configuration, String query) {
    if (configuration.equals(BareFetchContender.NAME) || !finished(configuration, query)) {
      return false;
    }
    List<Run> both =
        Stream.of(configuration, firstToAnswer(query).orElseThrow())
            .flatMap(each -> runs(each, query).stream())
            .toList();
    // Two answers can both be right where the reference leaves a choice.
    return !both.stream().allMatch(Run::checked)
        && (both.stream().map(Run::rows).distinct().count() > 1
            || both.stream()
                    .map(Run::answerDigest)
                    .filter(digest -> !digest.isEmpty())
                    .distinct()
                    .count()
                > 1);
  }

  /** A sentence for each configuration whose rows are not those of the others. */
  List<String> differences() {
    List<String> sentences = new ArrayList<>();
    for (String configuration : configurations) {
      List<String> differing =
          queries.stream().filter(query -> differs(configuration, query)).toList();
      if (!differing.isEmpty()) {
        String other = firstToAnswer(differing.get(0)).orElseThrow();
        sentences.add(
            configuration
                + (other.equals(configuration)
                    ? " differs from run to run"
                    : " differs from " + other)
                + " in the rows of "
                + String.join(", ", differing.subList(0, Math.min(5, differing.size())))
                + (differing.size() > 5 ? " and " + (differing.size() - 5) + " more" : "")
                + ". Its speed-up leaves those out.");
      }
    }
    return sentences;
  }

  /**
   * For each query that both finished with the same rows, the first configuration's time over this
   * one's.
   */
  DoubleStream speedUps(String configuration) {
    return speedUps(configuration, queries);
  }

  /** The half of the queries for which any configuration makes the fewest requests. */
  private List<String> smallerHalf() {
    ToDoubleFunction<String> requests =
        query ->
            configurations.stream()
                .mapToDouble(configuration -> median(configuration, query, Run::requests))
                .max()
                .orElse(0);
    return queries.stream()
        .sorted(Comparator.comparingDouble(requests))
        .limit((queries.size() + 1) / 2)
        .toList();
  }

  private DoubleStream speedUps(String configuration, List<String> among) {
    String first = configurations.get(0);
    return among.stream()
        .filter(query -> finished(first, query) && finished(configuration, query))
        .filter(query -> !differs(configuration, query))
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
            + "s  %9s  %10s  %7s  %12s  %8s  %8s  %6s  %12s%n";
    var text =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                layout,
                "configuration",
                "finished",
                "right",
                "rows",
                "geomean (ms)",
                "requests",
                "speed-up",
                "least",
                "smaller half"));
    for (String configuration : configurations) {
      text.append(
          String.format(
              Locale.ROOT,
              layout,
              configuration,
              finishedCount(configuration),
              rightCount(configuration),
              figure(total(configuration, Run::rows)),
              figure(geometricMean(medians(configuration, common, Run::duration))),
              figure(total(configuration, Run::requests)),
              figure(geometricMean(speedUps(configuration))),
              figure(speedUps(configuration).min().orElse(-1)),
              figure(geometricMean(speedUps(configuration, smallerHalf())))));
    }
    differences().forEach(sentence -> text.append(sentence).append('\n'));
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
