package dev.podwalk.internal.benchmarks;

import dev.podwalk.Event;
import dev.podwalk.internal.sample.SampleNetwork;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.internal.serve.PodHandler;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Time and memory as the sample pods, and as one container, grow tenfold. */
public final class Growth {
  private Growth() {}

  public static void main(String[] arguments) throws IOException {
    Timed.print("data", "documents", "ms", "heap MB");
    // The first size only warms up.
    for (int pods : List.of(120, 12, 120, 1_200)) {
      try (var network = new SampleNetwork(pods)) {
        measure(
            pods + " pods",
            network.url(),
            "SELECT ?text { <"
                + network.url()
                + "wren/profile/card#me> foaf:knows+ ?bird . ?post schema:author ?bird ; schema:text ?text } ORDER BY ?text");
      }
    }
    for (int members : List.of(1_000, 10_000)) {
      Path folder = Files.createTempDirectory(Path.of(arguments[0]), "container");
      for (int member = 0; member < members; member++) {
        Files.writeString(folder.resolve(member + ".ttl"), "<#it> <urn:x:number> " + member + " .");
      }
      try (HttpServer server = PodHandler.serve(folder, 0)) {
        measure(
            members + " members",
            server.url(),
            "SELECT ?n { <"
                + server.url()
                + "> ldp:contains ?member . GRAPH ?member { ?it <urn:x:number> ?n } } ORDER BY ?n");
      }
    }
  }

  /** The heap is weighed at the first row, which ORDER BY holds back until all has been read. */
  private static void measure(String label, String origin, String text) {
    try (Podwalk engine = Podwalk.builder().onlyOrigin(origin).cacheSize(0).build()) {
      List<Timed> runs = Timed.interleaved(3, List.of(engine.query(text))).get(0);
      long before = liveHeap();
      var during = new AtomicLong();
      Timed.run(
          engine
              .query(text)
              .listener(
                  event -> {
                    if (event instanceof Event.RowFound && during.get() == 0) {
                      during.set(liveHeap());
                    }
                  }));
      Timed.print(
          label,
          runs.get(0).report().documents(),
          Timed.median(runs, Timed::total),
          (double) (during.get() - before) / (1 << 20));
    }
  }

  static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
