package dev.podwalk.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.QueryForm;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.Shared;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparqlTest {
  @AutoClose private static final TestEngine ENGINE = new TestEngine();
  @AutoClose private final TestWeb web = new TestWeb();

  /** The graphs of the data become documents, since a document cannot fill another's graph. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "filter-before-optional         | s=:a x=1 y=2 z=3",
        "inverse-negated-path           | x=:b",
        "pattern-after-minus-in-graph   | s=:a x=1 y=2",
        "pattern-after-nested-optional  | s=:a x=1;s=:c x=1",
        "two-having-conditions          | x=1",
        "ask-with-grouping              | true"
      })
  @NeedsShared
  void queriesThatRdf4jGetsWrong(String name, String expected) throws IOException {
    Model data =
        Rio.parse(Files.newBufferedReader(Shared.path("cases/sparql/data.trig")), RDFFormat.TRIG);
    for (Resource graph : data.contexts()) {
      var turtle = new StringWriter();
      Rio.write(data.filter(null, null, null, graph), turtle, RDFFormat.NTRIPLES);
      web.put(graph == null ? "/default" : "/" + ((IRI) graph).getLocalName(), turtle.toString());
    }
    String text =
        Files.readString(Shared.path("cases/sparql/" + name + ".rq"))
            .replace("GRAPH :g", "GRAPH <" + web.url("/g") + ">");
    SettingsBuilder settings = TestEngine.from(web.url("/"));
    ParsedQuery query =
        Engine.parse(text, null, Map.of(), TestEngine.SYNTAX)
            .withDataset(List.of(web.url("/default")), List.of(web.url("/g"), web.url("/h")));
    List<String> rows =
        query.form() == QueryForm.ASK
            ? ENGINE.start(query, settings, Output.truth()).stream().map(String::valueOf).toList()
            : Outcome.of(ENGINE.start(query, settings, Output.rows())).bag();
    assertThat(rows).containsExactly(expected.split(";", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'2020-03-01T12:00:00Z'^^xsd:dateTime - '2020-02-28T10:30:00.5Z'^^xsd:dateTime | v=P2DT1H29M59.5S^dayTimeDuration",
        "'2020-01-01T00:00:00+01:00'^^xsd:dateTime - '2020-01-01T00:00:00Z'^^xsd:dateTime | v=-PT1H^dayTimeDuration",
        "'2021-01-01'^^xsd:date - '2020-01-01'^^xsd:date                       | v=P366D^dayTimeDuration",
        "'2020-01-31'^^xsd:date + 'P1M'^^xsd:yearMonthDuration                 | v=2020-02-29^date",
        "'PT90M'^^xsd:duration + '2020-01-01T23:00:00Z'^^xsd:dateTime          | v=2020-01-02T00:30:00Z^dateTime",
        "'2020-01-01T00:00:00Z'^^xsd:dateTime - xsd:dayTimeDuration('PT1S')    | v=2019-12-31T23:59:59Z^dateTime",
        "'PT1H'^^xsd:dayTimeDuration * 1.5                                     | v=PT1H30M^dayTimeDuration",
        "'P1D'^^xsd:dayTimeDuration / 'PT6H'^^xsd:dayTimeDuration              | v=4^decimal",
        "'PT60M'^^xsd:dayTimeDuration = 'PT1H'^^xsd:duration                   | v=true^boolean",
        "HOURS('PT1530M'^^xsd:dayTimeDuration)                                 | v=1",
        "'2020-01-01'^^xsd:date + '2020-01-01'^^xsd:date                       | ``",
        "IF(1/0, 1, 2)                                                         | ``",
        "COALESCE()                                                            | ``",
        "7 -2 * 3                                                              | v=1",
        "REPLACE('ab', 'a', '$1x')                                             | v='xb'"
      })
  void expressions(String expression, String row) {
    assertThat(ENGINE.select("SELECT (" + expression + " AS ?v) {}", new SettingsBuilder()).rows())
        .containsExactly(row);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SELECT (SUM(IF(EXISTS { ?x :p* ?y }, 1, 0)) AS ?v) { VALUES ?x { :absent :s } } | v=1",
        "SELECT ?x { VALUES ?x { :absent :s } } ORDER BY DESC(EXISTS { VALUES ?z { :absent :s } ?z :p* ?y FILTER(?z = ?x) }) ?x LIMIT 1 | x=:s"
      })
  void anEmptyPathNeedsANodeAlsoInAnAggregateOrSortKey(String query, String row) {
    web.put("/a", ":s :q 1 .");
    assertThat(ENGINE.select(query, TestEngine.from(web.url("/a"))).rows()).containsExactly(row);
  }

  @Test
  void graphTellsWhichDocumentStatesAFactWhileTheDefaultGraphHasItOnce() {
    web.put("/a", ":s :p 1 .").put("/b", ":s :p 1 .");
    SettingsBuilder settings = TestEngine.from(web.url("/a"), web.url("/b"));
    assertThat(ENGINE.select("SELECT ?doc { GRAPH ?doc { :s :p 1 } }", settings).bag())
        .containsExactly("doc=/a", "doc=/b");
    assertThat(ENGINE.select("SELECT ?o { :s :p ?o }", settings).bag()).containsExactly("o=1");
  }

  @Test
  void aDocumentCannotFillAnothersGraph() {
    web.put("/victim", "")
        .handle(
            "/forger",
            exchange ->
                TestWeb.respond(
                    exchange, 200, "application/trig", "<victim> { <urn:x:s> <urn:x:p> 1 }"));
    assertThat(
            ENGINE
                .select(
                    "SELECT ?g { GRAPH ?g { :s :p 1 } }",
                    TestEngine.from(web.url("/victim"), web.url("/forger")))
                .bag())
        .containsExactly("g=/forger");
  }

  @Test
  void fromSelectsDocumentsEvenThroughARedirect() {
    web.put("/a", ":s :p 1, <b> .")
        .put("/b", ":s :p 2 .")
        .handle(
            "/old",
            exchange -> {
              exchange.getResponseHeaders().set("Location", "/b");
              TestWeb.respond(exchange, 301, "text/plain", "");
            });
    String query =
        "SELECT * FROM <%s> FROM NAMED <%s> { { :s :p ?o FILTER(isLiteral(?o)) } UNION { GRAPH ?g { :s :p ?o } } }"
            .formatted(web.url("/a"), web.url("/old"));
    assertThat(ENGINE.select(query, TestEngine.from(web.url("/a"))).bag())
        .containsExactly("g=/old o=2", "o=1");
  }

  @Test
  void describeGivesTheTriplesOfAResourceAndOfItsBlankNodes() {
    web.put("/a", "<#me> :address [ :street 'Quay' ] ; :knows :other . :other :name 'Other' .");
    SettingsBuilder settings = TestEngine.from(web.url("/a"));
    ParsedQuery query =
        Engine.parse("DESCRIBE <" + web.url("/a#me") + ">", null, Map.of(), TestEngine.SYNTAX);
    assertThat(
            ENGINE.start(query, settings, Output.triples()).stream()
                .map(triple -> triple.getPredicate().getLocalName()))
        .containsExactlyInAnyOrder("address", "street", "knows");
  }

  @Test
  void anUnknownFunctionIsReported() {
    assertThat(
            ENGINE.select("SELECT (:nope(1) AS ?v) {}", new SettingsBuilder()).report().warnings())
        .singleElement()
        .asString()
        .contains("urn:x:nope");
  }
}
