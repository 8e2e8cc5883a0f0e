package dev.podwalk.internal.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.podwalk.Follow;
import dev.podwalk.Priority;
import dev.podwalk.Results;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.query.BindingSet;

/**
 * Requests before the last row, by demand and first-in-first-out. Takes a SolidBench folder, whose
 * pods must be served on port 3000, and query names. A run ends once its last row has come.
 */
public final class LinkOrder {

  private LinkOrder() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[1]);
    double logs = 0;
    Timed.print("query", "rows", "demand", "fifo", "guided rows", "demand, to those");
    try (Podwalk engine =
        Podwalk.builder().onlyOrigin("http://localhost:3000").cacheSize(0).build()) {
      for (String name : List.of(arguments).subList(2, arguments.length)) {
        String text = Files.readString(folder.resolve("queries/" + name + ".rq"));
        int rows = rowsIn(folder.resolve("answers/" + name + ".srj"));
        List<Long> byDemand = requestsAtEachRow(engine.query(text), rows);
        long demand = byDemand.get(byDemand.size() - 1);
        List<Long> byFifo = requestsAtEachRow(engine.query(text).priority(Priority.FIFO), rows);
        long fifo = byFifo.get(byFifo.size() - 1);
        int guided = requestsAtEachRow(engine.query(text).follow(Follow.GUIDED), rows).size();
        logs += Math.log((double) fifo / (double) demand);
        Timed.print(
            name,
            byDemand.size(),
            demand,
            fifo,
            guided,
            guided == 0 ? "-" : byDemand.get(guided - 1));
      }
    }
    Timed.print("geometric mean of fifo / demand", Math.exp(logs / (arguments.length - 2)));
  }

  private static int rowsIn(Path answer) throws IOException {
    return new ObjectMapper().readTree(answer.toFile()).at("/results/bindings").size();
  }

  private static List<Long> requestsAtEachRow(Query query, int rows) {
    try (Results<BindingSet> results = query.select()) {
      return results.stream().limit(rows).map(row -> results.report().requests()).toList();
    }
  }
}
