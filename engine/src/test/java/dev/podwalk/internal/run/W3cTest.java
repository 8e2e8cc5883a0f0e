package dev.podwalk.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.testing.Hostile;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.W3c;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@NeedsShared
class W3cTest {
  /** Approved tests that are left out, and why. */
  private static final Map<String, String> EXCLUDED = Map.of();

  private final Hostile hostile = new Hostile();
  private final TestEngine engine = new TestEngine();
  private final TestEngine restarting = new TestEngine(hostile);
  private W3c suite;

  @BeforeAll
  void serve() throws Exception {
    suite = new W3c();
  }

  @AfterAll
  void stop() {
    engine.close();
    restarting.close();
    if (suite != null) {
      suite.close();
    }
  }

  @TestFactory
  Stream<DynamicTest> syntax() {
    return tests(
        "Syntax",
        test -> {
          String text = suite.text(test.query());
          if (test.type().startsWith("Positive")) {
            assertThat(Engine.parse(text, test.query(), Map.of(), TestEngine.SYNTAX)).isNotNull();
          } else {
            assertThatThrownBy(() -> Engine.parse(text, test.query(), Map.of(), TestEngine.SYNTAX))
                .isInstanceOf(InvalidQueryException.class);
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> evaluation() {
    return tests("QueryEvaluation", test -> evaluate(test, engine));
  }

  @TestFactory
  Stream<DynamicTest> evaluationWithARestartAtEveryChance() {
    hostile.seed(1);
    return tests("QueryEvaluation", test -> evaluate(test, restarting));
  }

  private Stream<DynamicTest> tests(
      String type, org.junit.jupiter.api.function.ThrowingConsumer<W3c.Case> check) {
    Stream<W3c.Case> cases =
        suite
            .cases(
                "sparql10/manifest-syntax.ttl",
                "sparql10/manifest-evaluation.ttl",
                "sparql11/manifest-sparql11-query.ttl",
                "sparql11/syntax-fed/manifest.ttl")
            .stream()
            .filter(test -> test.type().contains(type) && !EXCLUDED.containsKey(test.name()));
    return DynamicTest.stream(
        cases, test -> test.name() + (test.isApproved() ? "" : " (not approved)"), check);
  }

  private void evaluate(W3c.Case test, TestEngine runner) throws IOException {
    SettingsBuilder settings = TestEngine.from(suite.empty());
    settings.strict = true;
    ParsedQuery query =
        Engine.parse(suite.text(test.query()), test.query(), Map.of(), TestEngine.SYNTAX);
    if (!query.selectsDataset()) {
      query =
          query.withDataset(
              test.urls("data").isEmpty() ? List.of(suite.empty()) : test.urls("data"),
              test.urls("graphData"));
    }
    switch (query.form()) {
      case SELECT -> {
        List<Map<String, Value>> rows =
            runner.start(query, settings, Output.rows()).stream().map(W3c::row).toList();
        List<Map<String, Value>> expected = suite.rows(test.result());
        boolean mayDropDuplicates =
            !W3c.all(test.entry(), W3c.MANIFEST + "resultCardinality").isEmpty();
        W3c.assertSameRows(
            mayDropDuplicates ? rows.stream().distinct().toList() : rows,
            mayDropDuplicates ? expected.stream().distinct().toList() : expected,
            isOrdered(query.root()));
      }
      case ASK ->
          assertThat(runner.start(query, settings, Output.truth()).stream())
              .containsExactly(suite.truth(test.result()));
      case CONSTRUCT, DESCRIBE -> {
        List<Statement> triples = runner.start(query, settings, Output.triples()).stream().toList();
        Model expected =
            Rio.parse(new StringReader(suite.text(test.result())), test.result(), RDFFormat.TURTLE);
        assertThat(Models.isomorphic(triples, expected))
            .as("got %s, expected %s", triples, expected)
            .isTrue();
      }
    }
  }

  static boolean isOrdered(Op op) {
    return op instanceof Op.Order
        || (op instanceof Op.Unary unary && !(op instanceof Op.Group) && isOrdered(unary.input()));
  }
}
