package dev.podwalk.internal.benchmarks;

import dev.podwalk.solid.Podwalk;
import dev.podwalk.testing.Nginx;
import dev.podwalk.testing.Peer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/**
 * Reads 600 documents through nginx's {@code limit_req} at 20 a second, which takes 30 s at least.
 */
public final class RateLimit {
  private static final int DOCUMENTS = 600;
  private static final List<String> LIMITS =
      List.of(
          "",
          "; limit_req_status 429",
          " burst=20 nodelay",
          " burst=20 nodelay; limit_req_status 429",
          " burst=5");

  private RateLimit() {}

  public static void main(String[] arguments) throws Exception {
    Path documents = Files.createTempDirectory(Path.of(arguments[0]), "documents");
    for (int i = 0; i < DOCUMENTS; i++) {
      Files.writeString(documents.resolve("d" + i), "<> <urn:x:number> " + i + " .");
    }
    Files.write(
        documents.resolve("list"),
        IntStream.range(0, DOCUMENTS).mapToObj("<> <urn:x:member> <d%d> ."::formatted).toList());
    Timed.print("limit", "rows", "s", "times the least", "requests", "refused, %");
    // Each has its own nginx and mostly waits, so they run side by side.
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Callable<Object[]>> runs =
        LIMITS.stream().<Callable<Object[]>>map(limit -> () -> measure(documents, limit)).toList();
    try {
      for (Future<Object[]> run : threads.invokeAll(runs)) {
        Timed.print(run.get());
      }
    } finally {
      threads.shutdown();
    }
  }

  private static Object[] measure(Path documents, String limit) throws Exception {
    int port = Peer.freePort();
    String origin = "http://127.0.0.1:" + port;
    String directives = "listen 127.0.0.1:" + port + "; limit_req zone=twenty" + limit + ";";
    try (var nginx =
            new Nginx(
                Files.createTempDirectory(documents.getParent(), "nginx"), documents, directives);
        Podwalk engine = Podwalk.builder().onlyOrigin(origin).cacheSize(0).build()) {
      long start = System.nanoTime();
      Timed run =
          Timed.run(
              engine
                  .query("SELECT ?n { ?list <urn:x:member> ?d . ?d <urn:x:number> ?n }")
                  .seed(origin + "/list"));
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      List<String> log = nginx.log();
      long refused =
          log.stream().filter(line -> line.matches("\\S+ \\S+ \\S+ (429|503) .*")).count();
      return new Object[] {
        directives.substring(directives.indexOf("limit_req")),
        run.report().rows(),
        seconds,
        seconds / (DOCUMENTS / 20.0),
        log.size(),
        100.0 * (double) refused / log.size()
      };
    }
  }
}
