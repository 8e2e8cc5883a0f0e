package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.podwalk.internal.results.Format;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final String NAMES = "SELECT ?name { ?s foaf:knows/foaf:name ?name }";

  @AutoClose
  private final TestWeb web =
      new TestWeb()
          .put("/me", "<#it> foaf:knows <you#it> .")
          .put("/you", "<#it> foaf:name 'Héron' .")
          .endless();

  @TempDir private Path folder;

  private Cli on(String command, String seed, String... more) {
    return Cli.run(
        Stream.concat(
                Stream.of(command, "--only-origin", web.url("/"), web.url(seed)),
                Arrays.stream(more))
            .toArray(String[]::new));
  }

  @Test
  void rowsGoToStandardOutputAndOneLineOfSummaryToStandardError() throws IOException {
    Cli cli = on("query", "/me", "-q", NAMES, "--stats", folder.resolve("stats.json").toString());
    assertThat(cli.code()).isZero();
    assertThat(cli.out()).isEqualTo("name\n-----\nHéron\n");
    assertThat(cli.err().lines()).singleElement().asString().startsWith("1 row from 2 documents");
    JsonNode stats = new ObjectMapper().readTree(folder.resolve("stats.json").toFile());
    assertThat(stats.fieldNames())
        .toIterable()
        .contains(
            "requests",
            "documents",
            "failed",
            "bytes",
            "rows",
            "restarts",
            "complete",
            "firstRowMillis",
            "totalMillis");
    assertThat(stats.get("requests").asInt()).isEqualTo(2);
  }

  @Test
  void comunicasHabitsWork() throws IOException {
    JsonNode json =
        new ObjectMapper()
            .readTree(
                on(
                        "query",
                        "/me",
                        "--lenient",
                        "--idp",
                        "void",
                        "-t",
                        "application/sparql-results+json",
                        NAMES)
                    .out());
    assertThat(json.at("/results/bindings/0/name/value").asText()).isEqualTo("Héron");
    assertThat(json.get("metadata")).hasToString("{\"httpRequests\":2,\"complete\":true}");
  }

  @ParameterizedTest
  @EnumSource(
      names = {"JSON", "XML", "CSV", "TSV", "TABLE"},
      mode = EnumSource.Mode.EXCLUDE)
  void triplesParseBackInEverySyntax(Format format) throws IOException {
    String text =
        on("query", "/you", "-t", format.toString(), "CONSTRUCT WHERE { ?s foaf:name ?name }")
            .out();
    assertThat(
            Rio.parse(
                    new StringReader(text),
                    web.url("/"),
                    Rio.getParserFormatForMIMEType(format.mediaType()).orElseThrow())
                .objects())
        .containsExactly(Values.literal("Héron"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/me   | 2 | line 1, column 16 | SELECT * { 'x' } |",
        "/me   | 2 | read-only         | CLEAR ALL        |",
        "/me   | 2 | --follow          | ASK {}           | --follow=far",
        "/me   | 2 | a duration such as | ASK {}          | --timeout=soon",
        "/me   | 2 | format for triples | ASK {}          | -t=turtle",
        "/me   | 2 | --client-id       | ASK {}           | --idp=http://localhost/",
        "/0    | 3 | --max-documents 2 | ASK { ?s ?p ?o FILTER(false) } | --max-documents=2",
        "/0    | 3 | timeout           | SELECT (COUNT(*) AS ?n) { ?s <urn:x:next> ?o } | --timeout=300ms",
        "/gone | 1 | answered 404      | ASK { ?s ?p ?o } |"
      })
  void exitCodesAndMessagesNameTheCause(
      String seed, int code, String message, String query, String flag) {
    web.handle("/gone", exchange -> TestWeb.respond(exchange, 404, "text/plain", ""))
        .handle("/gone/", exchange -> TestWeb.respond(exchange, 404, "text/plain", ""));
    Cli cli = flag == null ? on("query", seed, "-q", query) : on("query", seed, "-q", query, flag);
    assertThat(cli.err()).contains(message).doesNotContain("Exception");
    assertThat(cli.code()).isEqualTo(code);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aQueryFileMayBeSavedAnyWay(String charset) throws IOException {
    Path file =
        Files.write(
            folder.resolve("q.rq"),
            "\uFEFFaSk {\r\n ?s foaf:name 'Héron' # é\r\n}\r\n".getBytes(Charset.forName(charset)));
    assertThat(on("query", "/you", "-f", file.toString()).out()).isEqualTo("true\n");
  }

  @Test
  void podTextSteersNeitherTerminalNorSpreadsheet() {
    web.put("/odd", ":s :p '\\u001B[2J', '=1+1', -1 . <urn:x:\\u001B> :p 1 .");
    String query = "SELECT ?o { :s :p ?o }".replace(":s :p", "<urn:x:s> <urn:x:p>");
    Cli table = on("query", "/odd", query);
    assertThat(table.out() + table.err()).contains("\\u001B[2J").doesNotContain("\u001B");
    assertThat(on("query", "/odd", "DESCRIBE <urn:x:s>").out())
        .contains("\\u001B[2J")
        .doesNotContain("\u001B");
    assertThat(on("query", "/odd", "-t", "csv", query).out())
        .contains("\r\n'=1+1\r\n", "\r\n-1\r\n");
    assertThat(on("query", "/odd", "-t", "csv", "--raw-csv", query).out()).contains("\r\n=1+1\r\n");
  }

  @Test
  void onlyACommandThatTakesStatsSuggestsIt() {
    web.put("/many", "<#it> foaf:knows <a#it>, <b#it>, <c#it>, <d#it>, <e#it>, <f#it>, <g#it> .");
    web.otherwise(exchange -> TestWeb.respond(exchange, 404, "text/plain", ""));
    String update = "DELETE { ?s foaf:name ?name } WHERE { ?s foaf:knows/foaf:name ?name }";
    assertThat(on("query", "/many", NAMES).err()).contains("more failed documents; --stats FILE");
    assertThat(on("update", "/many", "--dry-run", "--insist", update).err())
        .contains("more failed documents")
        .doesNotContain("--stats");
  }

  @ParameterizedTest
  @CsvSource({
    "endpoint, --max-watches=-1, --max-watches must be",
    "demo, --stats=no-such-folder/stats.json, does not exist"
  })
  void aBadFlagFailsBeforeAnythingStarts(String command, String flag, String message) {
    Cli cli = Cli.run(command, "--port=0", flag);
    assertThat(cli.code()).isEqualTo(2);
    assertThat(cli.err()).contains(message).doesNotContain("http://");
  }

  @Test
  void aBareRateLimitDoesNotSwallowTheSeed() {
    assertThat(
            Cli.run("query", "--only-origin", web.url("/"), "--rate-limit", web.url("/me"), NAMES)
                .out())
        .contains("Héron");
    assertThat(
            on(
                    "query",
                    "/me",
                    "--rate-limit",
                    "200/s",
                    "--latency",
                    "2ms",
                    "--latency-gamma",
                    "2",
                    "--tune",
                    "phi=0.01",
                    NAMES)
                .out())
        .contains("Héron");
  }

  @Test
  void explainShowsEstimatesActualRowsAndTheWayToADocument() {
    assertThat(on("explain", "/me", NAMES).out())
        .contains("?s :knows", "estimated ")
        .doesNotContain("actual");
    assertThat(web.requests()).containsExactly("/me");
    assertThat(on("explain", "/me", "--analyze", "--planner", "crop", NAMES).out())
        .contains("actual 1", "robustness", "No restarts");
    assertThat(on("explain", "/me", "--why", web.url("/you#it"), NAMES).out().lines())
        .hasSize(3)
        .startsWith("seed: " + web.url("/me"))
        .endsWith(web.url("/you  (read)"));
    assertThat(on("explain", "/me", "--why", web.url("/other"), NAMES).err())
        .contains("was not reached");
  }

  @Test
  void voidWritesAnIndexThatExplainListsTheFrontOf() throws IOException {
    Files.writeString(folder.resolve("me.ttl"), TestWeb.PREFIXES + "<#it> foaf:knows <you#it> .");
    Files.writeString(folder.resolve("you.ttl"), TestWeb.PREFIXES + "<#it> foaf:name 'Héron' .");
    String index = folder.resolve("index.void").toString();
    assertThat(
            Cli.run("void", folder.toString(), "--base", web.url("/"), "--source-index", index)
                .code())
        .isZero();
    assertThat(Cli.run("explain", "--planner", "pareto", "--source-index", index, NAMES).out())
        .containsPattern("\\* +2 +2.0 +1.0");
    assertThat(
            Cli.run(
                    "query",
                    "--only-origin",
                    web.url("/"),
                    "--planner",
                    "pareto",
                    "--source-index",
                    index,
                    NAMES)
                .out())
        .contains("Héron");
  }

  @Test
  void everyConfigurationOfThePaperRuns() throws IOException {
    Path query = Files.writeString(folder.resolve("q.rq"), "SELECT * { VALUES ?n { 1 } }");
    Cli cli =
        Cli.run(
            "bench",
            query.toString(),
            "--preset",
            "paper",
            "--warmup",
            "0",
            "--repeats",
            "1",
            "-o",
            folder.resolve("out").toString());
    assertThat(cli.out().lines().filter(line -> line.contains(" 1 / 1 "))).hasSize(54);
  }

  @Test
  void benchWithoutQueriesRunsOnTheSamplePods() {
    assertThat(
            Cli.run(
                    "bench",
                    "--matrix",
                    "follow=match,guided",
                    "--strict",
                    "--repeats",
                    "1",
                    "-o",
                    folder.toString())
                .out()
                .lines())
        .filteredOn(line -> line.contains("5 / 5"))
        .hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"query", "explain", "demo", "endpoint", "serve", "void", "bench", "completion"})
  void everyCommandHasHelpWithAnExampleAndCompletion(String command) {
    assertThat(Cli.run(command, "--help").out()).contains("Example");
    assertThat(Cli.run("completion").out()).contains("_picocli_podwalk_" + command);
  }

  @Test
  void theQueryMayComeBeforeItsSeeds() {
    Cli run = Cli.run("query", NAMES, web.url("/me"), "--only-origin", web.url("/"));
    assertThat(run.out()).as(run.err()).contains("Héron");
    assertThat(Cli.run("query", "ASK {}", "missing.ttl").err())
        .contains("a seed must be", "missing.ttl");
  }
}
