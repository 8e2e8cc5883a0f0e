package dev.podwalk.internal.bench;

import java.util.List;
import java.util.stream.IntStream;

/**
 * One timed run. Times are in milliseconds, and a figure that is not known is negative.
 *
 * @param outcome {@code ok}, {@code wrong}, {@code timeout}, {@code partial} or {@code error}
 * @param diefAtK the area under the count of rows over time, up to the last row; less is better
 * @param diefAtT that area up to a fixed time; more is better
 * @param arrivals when each twentieth of the rows had come
 * @param queryDigest of the query's text; empty in a run of format 1, as is {@code answerDigest}
 * @param checked whether the rows were held to a reference answer
 */
record Run(
    String configuration,
    String definition,
    String query,
    int repeat,
    String outcome,
    String detail,
    long rows,
    double duration,
    double firstRow,
    double lastRow,
    double diefAtK,
    double diefAtT,
    long requests,
    long bytes,
    long restarts,
    double cpuSeconds,
    double heapMegabytes,
    List<Double> arrivals,
    String queryDigest,
    String answerDigest,
    boolean checked) {
  static final int ARRIVAL_STEPS = 20;

  boolean finished() {
    return outcome.equals("ok");
  }

  /**
   * The diefficiency of Acosta et al., "Diefficiency metrics: measuring the continuous efficiency
   * of query processing approaches", in row-seconds, by trapezoids, given each row's time in
   * milliseconds.
   */
  static double diefficiency(List<Double> times, double until) {
    double area = 0;
    for (int row = 1; row <= times.size() && times.get(row - 1) <= until; row++) {
      boolean nextCounts = row < times.size() && times.get(row) <= until;
      area +=
          nextCounts
              ? (row + 0.5) * (times.get(row) - times.get(row - 1))
              : row * (until - times.get(row - 1));
    }
    return area / 1_000;
  }

  /** The times by which each twentieth of the rows had come. */
  static List<Double> thinned(List<Double> times) {
    return times.isEmpty()
        ? List.of()
        : IntStream.rangeClosed(1, ARRIVAL_STEPS)
            .mapToObj(step -> times.get((step * times.size() - 1) / ARRIVAL_STEPS))
            .toList();
  }
}
