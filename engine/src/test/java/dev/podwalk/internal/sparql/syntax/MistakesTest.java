package dev.podwalk.internal.sparql.syntax;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.base.settings.SyntaxSettings;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakesTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '§',
      textBlock =
          """
          SELECT * { ?s :knows ?f ?f :name ?n }            => 25 => A dot may be missing
          SELECT * { ?s :name "x"@en :age 1 }              => 28 => A semicolon may be missing
          SELECT * { ?s :name "x" "1"^^xsd:int }           => 25 => A comma may be missing
          SELECT * { ?s :knows ?f ; ?f :name ?n }          => 36 => that must be a dot
          SELECT * { ?s :name ?n . :age ?a }               => 34 => must be a semicolon
          SELECT * { ?s :name }                            => 21 => a subject, a predicate and an object
          SELECT * { ?s ex:name ?n }                       => 15 => the prefix ex: is not declared
          SELECT * { ?s :name “Ann” }                      => 21 => “ is a curly quote
          SELECT * { ?s :name "Ann” }                      => 21 => a curly quote does not close it
          SELECT * { ?s\u00A0:name ?n }                    => 14 => no-break space
          SELECT * { ?s\u200B :name ?n }                   => 14 => invisible character (U+200B)
          SELECT * { ?s :name "Ann }                       => 21 => string is never closed
          SELECT * { ?s :name ?n                           => 23 => "{" at line 1, column 10 is never closed
          SELECT * { ?s :name ?n } }                       => 26 => Nothing is open
          SELECT * { FILTER(STRLEN(?n) > 1 }               => 34 => "(" at line 1, column 18 is never closed
          SELECT * { https://a.example/?a&b :name ?n }     => 12 => a URL needs angle brackets
          SELECT * { <https://a.example/a b> :name ?n }    => 12 => cannot have a space
          SELECT * { <https://a.example/a :name ?n }       => 12 => lacks its closing >
          SELECT * { :people/ann :name ?n }                => 19 => cannot have a slash
          SELECT * { ?s :name ?first-name }                => 27 => cannot have a hyphen
          SELECT * { ?s :name name }                       => 21 => A variable begins with ?
          SELECT * { ?s A :Person }                        => 15 => in lower case
          SELECT * { ?s :born 2001-02-03 }                 => 25 => A date needs quotes
          SELECT * { ?s :born "2001"^xsd:gYear }           => 27 => two carets
          SELECT * { ?s :name "Ann"@en--LTR }              => 31 => ltr or rtl
          SELCT * {}                                       =>  1 => Did you mean SELECT?
          SELECT * { OPTINAL { ?s ?p ?o } }                => 12 => Did you mean OPTIONAL?
          SELECT ?a, ?b {}                                 => 10 => by spaces, not commas
          SELECT COUNT(?a) {}                              =>  8 => needs brackets and a name
          SELECT (COUNT(?a)) {}                            => 18 => needs a name
          SELECT ?b (COUNT(?a) AS ?n) {}                   =>  8 => neither in GROUP BY nor inside
          SELECT * { FILTER ?a > 1 }                       => 19 => FILTER needs brackets
          SELECT * { FILTER LANG(?a) = "en" }              => 28 => FILTER needs brackets
          SELECT * { FILTER(?a == 1) }                     => 23 => Equality is a single =
          SELECT * { FILTER(?a <> 1) }                     => 22 => Write !=
          SELECT * { FILTER(?a > 1 AND ?b > 1) }           => 26 => Write &&
          SELECT * { FILTER(?a LIKE "x%") }                => 22 => Use CONTAINS or REGEX
          SELECT * { FILTER(REGEX(?a, "\\d")) }            => 30 => for a backslash
          SELECT * { FILTER(CONTAINS(?a)) }                => 19 => CONTAINS takes 2 arguments, not 1
          SELECT * { FILTER(LOWER(?a) = "x") }             => 19 => no function LOWER
          SELECT * { FILTER(COUNT(?a) > 1) }               => 19 => only in SELECT, HAVING or ORDER BY
          SELECT * { ?s ?p ?o } FILTER(?o)                 => 23 => belongs inside the braces
          SELECT * { ?s ?p ?o NOT EXISTS {} }              => 21 => needs FILTER before it
          SELECT * { ?s ?p ?o LIMIT 1 }                    => 21 => belongs after the closing brace
          SELECT * {} LIMIT 1 ORDER BY ?a                  => 21 => in this order
          SELECT * {} ORDER BY ?a DESC                     => 29 => ORDER BY DESC(?x)
          SELECT * {} ORDER ?a                             => 19 => expected BY
          SELECT * { OPTIONAL ?s ?p ?o }                   => 21 => needs braces
          SELECT * { ?s ?p 1 UNION ?s ?p 2 }               => 20 => Both sides of UNION
          SELECT * { BIND(?a = 1) }                        => 23 => BIND(1 AS ?x)
          SELECT * { BIND(<< ?s ?p ?o >> AS ?t) }          => 17 => <<( s p o )>>
          SELECT * { VALUES ?a { 1, 2 } }                  => 25 => by spaces, not commas
          SELECT * {} // all                               => 13 => A comment begins with #
          SELECT * {} ;                                    => 13 => does not end with a semicolon
          @prefix a: <urn:a> . SELECT * {}                 =>  1 => without @
          PREFIX a: <urn:a> . SELECT * {}                  => 19 => without a dot
          PREFIX ex <urn:a> SELECT * {}                    =>  8 => A prefix ends in a colon
          """)
  void aCommonMistakeIsNamedWhereItStands(String query, int column, String cause) {
    var settings = new SyntaxSettings(1_000, 10, Map.of(":", "urn:x:"));
    assertThatThrownBy(() -> QueryParser.parse(query, null, Given.of(Map.of()), settings))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageStartingWith("line 1, column " + column + ": ")
        .hasMessageContaining(cause);
  }
}
