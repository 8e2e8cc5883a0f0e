package dev.podwalk.internal.sparql.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.base.settings.SyntaxSettings;
import dev.podwalk.internal.base.text.Excerpt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.Test;

/** Damages valid texts at random. {@code -Dfuzz.texts=50000000} makes a long run of it. */
class ParserFuzzTest {
  private static final SyntaxSettings SETTINGS =
      new SyntaxSettings(1_000_000, 100, Map.of(":", "urn:x:"));

  private static final List<String> VALID =
      List.of(
          "VERSION '1.2' BASE <b/> PREFIX e: <e#> SELECT DISTINCT ?s ( COUNT ( DISTINCT * ) AS ?n ) FROM <d> FROM NAMED e:g { ?s a e:C ; :p 1 , -2.5 , 1e3 , \"a\\n\" @en--ltr , 'b' ^^ :t . } GROUP BY ?s ( ?s + 1 AS ?k ) HAVING ( SUM ( ?x ) > 1 ) ORDER BY DESC ( ?n ) ?s LIMIT 1 OFFSET 2",
          "SELECT * { << ?s :p [ ] ~ ?r >> :q <<( ?a ?b <<( _:c a ?x )>> )>> ~ :r {| :by ( 1 [ :p ?x ] ) |} . BIND ( <<( ?s a 1 )>> AS ?t ) } VALUES ( ?x ?y ) { ( <<( :a :b 1 )>> UNDEF ) }",
          "ASK { ?s ( :p | ^ :q / ! ( a | ^ :r ) ) * ?o OPTIONAL { ?o :p + ?x FILTER NOT EXISTS { ?x :q ? _:b } } MINUS { GRAPH ?g { ?s ?p ?g } } { } UNION { SELECT ?s ( MIN ( ?o ) AS ?m ) { ?s ?p ?o } GROUP BY ?s } }",
          "CONSTRUCT { ?s :p [ :q ( ?o ) ] {| :r ?x |} } WHERE { SERVICE SILENT ?e { SELECT ?x { VALUES ?x { 1 :a } ?s ?x ?o FILTER BOUND ( ?x ) } ORDER BY ?x } }",
          "DESCRIBE ?s :a { SERVICE :e { ?s :p ?x FILTER pw:matches ( ?x , 'w' ) } FILTER ( ! ?a && ?b NOT IN ( 1 , - ?x * 2 -1 ) || REGEX ( STR ( ?s ) , 'a' ) != :f ( ) ) }",
          "CONSTRUCT WHERE { ?s :p ?o ~ _:r . << ?s :p ?x >> }",
          "INSERT DATA { :a :p _:b {| :q 1 |} . GRAPH :g { :a :p ( true ) } } ; DELETE WHERE { ?s :p <<( ?a :q ?x )>> } ; LOAD SILENT :a INTO GRAPH :b",
          "WITH :g DELETE { ?s :p ?x ~ ?r } INSERT { GRAPH ?g { ?s :p [ ] } } USING :a USING NAMED :b WHERE { ?s ?p ?x } ; COPY :a TO :b");

  private static final List<String> WORDS =
      Stream.concat(
              VALID.stream().flatMap(text -> Stream.of(text.split(" ", -1))).distinct(),
              Stream.of(
                  "\\", "\\u", "\\u0041", "\\uD83C", "\uD83C", "\0", "#", "\n", "\"\"\"", "%", "“",
                  "<", "@", "é", "🂡"))
          .toList();

  private static final List<Given> GIVEN =
      List.of(
          Given.of(Map.of()),
          Given.of(Map.<String, Value>of("x", Values.literal("\\u\"}"))),
          new Given(Map.of("x", RDF.TYPE), Map.of("s", List.of(RDF.NIL)), 1L, 1L));

  @Test
  void aDamagedTextIsParsedOrRefusedWithItsPlace() {
    var random = new Random(1);
    long texts = Long.getLong("fuzz.texts", 8_000);
    long parsed = 0;
    for (long i = 0; i < texts; i++) {
      String valid = VALID.get(random.nextInt(VALID.size()));
      String text = damaged(valid, random);
      Given given = GIVEN.get(random.nextInt(GIVEN.size()));
      try {
        var unused =
            valid.matches("(INSERT|WITH).*")
                ? UpdateParser.parse(text, "http://b.example/", given, SETTINGS)
                : QueryParser.parse(text, "http://b.example/", given, SETTINGS);
        parsed++;
      } catch (InvalidQueryException refused) {
        assertThat(refused.getMessage())
            .as(Excerpt.of(text, 1_000))
            .hasSizeLessThan(500)
            .doesNotContain("null")
            .matches("(?s)(line \\d+, column \\d+: |the query |\\?\\w is given a value).*");
      } catch (RuntimeException crash) {
        throw new AssertionError(Excerpt.of(text, 1_000), crash);
      }
    }
    assertThat(parsed).as("texts that were still valid").isGreaterThan(texts / 50);
  }

  static String damaged(String valid, Random random) {
    List<String> words = new ArrayList<>(List.of(valid.split(" ", -1)));
    for (int edits = 1 + random.nextInt(3); edits > 0 && !words.isEmpty(); edits--) {
      int at = random.nextInt(words.size());
      List<String> stretch = words.subList(at, Math.min(words.size(), at + 1 + random.nextInt(8)));
      String word = WORDS.get(random.nextInt(WORDS.size()));
      switch (random.nextInt(7)) {
        case 0 -> words.add(at, word);
        case 1 -> words.set(at, word);
        case 2 -> words.remove(at);
        case 3 -> stretch.clear();
        case 4 ->
            words.set(
                at, words.get(at).substring(random.nextInt(words.get(at).length() + 1)) + word);
        case 5 -> Collections.swap(words, at, random.nextInt(words.size()));
        default -> {
          int times = random.nextInt(500) == 0 ? 1 << random.nextInt(17) : 1;
          words.add(
              at,
              (String.join(" ", stretch) + " ")
                  .repeat(stretch.toString().length() > 200 ? 1 : times));
        }
      }
    }
    return String.join(random.nextInt(10) == 0 ? "" : " ", words);
  }
}
