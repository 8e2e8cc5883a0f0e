package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.TestWeb;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.sparql.graph.GraphFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Random updates over random pods leave what Jena leaves of the same data. */
class UpdatePropertyTest {
  private static final int TRIES = 150;
  private static final int DOCUMENTS = 4;

  @AutoClose final WritablePod pod = new WritablePod();

  @AutoClose
  final Podwalk engine = Podwalk.builder().onlyOrigin(pod.url("/")).seed(pod.url("/pod/")).build();

  private Random random;
  private int refusals;

  @Test
  void withoutGraphsTheUnionOfTheDocumentsIsJenasDefaultGraph() {
    int writes = 0;
    for (int seed = 0; seed < TRIES; seed++) {
      DatasetGraph expected = randomPod(seed);
      String update = runInBoth(expected, false);

      Graph union = GraphFactory.createDefaultGraph();
      paths().forEach(path -> pod.graph(path).find().forEach(union::add));
      assertSame(union, expected.getDefaultGraph(), seed, update);
      writes += pod.writes.size();
    }
    assertThat(writes).isGreaterThan(TRIES);
  }

  @Test
  void withGraphsEachDocumentIsJenasNamedGraph() {
    int writes = 0;
    for (int seed = 0; seed < TRIES; seed++) {
      DatasetGraph expected = randomPod(seed);
      String update = runInBoth(expected, true);

      for (String path : paths()) {
        assertSame(
            pod.graph(path), expected.getGraph(NodeFactory.createURI(pod.url(path))), seed, update);
      }
      writes += pod.writes.size();
    }
    assertThat(writes).isGreaterThan(TRIES);
  }

  private static void assertSame(Graph actual, Graph expected, int seed, String update) {
    assertThat(actual.isIsomorphicWith(expected))
        .as("seed %d: %s\ngave %s\nnot %s", seed, update, lines(actual), lines(expected))
        .isTrue();
  }

  private static List<String> lines(Graph graph) {
    return graph.stream()
        .map(
            triple -> triple.toString().replaceAll("http://[^/]*/pod/|urn:x|(?<=_:\\w{3})\\w*", ""))
        .sorted()
        .toList();
  }

  private static List<String> paths() {
    return IntStream.range(0, DOCUMENTS).mapToObj(i -> "/pod/" + i).toList();
  }

  /** The last document does not exist yet. */
  private DatasetGraph randomPod(int seed) {
    random = new Random(1_000_003L * seed);
    pod.clear();
    Map<String, String> byUrl = new HashMap<>();
    for (String path : paths().subList(0, DOCUMENTS - 1)) {
      String turtle = some(6, () -> triple(true), " ");
      pod.put(path, turtle);
      byUrl.put(pod.url(path), turtle);
    }
    return Jena.dataset(byUrl);
  }

  private String runInBoth(DatasetGraph reference, boolean withGraphs) {
    String update = some(3, () -> operation(withGraphs), " ;\n");
    String text = TestWeb.PREFIXES + "BASE <" + pod.url("/pod/") + "> " + update;
    try {
      engine.update(text);
      UpdateExec.dataset(reference).update(text).execute();
    } catch (InvalidQueryException e) {
      // No document can link the blank nodes of two others, and then nothing may change.
      assertThat(e).hasMessageContaining("belong to several documents");
      assertThat(++refusals).isLessThan(TRIES / 20);
    }
    assertThat(pod.writes).map(write -> write.split(" ", 2)[1]).doesNotHaveDuplicates();
    return update;
  }

  private String operation(boolean withGraphs) {
    UnaryOperator<String> inGiven =
        triples -> withGraphs ? "GRAPH " + document() + " { " + triples + " }" : triples;
    UnaryOperator<String> inMatched =
        triples -> withGraphs ? "GRAPH ?g { " + triples + " }" : triples;
    String matched = "?s " + predicate() + " ?o .";
    String where =
        inMatched.apply(
            matched
                + oneOf(
                    "",
                    " ?o " + predicate() + " ?x",
                    " OPTIONAL { ?s " + predicate() + " ?x }",
                    " FILTER NOT EXISTS { ?s " + predicate() + " " + object() + " }"));
    String inserted = oneOf("?s " + predicate() + " ?o", "?s :r ?x", "?s :r [ :p ?o ]");
    return switch (random.nextInt(withGraphs ? 6 : 5)) {
      case 0 -> "INSERT DATA { " + inGiven.apply(some(3, () -> triple(true), " ")) + " }";
      case 1 -> "DELETE DATA { " + inGiven.apply(some(8, () -> triple(false), " ")) + " }";
      case 2 -> "DELETE WHERE { " + inMatched.apply(matched) + " }";
      case 3 -> "INSERT { " + inMatched.apply(inserted) + " } WHERE { " + where + " }";
      case 4 ->
          "DELETE { %s } INSERT { %s } WHERE { %s }"
              .formatted(inMatched.apply(matched), inMatched.apply(inserted), where);
      default ->
          "WITH %s DELETE { %s } INSERT { %s } WHERE { %s }"
              .formatted(document(), matched, inserted, matched);
    };
  }

  private String triple(boolean mayBeBlank) {
    return "%s %s %s ."
        .formatted(
            thing(),
            predicate(),
            mayBeBlank && random.nextInt(6) == 0 ? "[ :p " + object() + " ]" : object());
  }

  private String document() {
    return "<" + random.nextInt(DOCUMENTS) + ">";
  }

  private String thing() {
    return "<" + random.nextInt(DOCUMENTS) + "#it>";
  }

  private String predicate() {
    return oneOf(":p", ":q");
  }

  private String object() {
    return oneOf(thing(), thing(), "1", "'a\\n'@en");
  }

  private String oneOf(String... options) {
    return options[random.nextInt(options.length)];
  }

  private String some(int most, Supplier<String> part, String separator) {
    return Stream.generate(part)
        .limit(1L + random.nextInt(most))
        .collect(Collectors.joining(separator));
  }
}
