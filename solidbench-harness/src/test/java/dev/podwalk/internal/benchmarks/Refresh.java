package dev.podwalk.internal.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.podwalk.Results;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.solid.Podwalk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** What a sync costs when nothing has changed, as a pod grows tenfold. */
public final class Refresh {
  private static final int CONTAINERS = 3;
  private static final int RUNS = 5;

  private Refresh() {}

  /** Notes in containers whose listings give dates, served from memory. */
  private static final class DatedPod extends Handler.Abstract {
    final AtomicLong requests = new AtomicLong();
    private final Map<String, byte[]> listings = new HashMap<>();

    DatedPod(int notes) {
      listings.put("/", listing(IntStream.range(0, CONTAINERS).mapToObj(number -> number + "/")));
      for (int container = 0; container < CONTAINERS; container++) {
        listings.put(
            "/" + container + "/",
            listing(
                IntStream.iterate(container, note -> note < notes, note -> note + CONTAINERS)
                    .mapToObj(note -> note + ".ttl")));
      }
    }

    private static byte[] listing(Stream<String> members) {
      return members
          .map(
              member ->
                  "<> ldp:contains <"
                      + member
                      + "> . <"
                      + member
                      + "> dc:modified '2020-01-01T00:00:00.123Z'^^xsd:dateTime .")
          .collect(
              joining(
                  "\n",
                  """
              @prefix ldp: <http://www.w3.org/ns/ldp#> .
              @prefix dc: <http://purl.org/dc/terms/> .
              @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
              <> a ldp:Container .
              """,
                  ""))
          .getBytes(UTF_8);
    }

    @Override
    public boolean handle(Request request, Response response, Callback done) {
      requests.incrementAndGet();
      String path = request.getHttpURI().getPath();
      byte[] note = ("<#it> <http://schema.org/text> '" + path + "' .").getBytes(UTF_8);
      response.getHeaders().put("ETag", "\"1\"");
      return HttpServer.send(
          request, response, done, 200, "text/turtle", listings.getOrDefault(path, note));
    }
  }

  public static void main(String[] arguments) throws IOException {
    Timed.print("notes", "requests", "ms", "heap MB");
    // The first size only warms up.
    for (int notes : List.of(5_000, 2_000, 20_000)) {
      var pod = new DatedPod(notes);
      try (var server = new HttpServer(HttpServer.LOOPBACK, 0, pod)) {
        Path folder = Files.createTempDirectory(Path.of(arguments[0]), "replica");
        Runnable sync = () -> sync(server.url(), folder);
        sync.run();
        pod.requests.set(0);
        double[] millis =
            IntStream.range(0, RUNS).mapToDouble(run -> millis(sync)).sorted().toArray();
        Timed.print(
            notes,
            (double) pod.requests.get() / RUNS,
            millis[RUNS / 2],
            IntStream.range(0, RUNS).mapToDouble(run -> peakMegabytes(sync)).max().orElseThrow());
      }
    }
  }

  private static void sync(String root, Path folder) {
    try (Podwalk engine =
            Podwalk.builder().onlyOrigin(root).cacheSize(0).cacheDirectory(folder).build();
        Results<String> read = engine.sync(root)) {
      read.forEach(url -> {});
    }
  }

  private static double millis(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (double) (System.nanoTime() - start) / 1e6;
  }

  /** Weighs the live heap again and again while the work runs. */
  private static double peakMegabytes(Runnable work) {
    long before = Growth.liveHeap();
    long peak = before;
    CompletableFuture<Void> running = CompletableFuture.runAsync(work);
    while (!running.isDone()) {
      LockSupport.parkNanos(10_000_000);
      peak = Math.max(peak, Growth.liveHeap());
    }
    running.join();
    return (double) (peak - before) / (1 << 20);
  }
}
