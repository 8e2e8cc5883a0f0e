package dev.podwalk.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.Follow;
import dev.podwalk.InvalidQueryException;
import dev.podwalk.QueryForm;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.syntax.Given;
import dev.podwalk.internal.sparql.syntax.QueryParser;
import dev.podwalk.internal.sparql.syntax.UpdateParser;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import dev.podwalk.testing.W3c;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** The W3C's tests of SPARQL 1.2, but for the three of {@code W3cUpdateTest}, which write. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@NeedsShared
class W3cSparql12Test {
  /**
   * Texts that 1.2 refuses and that Podwalk 0.2.0 ran. They must go on working, so they are refused
   * only after {@code VERSION "1.2"}.
   */
  private static final Set<String> VALID_BEFORE =
      Set.of(
          "codepoint-esc-01-bad", // an escape in a keyword
          "codepoint-esc-03-bad", // an escape in a prefixed name
          "surrogate-esc-01-bad", // an escaped surrogate pair in a string
          "surrogate-esc-05-bad", // the same in an IRI
          "group-by-scope-bad-2", // AS assigns a key of GROUP BY that nothing binds
          "duplicated-values-variable");

  private static final String NAMESPACE = "http://example/";

  @AutoClose private final TestEngine engine = new TestEngine();
  @AutoClose private final TestWeb web = new TestWeb();
  @AutoClose private W3c suite;
  private List<W3c.Case> cases;

  @BeforeAll
  void serve() throws Exception {
    suite = new W3c("update-and-1.2-tests.tar.xz");
    cases = suite.cases("sparql12/manifest.ttl");
    assertThat(cases).hasSize(269);
  }

  @TestFactory
  Stream<DynamicTest> validSyntax() {
    return tests("Positive", test -> assertThat(parse(test, "")).isNotNull());
  }

  @TestFactory
  Stream<DynamicTest> invalidSyntax() {
    return tests(
        "Negative",
        test -> {
          boolean wasValid = VALID_BEFORE.contains(test.name().replaceFirst(".*/", ""));
          if (wasValid) {
            assertThat(parse(test, "")).isNotNull();
          }
          assertThatThrownBy(() -> parse(test, wasValid ? "VERSION '1.2' " : ""))
              .isInstanceOf(InvalidQueryException.class)
              .hasMessageStartingWith("line ");
        });
  }

  @TestFactory
  Stream<DynamicTest> evaluation() {
    return tests("QueryEvaluation", this::evaluate);
  }

  private Stream<DynamicTest> tests(String type, ThrowingConsumer<W3c.Case> check) {
    return DynamicTest.stream(
        cases.stream().filter(test -> test.type().startsWith(type)), W3c.Case::name, check);
  }

  private Object parse(W3c.Case test, String prologue) throws IOException {
    String text = prologue + suite.text(test.query());
    Given nothing = Given.of(Map.of());
    return test.type().contains("Update")
        ? UpdateParser.parse(text, test.query(), nothing, TestEngine.SYNTAX)
        : QueryParser.parse(text, test.query(), nothing, TestEngine.SYNTAX);
  }

  private void evaluate(W3c.Case test) throws IOException {
    List<String> data = test.urls("data").isEmpty() ? List.of(suite.empty()) : test.urls("data");
    if (data.get(0).endsWith(".trig")) {
      evaluateOverInnerGraphs(test, data.get(0));
      return;
    }
    SettingsBuilder settings = TestEngine.from(suite.empty());
    settings.strict = true;
    ParsedQuery query = ((ParsedQuery) parse(test, "")).withDataset(data, test.urls("graphData"));
    if (query.form() == QueryForm.ASK) {
      assertThat(engine.start(query, settings, Output.truth()).stream())
          .containsExactly(suite.truth(test.result()));
    } else {
      W3c.assertSameRows(answer(query, settings), expected(test), W3cTest.isOrdered(query.root()));
    }
  }

  /**
   * A document may name graphs only by its own fragments, so the test's namespace is moved there.
   * The document is a graph too, which the test does not have.
   */
  private void evaluateOverInnerGraphs(W3c.Case test, String data) throws IOException {
    String document = web.url("/data");
    String moved = document + "#";
    byte[] trig = suite.text(data).replace(NAMESPACE, moved).getBytes(StandardCharsets.UTF_8);
    web.otherwise(exchange -> TestWeb.respond(exchange, 200, "application/trig", trig));
    SettingsBuilder settings = TestEngine.from(document);
    settings.seeds = List.of(document);
    settings.follow = Follow.NONE;
    settings.innerGraphs = true;
    String text = suite.text(test.query()).replace(NAMESPACE, moved);
    List<Map<String, Value>> rows =
        answer(Engine.parse(text, null, Map.of(), TestEngine.SYNTAX), settings).stream()
            .filter(row -> !row.containsValue(Values.iri(document)))
            .toList();
    List<Map<String, Value>> expected = expected(test);
    expected.forEach(row -> row.replaceAll((name, value) -> inNamespace(value, moved)));
    W3c.assertSameRows(rows, expected, false);
  }

  private static Value inNamespace(Value value, String namespace) {
    if (value instanceof Triple triple) {
      return Values.triple(
          (Resource) inNamespace(triple.getSubject(), namespace),
          (IRI) inNamespace(triple.getPredicate(), namespace),
          inNamespace(triple.getObject(), namespace));
    }
    return value.isIRI() ? Values.iri(value.stringValue().replace(NAMESPACE, namespace)) : value;
  }

  private List<Map<String, Value>> answer(ParsedQuery query, SettingsBuilder settings) {
    return query.form() == QueryForm.SELECT
        ? engine.start(query, settings, Output.rows()).stream().map(W3c::row).toList()
        : engine.start(query, settings, Output.triples()).stream()
            .map(triple -> row(triple.getSubject(), triple.getPredicate(), triple.getObject()))
            .toList();
  }

  private List<Map<String, Value>> expected(W3c.Case test) throws IOException {
    return test.result().matches(".*\\.(ttl|nt)")
        ? suite
            .model(test.result())
            .getGraph()
            .find()
            .mapWith(
                triple ->
                    row(
                        Jena.value(triple.getSubject()),
                        Jena.value(triple.getPredicate()),
                        Jena.value(triple.getObject())))
            .toList()
        : suite.rows(test.result());
  }

  private static Map<String, Value> row(Value subject, Value predicate, Value object) {
    return new HashMap<>(Map.of("s", subject, "p", predicate, "o", object));
  }
}
