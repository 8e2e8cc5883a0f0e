package dev.podwalk.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.podwalk.testing.TestWeb;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosesTest {
  @AutoClose
  private final TestWeb web =
      new TestWeb()
          .put(
              "/card",
              "<#me> a foaf:Person; foaf:name 'Wren'@en; foaf:age 42; foaf:knows <you#me>;"
                  + " <https://schema.org/jobTitle> 'Diver'; foaf:made <notes/>, <item1> .")
          .put("/you", "<#me> foaf:nick 'Heron' .");

  @TempDir private Path folder;

  private Cli query(String sparql, String... more) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "query",
                    "--only-origin",
                    web.url("/"),
                    "-b",
                    web.url("/"),
                    web.url("/card"),
                    "-q",
                    sparql),
                Arrays.stream(more))
            .toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
        <card> foaf:name ?n                     ; matches <card> foaf:name ?n ; /card#me> where
        <card#i> foaf:name ?n                   ; <card#i>                 ; /card#me> where
        VALUES ?me { <card> } ?me foaf:name ?n  ; ?me foaf:name ?n         ; /card#me> where
        <card> foaf:knows+ ?n                   ; <card> foaf:knows+ ?n    ; /card#me> where
        ?s foaf:made <notes>                    ; ?s foaf:made <notes>     ; /notes/> where
        ?s schema:jobTitle ?t                   ; ?s schema:jobTitle ?t    ; has <https://schema.org/jobTitle>
        ?s foaf:nmae ?n                         ; ?s foaf:nmae ?n          ; 0.1/name> where
        ?s vcard:name ?n                        ; ?s vcard:name ?n         ; 0.1/name> where
        ?s a foaf:person                        ; ?s a foaf:person         ; 0.1/Person> where
        ?s foaf:name 'Wren'                     ; ?s foaf:name "Wren"      ; has "Wren"@en
        ?s foaf:nick ?n . ?t foaf:age '42'      ; ?s foaf:nick ?n          ; has "42"^^
        ?s schema:x|foaf:name 'wren'@en         ; schema:x|foaf:name       ; has "Wren"@en
        ?s foaf:knows/foaf:nik ?n               ; step foaf:nik of ?s foaf:knows/foaf:nik ?n ; 0.1/nick>
        GRAPH <card> { ?s foaf:nick ?n } ?t foaf:knows ?s ; GRAPH <card> { ; in other graphs
        ?s foaf:age ?a FILTER(?a > 50)          ; Every pattern            ; a FILTER left no row
        ?s foaf:knows ?f . ?f foaf:age ?a OPTIONAL { ?s foaf:x ?x } ; Every pattern ; the join left no row
        """)
  void anEmptyAnswerSaysWhy(String where, String pattern, String hint) {
    Cli cli = query("SELECT * { " + where + " }");
    assertThat(cli.code()).isZero();
    assertThat(cli.err()).contains(pattern, hint);
  }

  @Test
  void anotherNumberIsNoNearMiss() {
    assertThat(query("ASK { ?s foaf:made <item2> }").err())
        .contains("matches ?s foaf:made <item2>")
        .doesNotContain("The data has");
  }

  @Test
  void describeNamesTheNearMiss() {
    assertThat(query("DESCRIBE <card>").err()).contains("/card#me> where");
  }

  @Test
  void anAnswerWithRowsHasNoDiagnosis() {
    assertThat(query("SELECT * { { ?s foaf:nmae ?n } UNION { ?s foaf:name ?n } }").err().lines())
        .singleElement()
        .asString()
        .startsWith("1 row");
  }

  @Test
  void aVariableThatNothingBindsIsWarnedOf() {
    assertThat(query("SELECT ?nmae { ?s foaf:name ?name }").err())
        .contains("?nmae is in the result", "Did you mean ?name?");
    assertThat(query("CONSTRUCT { ?s foaf:nick ?x } { ?s foaf:name ?name }").err())
        .contains("?x is in the result", "whole triple");
    assertThat(
            query(
                    "SELECT ?s ?a (COUNT(*) AS ?n) { ?s foaf:name ?x OPTIONAL { ?s foaf:age ?a } } GROUP BY ?s ?a")
                .err())
        .doesNotContain("warning");
  }

  @Test
  void failedDocumentsAreListedUpToABound() throws IOException {
    web.put(
        "/card",
        IntStream.range(0, 103)
            .mapToObj(i -> "<#me> foaf:knows <" + i + ".ttl> .")
            .collect(Collectors.joining("\n")));
    web.otherwise(exchange -> TestWeb.respond(exchange, 404, "text/plain", ""));
    Path stats = folder.resolve("stats.json");
    Cli cli =
        query("SELECT * { ?s foaf:knows/foaf:name ?n }", "-t", "json", "--stats", stats.toString());
    assertThat(cli.err()).contains(".ttl answered 404", "and 98 more failed documents");
    var json = new ObjectMapper();
    for (JsonNode report :
        List.of(json.readTree(stats.toFile()), json.readTree(cli.out()).get("metadata"))) {
      assertThat(report.get("complete").asBoolean()).isTrue();
      assertThat(report.get("failedDocuments")).hasSize(100);
      assertThat(report.at("/failedDocuments/0/url").asText()).startsWith(web.url("/"));
      assertThat(report.at("/failedDocuments/0/cause").asText()).isEqualTo("HTTP 404");
      assertThat(report.get("moreFailed").asInt()).isEqualTo(3);
      assertThat(report.get("whyEmpty").asText()).contains("foaf:name");
    }
    var rows =
        ResultSetMgr.read(
            new ByteArrayInputStream(cli.out().getBytes(UTF_8)), ResultSetLang.RS_JSON);
    assertThat(rows.getResultVars()).containsExactly("s", "n");
  }

  @Test
  void patternsThatWereSearchedAroundAreInTheSummaryAndTheFigures() throws IOException {
    Path stats = folder.resolve("stats.json");
    Cli cli =
        query(
            "SELECT ?s { ?s foaf:knows <you#me> }",
            "--follow=guided",
            "-t",
            "json",
            "--stats",
            stats.toString());
    assertThat(cli.code()).isZero();
    assertThat(cli.err()).contains("around the object of { ?s foaf:knows <you#me> }");
    var json = new ObjectMapper();
    for (JsonNode report :
        List.of(json.readTree(stats.toFile()), json.readTree(cli.out()).get("metadata"))) {
      assertThat(report.get("complete").asBoolean()).isTrue();
      assertThat(report.at("/searchedAround/0").asText()).isEqualTo("?s foaf:knows <you#me>");
    }
  }

  @Test
  void commonSlipsGetTheirOwnHint() throws IOException {
    String file = Files.writeString(folder.resolve("names.rq"), "ASK {}").toString();
    Map<List<String>, String> hints =
        Map.of(
            List.of("query", "ASK { https://pod.example/card#me ?p ?o }"), "needs angle brackets",
            List.of("query", file), "-f " + file,
            List.of("query", "-q", file), "-f " + file,
            List.of("explain", file, web.url("/card")), "-f " + file,
            List.of("query", "-f", "SELECT * { ?s ?p ?o }"), "with -q",
            List.of("SELECT * { ?s ?p ?o }"), "podwalk query",
            List.of("-f", file), "podwalk query",
            List.of(web.url("/card"), "-q", "ASK {}"), "podwalk query");
    hints.forEach(
        (arguments, hint) -> {
          Cli cli = Cli.run(arguments.toArray(String[]::new));
          assertThat(cli.code()).as("%s", arguments).isEqualTo(2);
          assertThat(cli.err()).contains(hint);
        });
  }
}
