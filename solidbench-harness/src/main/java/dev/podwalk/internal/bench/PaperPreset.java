package dev.podwalk.internal.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Table 2 of Hanski et al., "Measuring the potential of client-side adaptive query optimisation for
 * link traversal over decentralised Linked Data documents": the flags of each experiment, without
 * and with the rate limiter.
 */
public final class PaperPreset {
  private static final List<String> ESTIMATORS = List.of("hagedorn", "predicate");

  private PaperPreset() {}

  public static Map<String, String> configurations() {
    Map<String, String> all = new LinkedHashMap<>();
    BiConsumer<String, String> add =
        (name, flags) -> {
          all.put(name, "--priority fifo " + flags);
          all.put(name + "-limited", "--priority fifo " + flags + " --rate-limit");
        };
    for (String latency : List.of("0ms", "50ms", "100ms")) {
      // The paper's rule also makes every join run as the data arrives, as its baseline's do.
      add.accept(
          "baseline-" + latency,
          "--planner heuristic --restart-rule paper --restart off --latency " + latency);
      for (String estimator : ESTIMATORS) {
        add.accept(
            "overhead-" + estimator + "-" + latency,
            planning(estimator, "off") + " --latency " + latency);
        add.accept(
            "restart-update-" + estimator + "-" + latency,
            planning(estimator, "update") + " --latency " + latency);
      }
    }
    for (String interval : List.of("100ms", "1000ms", "10000ms")) {
      for (String estimator : ESTIMATORS) {
        add.accept("restart-" + interval + "-" + estimator, planning(estimator, interval));
        add.accept(
            "restart-" + interval + "-" + estimator + "-once",
            planning(estimator, interval) + " --max-restarts 1");
      }
    }
    return all;
  }

  private static String planning(String estimator, String restart) {
    return "--planner cardinality --estimator "
        + estimator
        + " --restart-rule paper --restart "
        + restart;
  }
}
