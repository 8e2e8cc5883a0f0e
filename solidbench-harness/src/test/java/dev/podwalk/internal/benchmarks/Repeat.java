package dev.podwalk.internal.benchmarks;

import dev.podwalk.internal.sample.SampleNetwork;
import dev.podwalk.internal.sample.SamplePods;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/**
 * A query that is repeated, on the sample pods: cold, revalidated, and with {@code --max-stale}.
 */
public final class Repeat {
  private Repeat() {}

  public static void main(String[] arguments) throws IOException {
    try (var network = new SampleNetwork(SamplePods.USUAL_COUNT);
        Podwalk cold = Podwalk.builder().onlyOrigin(network.url()).cacheSize(0).build();
        Podwalk cached = Podwalk.builder().onlyOrigin(network.url()).build()) {
      String text = network.queries().get("latest-posts-of-friends");
      Timed.print("latency ms", "cold ms", "revalidated ms", "`--max-stale 5m` ms", "speed-up");
      for (int latency : List.of(0, 20)) {
        List<Query> ways =
            List.of(
                cold.query(text),
                cached.query(text),
                cached.query(text).maxStale(Duration.ofMinutes(5)));
        ways.forEach(way -> way.latency(Duration.ofMillis(latency)));
        List<Double> times =
            Timed.interleaved(latency == 0 ? 301 : 11, ways).stream()
                .map(runs -> Timed.median(runs, Timed::total))
                .toList();
        Timed.print(latency, times.get(0), times.get(1), times.get(2), times.get(0) / times.get(2));
      }
    }
  }
}
