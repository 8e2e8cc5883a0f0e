package dev.podwalk.internal.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.podwalk.Priority;
import dev.podwalk.Results;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eclipse.rdf4j.query.BindingSet;

/**
 * Requests before the last row, by demand and first-in-first-out. Takes a SolidBench folder, whose
 * pods must be served on port 3000, and query names. A run ends once its last row has come.
 */
public final class LinkOrder {

  private static final int MOST_RUNS = 7;
  private static final int REQUESTS_WORTH_REPEATING = 2_000;

  private LinkOrder() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[1]);
    double logs = 0;
    Timed.print("query", "demand", "fifo");
    try (Podwalk engine =
        Podwalk.builder().onlyOrigin("http://localhost:3000").cacheSize(0).build()) {
      for (String name : List.of(arguments).subList(2, arguments.length)) {
        String text = Files.readString(folder.resolve("queries/" + name + ".rq"));
        int rows = rowsIn(folder.resolve("answers/" + name + ".srj"));
        long demand = medianRequests(engine.query(text), rows);
        long fifo = medianRequests(engine.query(text).priority(Priority.FIFO), rows);
        logs += Math.log((double) fifo / (double) demand);
        Timed.print(name, demand, fifo);
      }
    }
    Timed.print("geometric mean of fifo / demand", Math.exp(logs / (arguments.length - 2)));
  }

  private static int rowsIn(Path answer) throws IOException {
    return new ObjectMapper().readTree(answer.toFile()).at("/results/bindings").size();
  }

  /** Small counts depend on the order of arrival, so those runs are repeated. */
  private static long medianRequests(Query query, int rows) {
    List<Long> counts = new ArrayList<>();
    do {
      counts.add(requestsAtLastRow(query, rows));
    } while (counts.size() < MOST_RUNS && counts.get(0) < REQUESTS_WORTH_REPEATING);
    Collections.sort(counts);
    return counts.get(counts.size() / 2);
  }

  private static long requestsAtLastRow(Query query, int rows) {
    try (Results<BindingSet> results = query.select()) {
      // Under a LIMIT, the reference answer lists more rows than the query gives.
      assertThat(results.stream().limit(rows).toList()).isNotEmpty();
      return results.report().requests();
    }
  }
}
