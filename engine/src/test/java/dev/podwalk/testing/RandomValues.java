package dev.podwalk.testing;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Random numbers, times and texts for the nodes of {@link RandomSparql}, and the queries that an
 * index answers in its own way: ranges, the first rows of an order, counts, and word search.
 */
public final class RandomValues {
  /** No two are equal by value, so that an order by them leaves no choice. */
  private static final List<String> NUMBERS =
      List.of(
          "-3",
          "-0.5",
          "0",
          "1",
          "1.5e0",
          "02",
          "2.25",
          "'7'^^xsd:int",
          "'10'^^xsd:long",
          "'12.5'^^xsd:float",
          "100");

  /** Likewise. Their order by value is not that of their text. */
  private static final List<String> TIMES =
      List.of(
          "'1969-12-31T23:59:59Z'^^xsd:dateTime",
          "'2020-05-01T23:30:00Z'^^xsd:dateTime",
          "'2020-05-02T01:00:00+02:00'^^xsd:dateTime",
          "'2020-05-02T00:00:00Z'^^xsd:dateTime",
          "'2020-05-02T00:00:00.001Z'^^xsd:dateTime",
          "'2020-05-01T22:00:00-05:00'^^xsd:dateTime",
          "'2021-01-01T00:00:00.5Z'^^xsd:dateTime");

  private static final List<String> DAYS =
      List.of(
          "'1960-02-29'^^xsd:date",
          "'2019-07-01'^^xsd:date",
          "'2019-07-02'^^xsd:date",
          "'2023-01-01'^^xsd:date");

  /** Other spellings of the values above, and terms that no range holds. */
  private static final List<String> OTHERS =
      List.of(
          "01",
          "1.0",
          "1e0",
          "2",
          "7.0",
          "'2020-05-02T02:00:00+02:00'^^xsd:dateTime",
          "'1'",
          "true",
          ":thing",
          "_:b");

  /** Jena compares some of these in a way of its own. */
  private static final List<String> ODD =
      List.of(
          "'NaN'^^xsd:double",
          "'INF'^^xsd:double",
          "'-0.0'^^xsd:double",
          "'0.1'^^xsd:float",
          "0.1",
          "0.1e0",
          "9007199254740993",
          "9007199254740992e0",
          "1.00000000000000000001",
          "'one'^^xsd:integer",
          "'300'^^xsd:byte",
          "'2020-05-02T00:00:00'^^xsd:dateTime",
          "'2020-05-01T24:00:00Z'^^xsd:dateTime",
          "'2020-05-02T00:00:00.0000001Z'^^xsd:dateTime",
          "'2019-07-01+14:00'^^xsd:date");

  private static final List<String> TEXTS =
      List.of(
          "'A wren nests here'",
          "'the nest of a WREN'@en",
          "'Wrens, nesting.'",
          "'Café crème'@fr",
          "'cafe'",
          "'wren nest'^^:note",
          "'wren-nest 7'",
          "''");

  private static final List<String> SEARCHES =
      List.of(
          "'wren'",
          "'wren nest*'",
          "'CAFÉ'",
          "'cre*'",
          "'\"wren nest\"'",
          "'\"a wren\" here'",
          "'7'",
          "'owl'");

  private static final List<String> STANDARD_QUERIES =
      List.of(
          "SELECT * { ?s :number ?v FILTER(?v OP NUMBER) }",
          "SELECT * { ?s :number ?v ; LINK ?o FILTER(?v OP NUMBER && NUMBER OP ?v) }",
          "SELECT * { ?s :time ?v FILTER(?v OP TIME) FILTER(?v OP TIME) }",
          "SELECT * { ?s :day ?v FILTER(?v OP DAY) OPTIONAL { ?s LINK ?o } }",
          "SELECT * { ?s :any ?v FILTER(?v OP NUMBER) }",
          "SELECT * { ?s :any ?v FILTER(?v OP TIME || ?v OP NUMBER) }",
          "SELECT * { ?s ?p ?v FILTER(?v OP TIME && ?p != :odd) }",
          "SELECT * { ?s LINK ?o OPTIONAL { ?o :number ?v FILTER(?v OP NUMBER) } }",
          "SELECT * { ?s LINK ?o OPTIONAL { ?o :number ?v } FILTER(!BOUND(?v) || ?v OP NUMBER) }",
          "SELECT * { ?s LINK ?o FILTER NOT EXISTS { ?s :time ?v FILTER(?v OP TIME) } }",
          "SELECT * { GRAPH ?g { ?s :number ?v } FILTER(?v OP NUMBER) }",
          "SELECT * { ?s :text ?v FILTER(STRSTARTS(?v, 'w')) }",
          "SELECT * { ?s :number ?v } ORDER BY WAY(?v) ?s LIMIT SOME",
          "SELECT * { ?s :time ?v } ORDER BY WAY(?v) WAY(?s) OFFSET SOME LIMIT SOME",
          "SELECT ?v { ?s :time ?v ; LINK ?o } ORDER BY WAY(?v) LIMIT SOME",
          "SELECT DISTINCT ?v { ?s :number ?v FILTER(?v OP NUMBER) } ORDER BY WAY(?v) LIMIT SOME",
          "SELECT ?s ?v { ?s :day ?v MINUS { ?s LINK ?o } } ORDER BY WAY(?v) ?s LIMIT SOME",
          "SELECT ?s ?v { ?s :text ?t OPTIONAL { ?s :number ?v } } ORDER BY WAY(?v) ?s LIMIT SOME",
          "SELECT ?v { { ?s :number ?v } UNION { ?o LINK/:number ?v } } ORDER BY WAY(?v) LIMIT SOME",
          "SELECT * { GRAPH ?g { ?s :time ?v } } ORDER BY WAY(?v) ?g ?s LIMIT SOME",
          "SELECT * { { SELECT * { ?s :number ?v } ORDER BY WAY(?v) ?s LIMIT SOME } ?s LINK ?o }",
          "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
          "SELECT (COUNT(*) AS ?n) { ?s LINK ?o }",
          "SELECT (COUNT(*) AS ?n) { ?s :number NUMBER }",
          "SELECT (COUNT(*) AS ?n) { ?s LINK ?s }",
          "SELECT (COUNT(*) AS ?n) { ?s :time ?v FILTER(?v OP TIME) }",
          "SELECT (COUNT(DISTINCT ?s) AS ?n) (COUNT(DISTINCT ?o) AS ?m) { ?s LINK ?o }",
          "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p",
          "SELECT ?v (COUNT(?s) AS ?n) { ?s :any ?v } GROUP BY ?v",
          "SELECT ?s (COUNT(*) AS ?n) { ?s :number ?v ; LINK ?o } GROUP BY ?s",
          "SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g",
          "SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s LINK ?o } }",
          "SELECT ?s (MIN(?v) AS ?first) (MAX(?v) AS ?last) { ?s :time ?v } GROUP BY ?s");

  private static final List<String> OWN_QUERIES =
      List.of(
          "SELECT * { ?s :text ?v FILTER(pw:matches(?v, SEARCH)) }",
          "SELECT * { ?s ?p ?v FILTER(pw:matches(?v, SEARCH)) }",
          "SELECT * { ?s :text ?v FILTER(!pw:matches(?v, SEARCH)) }",
          "SELECT * { GRAPH ?g { ?s :text ?v } ?s LINK ?o FILTER(pw:matches(?v, SEARCH)) }",
          "SELECT * { ?s :text ?v FILTER(pw:matches(?v, SEARCH) || pw:matches(?v, SEARCH)) }",
          "SELECT * { ?s :odd ?v FILTER(?v OP ODD) }",
          "SELECT * { ?s :odd ?v FILTER(?v OP NUMBER) }",
          "SELECT * { ?s :odd ?v FILTER(?v OP TIME || ?v OP DAY) }",
          "SELECT * { ?s :odd ?v FILTER(?v OP TIME) }",
          "SELECT * { ?s ?p ?v FILTER(?v OP ODD) }");

  private static final Map<String, List<String>> CHOICES =
      Map.ofEntries(
          Map.entry("NUMBER", NUMBERS),
          Map.entry("TIME", TIMES),
          Map.entry("DAY", DAYS),
          Map.entry("OTHER", OTHERS),
          Map.entry("ODD", ODD),
          Map.entry("TEXT", TEXTS),
          Map.entry("SEARCH", SEARCHES),
          Map.entry("LINK", List.of(":p", ":p", ":q", ":r")),
          Map.entry("OP", List.of("<", "<=", ">", ">=", "=")),
          Map.entry("WAY", List.of("ASC", "DESC")),
          Map.entry("SOME", List.of("1", "2", "3", "7")));

  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\b(" + String.join("|", CHOICES.keySet()) + ")\\b");

  private final Random random;
  private final String base;

  public RandomValues(long seed, String base) {
    this.random = new Random(seed);
    this.base = base;
  }

  /** There are few nodes and values, so that documents repeat each other's triples. */
  public String turtle() {
    var turtle = new StringBuilder();
    for (int count = 1 + random.nextInt(2); count > 0; count--) {
      turtle
          .append("<%s/d%d#it> ".formatted(base, random.nextInt(5)))
          .append(
              filled(
                  ":number NUMBER ; :time TIME ; :day DAY ; :any OTHER, NUMBER, TIME ; :odd ODD, ODD ; :text TEXT .\n"));
    }
    return turtle.toString();
  }

  /** A query whose answer SPARQL defines. */
  public String standardQuery() {
    return filled(pick(STANDARD_QUERIES));
  }

  /** A query whose only reference is Podwalk without an index. */
  public String ownQuery() {
    return filled(pick(OWN_QUERIES));
  }

  private String filled(String shape) {
    return PLACEHOLDER
        .matcher(shape)
        .replaceAll(name -> Matcher.quoteReplacement(pick(CHOICES.get(name.group()))));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
