package dev.podwalk.internal.exec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BoundedWorkTest {
  private static final String PRODUCT = "SELECT * { ?a :p ?c . ?b :q ?c }";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    FILTER EXISTS { ?other :p ?o }                  | 4000
    FILTER EXISTS { ?one :p ?o . ?two :p ?o }       | 4000
    FILTER NOT EXISTS { ?other :p ?o }              | 0
    MINUS { ?other :p ?o }                          | 0
    MINUS { ?other :p ?unshared }                   | 4000
    OPTIONAL { ?s :q ?x } MINUS { ?x :p ?o }        | 0
    OPTIONAL { ?s :q ?x } MINUS { ?x :p ?unshared } | 4000
    """)
  void manyRowsOfOneKeyTakeLinearSteps(String test, int rows) {
    var query =
        new LocalQuery("SELECT * { ?s :p ?o " + test + " }")
            .add("p", 0, 2000)
            .add("p", 2000, 4000)
            .end();
    assertThat(query.rows).isEqualTo(rows);
    assertThat(query.steps).isLessThan(200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?s :p ?o {| :by ?who |}",
        ":hub :p ?o {| :by ?who |}",
        "?s :p :hub {| :by ?who |}"
      })
  void annotationsOfOneNodeTakeLinearSteps(String pattern) {
    var query = new LocalQuery("SELECT * { " + pattern + " }");
    IRI hub = Values.iri("urn:x:hub");
    IRI property = Values.iri("urn:x:p");
    Model triples = new LinkedHashModel();
    for (int i = 0; i < 4000; i++) {
      IRI other = Values.iri("urn:x:n" + i);
      IRI reifier = Values.iri("urn:x:r" + i);
      Triple term = Values.triple(i % 2 == 0 ? hub : other, property, i % 2 == 0 ? other : hub);
      triples.add(term.getSubject(), property, term.getObject());
      triples.add(reifier, Values.iri(RDF.NAMESPACE, "reifies"), term);
      triples.add(reifier, Values.iri("urn:x:by"), hub);
    }
    query.add(List.copyOf(triples)).end();
    assertThat(query.rows).isEqualTo(pattern.contains("hub") ? 2000 : 4000);
    assertThat(query.steps).isLessThan(500);
  }

  @Test
  void aJoinThatStreamsManyRowsStopsRestartingAndKeepsNone() {
    var query = new LocalQuery(PRODUCT).add("p", 0, 1000).add("q", 0, 500);
    long restarts = query.restarts;
    query.add("q", 500, 600).end();
    assertThat(query.restarts).isEqualTo(restarts).isPositive();
    assertThat(query.rows).isEqualTo(600_000);
    assertThat(query.memory.peak()).isLessThan(8 << 20);
  }

  @Test
  void aReplayThatOutgrowsTheLimitBeforeItCatchesUpRepeatsNoRow() {
    // The replay meets all new subjects of :q before it reaches the next subject of :p.
    var query = new LocalQuery(PRODUCT).add("q", 0, 20).add("p", 0, 20);
    query.add("q", 20, 20_000).add("p", 20, 21).end();
    assertThat(query.rows).isEqualTo(21 * 20_000);
    assertThat(query.memory.peak()).isLessThan(12 << 20);
  }

  @Test
  void aMultiwayJoinStoresNoIntermediateRows() {
    String rows =
        IntStream.range(0, 500).mapToObj(row -> "(1 " + row + ")").collect(Collectors.joining(" "));
    var query =
        new LocalQuery(
                "SELECT * { VALUES (?k ?a) { %s } VALUES (?k ?b) { %s } VALUES (?k ?c) { (1 1) } }"
                    .formatted(rows, rows))
            .end();
    assertThat(query.rows).isEqualTo(250_000);
    assertThat(query.memory.peak()).isLessThan(1 << 20);
    assertThat(PlanText.of(query.root, query.context, true)).contains("multi-way hash join");
  }
}
