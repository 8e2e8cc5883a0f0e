package dev.podwalk.internal.sparql.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.source.traversal.Seeds;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Printer;
import dev.podwalk.testing.TestEngine;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryParserTest {
  private static String algebra(String query) {
    return Printer.abbreviate(Printer.inline(parse(query, Map.of()).root()));
  }

  private static ParsedQuery parse(String query, Map<String, Value> bindings) {
    return Engine.parse("PREFIX : <http://x.example/> " + query, null, bindings, TestEngine.SYNTAX);
  }

  @Test
  void aFilterMovesBelowAnOptionalThatCannotChangeIt() {
    assertThat(algebra("ASK { ?s :p ?x OPTIONAL { ?s :q ?y } FILTER(isIRI(?x)) }"))
        .contains("(optional (join filter (isiri ?x) (?s :p ?x)) (?s :q ?y))");
  }

  @Test
  void aFilterStaysAboveAnOptionalThatBindsItsVariable() {
    assertThat(algebra("ASK { ?s :p ?x OPTIONAL { ?s :q ?y } FILTER(!BOUND(?y)) }"))
        .contains("(join filter (not (bound ?y)) (optional ");
  }

  @Test
  void anEmptyPathIsGuardedOnlyWhereNoPatternBindsAnEnd() {
    assertThat(algebra("ASK { ?x :p* ?y }")).contains("nodes ?x");
    assertThat(algebra("ASK { ?x :q ?z . ?x :p* ?y }")).doesNotContain("nodes");
  }

  @Test
  void commonPrefixesNeedNoDeclarationButYieldToOne() {
    assertThat(parse("ASK { ?s schema:name ?o }", Map.of()).patterns().get(0).predicate())
        .hasToString("<http://schema.org/name>");
    assertThat(
            parse("PREFIX schema: <https://schema.org/> ASK { ?s schema:name ?o }", Map.of())
                .patterns()
                .get(0)
                .predicate())
        .hasToString("<https://schema.org/name>");
  }

  @Test
  void seedsAreTheIrisThatAreNoVocabulary() {
    ParsedQuery query =
        parse(
            "ASK { :a :p :b . ?s a :Class ; a ?type . VALUES (?s ?type) { (:c :Other) } GRAPH :g { ?s :q+ :d } }",
            Map.of());
    assertThat(Seeds.of(query, List.of()))
        .map(iri -> iri.substring(17))
        .containsExactlyInAnyOrder("a", "b", "c", "d", "g");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "SELECT * {\\n ?s ?p }                  | line 2, column 8: unexpected \"}\"",
        "SELECT * {\\n ?s nope:p ?o }           | line 2, column 5: the prefix nope: is not declared",
        "SELECT * { ?s ?p 'open }               | line 1",
        "SELEKT * {}                            | line 1",
        "SELECT ?o { ?s ?p ?o } GROUP BY ?s     | ?o is neither in GROUP BY nor inside an aggregate",
        "SELECT * { ?s ?p <relative> }          | is relative, and the query has no BASE",
        "insert data { <urn:a> <urn:b> 1 }      | read-only",
        "PREFIX : <urn:x:> DELETE WHERE {?s ?p ?o} | read-only",
        "SELECT * {} LIMIT 99999999999999999999 | bad term",
        "``                                     | the query is empty"
      })
  void aBadQueryIsRefusedWithItsCause(String query, String message) {
    assertThatThrownBy(
            () -> Engine.parse(query.replace("\\n", "\n"), null, Map.of(), TestEngine.SYNTAX))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining(message);
  }

  @Test
  void hugeQueriesAreRefusedByTheirLimits() {
    assertThatThrownBy(() -> parse("ASK " + "{".repeat(5_000) + "}".repeat(5_000), Map.of()))
        .hasMessageContaining("maxNesting()");
    assertThatThrownBy(() -> parse("ASK {} #" + "x".repeat(1_000_000), Map.of()))
        .hasMessageContaining("maxQuerySize()");
  }

  @Test
  void anInitialBindingMustNameAVariable() {
    assertThatThrownBy(() -> parse("ASK { ?s ?p ?o }", Map.of("typo", RDF.TYPE)))
        .hasMessageContaining("?typo");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * { ?s :p ?o } BINDINGS ?s ?o { (:a 1) }",
        "SELECT * FROM DEFAULT { ?s :p ?o ; ; :q 1 ; }",
        "SELECT DISTINCT?x WHERE{}ORDERBY?x LIMIT1",
        "SELECT ?x {} GROUP BY ?x HAVING ?x > 1 && ?x < 5",
        "SELECT (GROUP_CONCAT(?y; SEPARATOR=1) AS ?x) { FILTER(:f(DISTINCT ?y) || SHA224(?y)) }",
        "CONSTRUCT { ?s ^:p ?o ; (:q) ?o } {}",
        "\\u0041SK { ?\\u0073 :p '\\uD83C\\uDCA1' }"
      })
  void whatEarlierReleasesAcceptedBeyondTheGrammarIsStillAccepted(String query) {
    assertThat(parse(query, Map.of())).isNotNull();
  }

  @Test
  void anAnnotationDescribesAReifierOfItsTriple() {
    assertThat(algebra("ASK { :a :p 'x'@ar--rtl ~ ?r {| :by ?who |} }"))
        .contains("(:a :p \"x\"@ar--rtl) (?r ")
        .contains(" <<( :a :p \"x\"@ar--rtl )>>) (?r :by ?who)");
  }

  @Test
  void aColumnCountsCharactersAndALineEndsAtAnyBreak() {
    assertThatThrownBy(() -> parse("ASK {\r\n\r?s :p '🂡' ?o }", Map.of()))
        .hasMessageStartingWith("line 3, column 11");
  }

  @Test
  void thousandsOfAlternativesAreNoLongChain() {
    assertThat(parse("ASK { FILTER(" + "?x = 1 || ".repeat(20_000) + "false) }", Map.of()))
        .isNotNull();
  }

  @Test
  void aShortTextThatStandsForAHugeAlgebraIsRefused() {
    String count = "{ SELECT (COUNT(*) AS ?n) ";
    assertThat(
            List.of(
                "ASK { ?s " + ":p|".repeat(5_000) + ":p " + "1,".repeat(5_000) + "1 }",
                "ASK { GRAPH ?g " + count.repeat(40) + "{ ?s ?p ?o }" + "}".repeat(41),
                "DESCRIBE " + "?s ".repeat(5_000) + "{" + "?s ?p 1.".repeat(5_000) + "}",
                "PREFIX p: <urn:"
                    + "p".repeat(100_000)
                    + "> ASK { ?s :p "
                    + "p:a,".repeat(5_000)
                    + "1 }",
                "ASK { FILTER(" + "1+".repeat(100_000) + "1) }"))
        .allSatisfy(
            query ->
                assertThatThrownBy(() -> parse(query, Map.of()))
                    .isInstanceOf(InvalidQueryException.class)
                    .hasMessageContaining("too many parts"));
  }
}
