package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.DocumentWrite;
import dev.podwalk.UpdateException;
import dev.podwalk.UpdateReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.jena.graph.Triple;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Four engines append to one log. Each entry's position is the COUNT of those before it. */
class RealAppendsTest {
  private static final int WRITERS = 4;
  private static final String APPEND =
      "INSERT { <%1$s#%2$s> <urn:x:position> ?n } WHERE { SELECT (COUNT(*) AS ?n) { GRAPH <%1$s> { ?entry <urn:x:position> ?any } } }";

  @AutoClose("shutdownNow")
  private final ExecutorService threads = Executors.newFixedThreadPool(WRITERS);

  private final Queue<String> acknowledged = new ConcurrentLinkedQueue<>();
  private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
  private final AtomicInteger conflicts = new AtomicInteger();

  @Test
  void noAcknowledgedAppendIsLost() throws Exception {
    appendTogether(RealServer.CSS_FILE, 200);
  }

  /** Such a server takes one safe write a second, so 200 need {@code -Dpodwalk.appends=200}. */
  @Test
  void noAcknowledgedAppendIsLostWhereTagsHaveWholeSeconds() throws Exception {
    appendTogether(RealServer.CSS_717, Integer.getInteger("podwalk.appends", 12));
  }

  private void appendTogether(RealServer server, int appends) throws Exception {
    String log = server.newContainer() + "log.ttl";
    PlainClient.put(log, "text/turtle", "");
    List<Callable<Void>> writers = new ArrayList<>();
    for (int writer = 0; writer < WRITERS; writer++) {
      String name = "w" + writer;
      writers.add(
          () -> {
            try (Podwalk engine = Podwalk.builder().onlyOrigin(log).build()) {
              for (int i = 0; i < appends / WRITERS; i++) {
                append(engine, log, name + "-" + i);
              }
            }
            return null;
          });
    }
    for (Future<Void> writer : threads.invokeAll(writers, 15, TimeUnit.MINUTES)) {
      writer.get();
    }

    List<Triple> entries = PlainClient.get(log).find().toList();
    System.out.printf(
        "%s: %d acknowledged, %d there, %d conflicts, %d warnings%n",
        server, acknowledged.size(), entries.size(), conflicts.get(), warnings.size());
    assertThat(entries)
        .map(entry -> entry.getSubject().getURI())
        .containsExactlyInAnyOrderElementsOf(acknowledged);
    assertThat(entries)
        .as("each append saw all before it; warnings: %s", warnings)
        .map(entry -> Integer.valueOf(entry.getObject().getLiteralLexicalForm()))
        .containsExactlyInAnyOrderElementsOf(IntStream.range(0, appends).boxed().toList());
    assertThat(conflicts).as("the writers met").hasPositiveValue();
  }

  private void append(Podwalk engine, String log, String entry) {
    while (true) {
      try {
        UpdateReport report = engine.update(APPEND.formatted(log, entry));
        assertThat(report.writes())
            .map(DocumentWrite::outcome)
            .containsExactly(DocumentWrite.Outcome.WRITTEN);
        warnings.addAll(report.warnings());
        acknowledged.add(log + "#" + entry);
        return;
      } catch (UpdateException e) {
        assertThat(e.isRetryable()).as(e.getMessage()).isTrue();
        conflicts.incrementAndGet();
      }
    }
  }
}
