package dev.podwalk.internal.exec.expression;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.run.Output;
import dev.podwalk.testing.TestEngine;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
  @AutoClose private static final TestEngine ENGINE = new TestEngine();

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '`',
      textBlock =
          """
    ' 2 '^^xsd:integer + 1 → error
    isNumeric('.'^^xsd:decimal) → false^boolean
    isNumeric('128'^^xsd:byte) → false^boolean
    isNumeric('1d'^^xsd:double) → false^boolean
    isNumeric('18446744073709551615'^^xsd:unsignedLong) → true^boolean
    IF('x'^^xsd:integer, 1, 2) → error
    '1e99999999999'^^xsd:double + 1 → INF^double
    '1e9'^^xsd:decimal + 1 → error
    1 / 0 → error
    -1e0 / 0 → -INF^double
    1 / 3 → 0.333333333333333333333333^decimal
    9223372036854775807 + 1 → 9223372036854775808^integer
    0e0 / 0 = 0e0 / 0 → false^boolean
    0e0 / 0 != 0e0 / 0 → true^boolean
    0e0 / 0 >= 1 → false^boolean
    -0e0 = 0 → true^boolean
    '0.1'^^xsd:float > 0.1e0 → true^boolean
    '0.1'^^xsd:float = 0.1 → true^boolean
    '16777216'^^xsd:float = 16777217 → false^boolean
    '0.5'^^xsd:float + 1 → 1.5^float
    ROUND(-4.5) → -4^decimal
    ROUND(-0.5e0) → -0.0^double
    ROUND(0.49999999999999994e0) → 0.0^double
    ROUND(1e300) → 1.0E300^double
    ROUND('x'^^xsd:integer) → error
    CEIL(-0.5e0) → -0.0^double
    FLOOR(-1.5) → -2^decimal
    ABS('-128'^^xsd:byte) → 128^integer
    fn:abs(-1) → 1^integer
    fn:matches('a') → error
    fn:upper-case('a') → A^string
    SECONDS('2021-05-06T07:08:00.0005Z'^^xsd:dateTime) → 0.0005^decimal
    SECONDS('-PT90.5S'^^xsd:duration) → -30.5^decimal
    YEAR('1999-12-31T24:00:00'^^xsd:dateTime) → 2000^integer
    YEAR('2020'^^xsd:gYear) → 2020^integer
    YEAR('2021-02-29'^^xsd:date) → error
    TIMEZONE('2020-01-01-05:30'^^xsd:date) → -PT5H30M^dayTimeDuration
    '2020-01-01T00:00:00'^^xsd:dateTime < '2020-01-01T00:00:01Z'^^xsd:dateTime → true^boolean
    '2020-13-01T00:00:00Z'^^xsd:dateTime < '2021-01-01T00:00:00Z'^^xsd:dateTime → error
    '2020-01-02+14:00'^^xsd:date = '2020-01-01-10:00'^^xsd:date → true^boolean
    '2020-01-01'^^xsd:date + 'P99999999999999999999D'^^xsd:duration → error
    '2020-01-01T00:00:00.000Z'^^xsd:dateTime + 'P1D'^^xsd:duration → 2020-01-02T00:00:00.000Z^dateTime
    '00:30:00'^^xsd:time - 'PT1H'^^xsd:dayTimeDuration → 23:30:00^time
    'P1M'^^xsd:duration < 'P30D'^^xsd:duration → error
    'P1M'^^xsd:duration < 'P32D'^^xsd:duration → true^boolean
    xsd:integer('many'^^xsd:integer) → error
    xsd:integer(' 02 ') → 2^integer
    xsd:integer(-2.9e0) → -2^integer
    xsd:integer('2.5') → error
    xsd:byte(128) → error
    xsd:decimal('INF'^^xsd:double) → error
    xsd:double(true) → 1.0^double
    xsd:boolean('NaN'^^xsd:float) → false^boolean
    xsd:boolean('yes') → error
    xsd:string(-0e0) → -0^string
    xsd:string(1e6) → 1.0E6^string
    xsd:string(1e-6) → 0.000001^string
    xsd:string(2e23) → 2.0E23^string
    xsd:string(2.50) → 2.5^string
    xsd:string('1'^^xsd:boolean) → true^string
    xsd:date('2020-01-01T23:00:00-05:00'^^xsd:dateTime) → 2020-01-01-05:00^date
    xsd:dateTime('2020-01-01'^^xsd:date) → 2020-01-01T00:00:00^dateTime
    xsd:dayTimeDuration('P1Y2D'^^xsd:duration) → P2D^dayTimeDuration
    'Ａ' < '🌍' → true^boolean
    CONTAINS('abc', 'b'@en) → error
    CONTAINS('abc'@en, 'b'@fr) → error
    STRSTARTS('abc'@en-GB, 'a'@EN-gb) → true^boolean
    STRAFTER('abc'@en, 'a'@EN) → bc@en
    CONCAT('a'@en, 'b'@EN) → ab@en
    SUBSTR('abc', -1e0 / 0, 1e0 / 0) → ^string
    SUBSTR('abc', 0e0 / 0) → ^string
    STRLANG('x', 'no tag') → error
    STRLANG('x', '') → error
    STRLANG('x', 'de-1996') → x@de-1996
    STRDT('x', rdf:langString) → error
    REPLACE('abc'@en, 'b', '-') → a-c@en
    """)
  void expressionsHaveTheValuesOfTheStandard(String expression, String expected) {
    assertThat(select("SELECT (" + expression + " AS ?v) {}")).containsExactly(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'-INF'^^xsd:double 2 9.5 1e1 100 'INF'^^xsd:float 'NaN'^^xsd:double '1y'^^xsd:integer",
        "'-P1Y'^^xsd:duration 'PT9M'^^xsd:dayTimeDuration 'PT10M'^^xsd:duration 'P1D'^^xsd:duration 'P1M'^^xsd:duration",
        "'2020-01-01T12:00:00+05:00'^^xsd:dateTime '2020-01-01T08:00:00'^^xsd:dateTime '2020-01-01T08:00:00.5Z'^^xsd:dateTime '2020-01-02'^^xsd:date",
        "'B' 'a' 'a'@en 'b' 'Ａ' '🌍'"
      })
  void orderByMinAndMaxAgree(String ascending) {
    List<String> expected = select("SELECT ?v { VALUES ?v { " + ascending + " } }");
    var terms = Arrays.asList(ascending.split(" ", -1));
    Collections.shuffle(terms, new Random(1));
    String data = "{ VALUES ?x { " + String.join(" ", terms) + " } }";
    assertThat(select("SELECT (?x AS ?v) " + data + " ORDER BY ?x")).isEqualTo(expected);
    assertThat(select("SELECT (MIN(?x) AS ?v) " + data)).containsExactly(expected.get(0));
    assertThat(select("SELECT (MAX(?x) AS ?v) " + data))
        .containsExactly(expected.get(expected.size() - 1));
  }

  @Test
  void theNextKeyDecidesBetweenSpellingsOfOneValue() {
    assertThat(
            select("SELECT ?v { VALUES (?x ?v) { (1 'c') (1.0 'a') (1e0 'b') } } ORDER BY ?x ?v"))
        .containsExactly("a^string", "b^string", "c^string");
  }

  @Test
  void anIllTypedNumberLeavesASumUnbound() {
    assertThat(select("SELECT (SUM(?x) AS ?v) { VALUES ?x { 1 ' 2 '^^xsd:integer 3 } }"))
        .containsExactly("error");
  }

  private static List<String> select(String query) {
    String text =
        "PREFIX fn: <http://www.w3.org/2005/xpath-functions#> PREFIX rdf: <"
            + RDF.NAMESPACE
            + "> PREFIX xsd: <"
            + XSD.NAMESPACE
            + "> "
            + query;
    return ENGINE
        .start(
            Engine.parse(text, null, Map.of(), TestEngine.SYNTAX),
            new SettingsBuilder(),
            Output.rows())
        .stream()
        .map(
            row ->
                row.getValue("v") instanceof Literal literal
                    ? literal.getLabel()
                        + literal
                            .getLanguage()
                            .map(tag -> "@" + tag)
                            .orElse("^" + literal.getDatatype().getLocalName())
                    : "error")
        .toList();
  }
}
