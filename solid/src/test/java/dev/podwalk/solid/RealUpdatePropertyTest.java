package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.DocumentWrite;
import dev.podwalk.PodwalkException;
import dev.podwalk.UpdateException;
import dev.podwalk.UpdateReport;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFFormat;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RDFWriter;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.exec.UpdateExec;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * On each real server, a random update leaves what Jena leaves of the same data, or says that it
 * does not. {@code -Dpodwalk.pods=200} makes a longer run.
 */
class RealUpdatePropertyTest {
  private static final int PODS = Integer.getInteger("podwalk.pods", 12);
  private static final int UPDATES_A_POD = 4;

  /** What came of an update. Each outweighs those before it. */
  private enum Result {
    NOTHING_TO_CHANGE,
    WRITTEN,
    WRITTEN_WITH_WARNING,
    REPORTED_AS_NOT_WRITTEN,
    WRONG
  }

  private record Trial(Result result, String account) {}

  /** Pods go side by side, since a write may have to wait for the next second. */
  @AutoClose("shutdownNow")
  private final ExecutorService threads = Executors.newFixedThreadPool(8);

  @ParameterizedTest
  @EnumSource
  void everyUpdateIsWhollyThereOrReportedAsNot(RealServer server) throws Exception {

    List<Callable<List<Trial>>> pods = new ArrayList<>();
    for (int i = 0; i < PODS; i++) {
      int seed = i;
      String container = server.newContainer();
      pods.add(() -> updatePod(server, seed, container));
    }
    List<Trial> trials = new ArrayList<>();
    for (Future<List<Trial>> pod : threads.invokeAll(pods)) {
      trials.addAll(pod.get());
    }
    Map<Result, List<String>> byResult = new EnumMap<>(Result.class);
    for (Result result : Result.values()) {
      byResult.put(
          result,
          trials.stream().filter(trial -> trial.result() == result).map(Trial::account).toList());
    }
    Map<Result, Integer> counts = new TreeMap<>();
    byResult.forEach((result, accounts) -> counts.put(result, accounts.size()));
    System.out.println(server + ": " + counts);

    assertThat(byResult.get(Result.WRONG)).isEmpty();
    int changes = trials.size() - counts.get(Result.NOTHING_TO_CHANGE);
    assertThat(changes).isGreaterThan(trials.size() / 2);
    // Without strong ETags, node-solid-server is refused whatever only a PUT could write.
    assertThat(counts.get(Result.WRITTEN) + counts.get(Result.WRITTEN_WITH_WARNING))
        .as("most are written, but not %s", byResult.get(Result.REPORTED_AS_NOT_WRITTEN))
        .isGreaterThan(server == RealServer.NSS ? changes / 2 : changes * 9 / 10);
  }

  @Test
  void aDocumentWithoutMediaTypeCanBeEmptiedAndFilledAgain() throws Exception {
    String document = RealServer.JSS.newContainer() + "notes";
    String triple = " DATA { <" + document + "#it> <urn:x:p> 1 }";
    try (Podwalk engine = Podwalk.builder().onlyOrigin(document).build()) {
      for (String verb : List.of("INSERT", "DELETE", "INSERT")) {
        engine.update(verb + triple);
        assertThat(PlainClient.get(document).size()).isEqualTo(verb.equals("INSERT") ? 1 : 0);
      }
    }
  }

  private static List<Trial> updatePod(RealServer server, int seed, String container)
      throws Exception {
    var random = new RandomUpdates(seed, container);
    for (String document : random.documents.subList(0, random.documents.size() - 1)) {
      String turtle = random.turtle(document);
      if (server == RealServer.JSS) {
        // It garbles the Turtle that it is given.
        Graph graph =
            RDFParser.fromString(turtle, Lang.TURTLE).base(document).checking(false).toGraph();
        graph.getPrefixMapping().clearNsPrefixMap();
        PlainClient.put(
            document,
            "application/ld+json",
            RDFWriter.source(graph).format(RDFFormat.JSONLD11_PLAIN).asString());
      } else {
        PlainClient.put(document, "text/turtle", turtle);
      }
    }
    List<Trial> trials = new ArrayList<>();
    try (Podwalk engine = Podwalk.builder().onlyOrigin(container).build()) {
      for (int i = 0; i < UPDATES_A_POD; i++) {
        RandomUpdates.Text text = random.update();
        try {
          Trial trial = update(engine, text, random.documents);
          trials.add(new Trial(trial.result(), "seed " + seed + ": " + trial.account()));
        } catch (RiotException | PodwalkException broken) {
          trials.add(
              new Trial(
                  Result.WRONG,
                  "seed "
                      + seed
                      + ", step "
                      + i
                      + ": "
                      + text.given()
                      + "\n"
                      + broken.getMessage()));
          break;
        }
      }
    }
    return trials;
  }

  /** The reference starts from what the server holds, which may have altered an earlier write. */
  private static Trial update(Podwalk engine, RandomUpdates.Text text, List<String> documents)
      throws Exception {
    Map<String, Graph> before = new HashMap<>();
    DatasetGraph reference = DatasetGraphFactory.create();
    for (String document : documents) {
      before.put(document, PlainClient.get(document));
      reference.addGraph(NodeFactory.createURI(document), before.get(document));
    }
    UpdateExec.dataset(reference).update(text.withGraphs()).execute();

    UpdateReport report;
    String failure = null;
    try {
      report = engine.update(text.given());
    } catch (UpdateException e) {
      report = e.report();
      failure = e.getMessage();
    }
    Result result = failure == null ? Result.NOTHING_TO_CHANGE : Result.REPORTED_AS_NOT_WRITTEN;
    var account = new StringBuilder(text.given().substring(RandomUpdates.PREFIXES.length()));
    for (String document : documents) {
      Graph expected = reference.getGraph(NodeFactory.createURI(document));
      Graph actual = PlainClient.get(document);
      Result own = judge(document, report, failure != null, before.get(document), expected, actual);
      if (own == Result.WRONG) {
        account.append(
            "\n%s lacks %s\nand has %s"
                .formatted(document, only(expected, actual), only(actual, expected)));
      }
      result = own.compareTo(result) > 0 ? own : result;
    }
    return new Trial(result, account + "\nsaid " + failure + " " + report.warnings());
  }

  private static Result judge(
      String document,
      UpdateReport report,
      boolean failed,
      Graph before,
      Graph expected,
      Graph actual) {
    DocumentWrite.Outcome outcome =
        report.writes().stream()
            .filter(write -> write.url().equals(document))
            .map(DocumentWrite::outcome)
            .findFirst()
            .orElse(null);
    if (outcome == null) {
      return actual.isIsomorphicWith(failed ? before : expected)
          ? Result.NOTHING_TO_CHANGE
          : Result.WRONG;
    } else if (outcome != DocumentWrite.Outcome.WRITTEN) {
      // Every other outcome promises that nothing was changed.
      boolean isTrue = outcome == DocumentWrite.Outcome.UNKNOWN || actual.isIsomorphicWith(before);
      return failed && isTrue ? Result.REPORTED_AS_NOT_WRITTEN : Result.WRONG;
    } else if (actual.isIsomorphicWith(expected)) {
      return Result.WRITTEN;
    }
    return report.warnings().stream()
            .anyMatch(
                warning -> warning.startsWith(document + " ") && warning.contains(" altered "))
        ? Result.WRITTEN_WITH_WARNING
        : Result.WRONG;
  }

  /** The triples of one graph that the other lacks, but for the labels of blank nodes. */
  private static List<String> only(Graph graph, Graph other) {
    List<String> lines = new ArrayList<>(lines(graph));
    lines(other).forEach(lines::remove);
    return lines;
  }

  private static List<String> lines(Graph graph) {
    return graph.stream()
        .map(triple -> NodeFmtLib.str(triple).replaceAll("_:\\S+", "[]"))
        .sorted()
        .toList();
  }
}
