package dev.podwalk.solid;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.sparql.syntax.UpdateParser;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.W3c;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.rdf.model.Resource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;

/**
 * The W3C's tests of SPARQL 1.1 and 1.2 Update, on the Community Solid Server with documents as
 * graphs.
 */
@NeedsShared
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class W3cUpdateTest {
  /** Tests that do not pass because they use a keyword that has no bounds on the Web. */
  private static final Map<String, String> REFUSED_KEYWORD =
      Map.ofEntries(
          entry("add/add01", "DEFAULT"),
          entry("add/add02", "DEFAULT"),
          entry("add/add07", "DEFAULT"),
          entry("clear/dawg-clear-default-01", "DEFAULT"),
          entry("clear/dawg-clear-named-01", "NAMED"),
          entry("clear/dawg-clear-all-01", "ALL"),
          entry("copy/copy01", "DEFAULT"),
          entry("copy/copy02", "DEFAULT"),
          entry("copy/copy06", "DEFAULT"),
          entry("drop/dawg-drop-default-01", "DEFAULT"),
          entry("drop/dawg-drop-named-01", "NAMED"),
          entry("drop/dawg-drop-all-01", "ALL"),
          entry("move/move01", "DEFAULT"),
          entry("move/move02", "DEFAULT"),
          entry("move/move06", "DEFAULT"),
          entry("syntax-update-1/test_5", "NAMED"),
          entry("syntax-update-1/test_6", "DEFAULT"),
          entry("syntax-update-1/test_7", "ALL"),
          entry("syntax-update-1/test_9", "NAMED"),
          entry("syntax-update-1/test_10", "DEFAULT"),
          entry("syntax-update-1/test_11", "ALL"),
          entry("syntax-update-1/test_15", "NAMED"),
          entry("syntax-update-1/test_16", "DEFAULT"),
          entry("syntax-update-1/test_17", "ALL"),
          entry("syntax-update-1/test_19", "NAMED"),
          entry("syntax-update-1/test_20", "DEFAULT"),
          entry("syntax-update-1/test_21", "ALL"),
          entry("update-silent/clear-default-silent", "DEFAULT"),
          entry("update-silent/drop-default-silent", "DEFAULT"),
          entry("update-silent/copy-to-default-silent", "DEFAULT"),
          entry("update-silent/move-to-default-silent", "DEFAULT"),
          entry("update-silent/add-to-default-silent", "DEFAULT"));

  /**
   * Tests that do not pass because the default graph is the union of the documents, and not a graph
   * beside them. Each is given with the documents in which the result differs.
   */
  private static final Map<String, List<String>> UNION_DEFAULT_GRAPH =
      Map.of(
          // New triples about <g1> and <g2> join the union in the documents of their subjects.
          "basic-update/insert-using-01",
          List.of("default", "example.org/g1", "example.org/g2"),
          // USING <g2> makes that document the whole union, so the triples are deleted from it.
          "delete/dawg-delete-using-01",
          List.of("default", "example.org/g2"),
          // An annotation joins the union in the document of its triple.
          "sparql12/eval-triple-terms/update-1",
          List.of("default", "example/g1", "example/g2"),
          // So does a triple that is deleted from a document and inserted again.
          "sparql12/eval-triple-terms/update-2",
          List.of("default", "example/g1", "example/g2"));

  private static final Pattern ANY_GRAPH = Pattern.compile("GRAPH\\s+\\?");

  @AutoClose private final W3c suite;

  W3cUpdateTest() throws IOException, InterruptedException {
    suite = new W3c("update-and-1.2-tests.tar.xz");
  }

  private List<W3c.Case> cases(String type) {
    return Stream.concat(
            suite.cases("sparql11/manifest-sparql11-update.ttl").stream(),
            suite.cases("sparql12/eval-triple-terms/manifest.ttl").stream()
                .filter(test -> test.type().startsWith("Update")))
        .filter(test -> test.type().contains(type))
        .toList();
  }

  private static String name(W3c.Case test) {
    return test.name().replace("sparql11/", "");
  }

  @Test
  void theWholeSuiteIsReadAndHoldsEveryListedTest() {
    assertThat(cases("Syntax")).hasSize(63);
    assertThat(cases("Evaluation")).hasSize(94 + 3);
    assertThat(cases("").stream().map(W3cUpdateTest::name))
        .containsAll(REFUSED_KEYWORD.keySet())
        .containsAll(UNION_DEFAULT_GRAPH.keySet());
  }

  @TestFactory
  Stream<DynamicTest> syntax() {
    return DynamicTest.stream(cases("Syntax").stream(), W3cUpdateTest::name, this::parse);
  }

  @TestFactory
  Stream<DynamicTest> evaluation() {
    return DynamicTest.stream(cases("Evaluation").stream(), W3cUpdateTest::name, this::evaluate);
  }

  private void parse(W3c.Case test) throws Throwable {
    String text = suite.text(test.query());
    ThrowingCallable parsing =
        () ->
            UpdateParser.parse(
                text, test.query(), new Bindings().given(null, null), TestEngine.SYNTAX);
    if (REFUSED_KEYWORD.containsKey(name(test))) {
      assertRefused(test, parsing);
    } else if (test.type().startsWith("Positive")) {
      parsing.call();
    } else {
      assertThatThrownBy(parsing, name(test)).isInstanceOf(InvalidQueryException.class);
    }
  }

  private void evaluate(W3c.Case test) throws Exception {
    var store = new W3cGraphStore(suite, RealServer.CSS_FILE.newContainer());
    Resource before = test.action();
    store.fill(before);
    String text = store.request(before);
    try (Podwalk engine = Podwalk.builder().onlyOrigin(store.defaultGraph()).build()) {
      // The server cannot patch a document once it holds RDF 1.2, so the user has to agree.
      Update update = engine.prepareUpdate(text).seed(store.defaultGraph()).insist(isOf12(test));
      // GRAPH ?g ranges over the documents that are read, and no link leads to these.
      if (ANY_GRAPH.matcher(text).find()) {
        store.namedGraphs(before).forEach(update::seed);
      }
      if (REFUSED_KEYWORD.containsKey(name(test))) {
        assertRefused(test, update::run);
        assertThat(store.differencesFrom(before)).as(name(test)).isEmpty();
        return;
      }
      update.run();
    }
    Resource after = W3c.all(test.entry(), W3c.MANIFEST + "result").get(0);
    assertThat(store.differencesFrom(after))
        .as(name(test))
        .containsOnlyKeys(UNION_DEFAULT_GRAPH.getOrDefault(name(test), List.of()));
    if (isOf12(test)) {
      assertThat(store.hasSameUnionAs(after)).as(name(test)).isTrue();
    }
  }

  private static boolean isOf12(W3c.Case test) {
    return test.name().startsWith("sparql12/");
  }

  private static void assertRefused(W3c.Case test, ThrowingCallable update) {
    assertThatThrownBy(update, name(test) + " is listed")
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining(REFUSED_KEYWORD.get(name(test)));
  }
}
