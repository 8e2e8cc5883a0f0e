package dev.podwalk.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.testing.TestWeb;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.apache.jena.graph.Graph;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.graph.GraphFactory;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jena reads each format back, if it knows its RDF 1.2 form. */
class Rdf12FormatsTest {
  private static final String DIRECTED = "<#it> :name 'a \"<&\\r'@ar--rtl, 'b'@en ; :knows _:x .";
  private static final String DATA =
      DIRECTED
          + "_:r :claims <<( _:x :says <<( <#it> :name '=é,\\t\"'@he--ltr )>> )>>, <<( _:r :is 1.50 )>> .";
  private static final String ALL = "CONSTRUCT WHERE { ?s ?p ?o }";

  @AutoClose
  private final TestWeb web = new TestWeb().put("/data", DATA).put("/directed", DIRECTED);

  private Cli query(String path, String query, String format) {
    return Cli.run(
        "query",
        web.url(path),
        "--only-origin",
        web.url("/"),
        "--follow",
        "none",
        "-q",
        query,
        "-t",
        format);
  }

  private void assertSame(Graph actual, String turtle, String path) {
    Graph expected =
        RDFParser.fromString(TestWeb.PREFIXES + turtle, Lang.TURTLE).base(web.url(path)).toGraph();
    assertThat(IsoMatcher.isomorphic(actual, expected)).as("%s", actual).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"text/turtle", "application/n-triples", "application/n-quads", "application/trig"})
  void graphsKeepTheNewTerms(String type) {
    String text = query("/data", ALL, type).out();

    assertSame(
        RDFParser.fromString(text, RDFLanguages.contentTypeToLang(type)).toGraph(), DATA, "/data");
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "xml"})
  void rowsKeepTheNewTerms(String format) {
    Lang syntax = format.equals("json") ? ResultSetLang.RS_JSON : ResultSetLang.RS_XML;
    String text = query("/data", "SELECT * { ?s ?p ?o }", format).out();

    Graph graph = GraphFactory.createDefaultGraph();
    ResultSetMgr.read(new ByteArrayInputStream(text.getBytes(UTF_8)), syntax)
        .forEachRemaining(
            row -> graph.add(row.get("s").asNode(), row.get("p").asNode(), row.get("o").asNode()));
    assertSame(graph, DATA, "/data");
  }

  @Test
  void csvAndTablesSpellATripleTermOut() {
    web.put("/one", "<#it> :claims <<( :s :p 'say \"hi\"\\u001B' )>> .");
    String select = "SELECT ?o { ?s ?p ?o }";

    assertThat(query("/one", select, "csv").out())
        .isEqualTo("o\r\n\"<<( urn:x:s urn:x:p \"\"say \"\"\"\"hi\"\"\"\"\u001B\"\" )>>\"\r\n");
    assertThat(query("/one", select, "table").out())
        .endsWith("<<( urn:x:s urn:x:p \"say \"hi\"\\u001B\" )>>\n");
  }

  @Test
  void jsonLdKeepsADirectionAndRefusesATripleTerm() {
    assertThat(query("/directed", ALL, "jsonld").out())
        .containsPattern("\"@language\": ?\"ar\", \"@direction\": \"rtl\"");

    Cli refused = query("/data", ALL, "jsonld");
    assertThat(refused.code()).isEqualTo(1);
    assertThat(refused.err()).contains("triple term", "JSON-LD cannot carry");
  }

  @Test
  void rdfXmlKeepsTheNewTerms() {
    web.put("/one", ":r :is 1 ; :claims <<( :s :p '<'@ar--rtl )>> ; :was 2 .");

    assertThat(query("/one", ALL, "rdfxml").out().replaceAll(">\\s+<", "><"))
        .contains(
            "</rdf:Description><rdf:Description rdf:version='1.2' rdf:about='urn:x:r'><claims xmlns='urn:x:' rdf:parseType='Triple'>"
                + "<rdf:Description rdf:about='urn:x:s'><p xmlns='urn:x:' xml:lang='ar' xmlns:its='http://www.w3.org/2005/11/its' its:version='2.0' its:dir='rtl'>&lt;</p>"
                + "</rdf:Description></claims></rdf:Description><rdf:Description rdf:about=\"urn:x:r\">");
  }

  @Test
  void tsvHasTheTermsAsTurtleDoes() {
    String text = query("/data", "SELECT * { ?s ?p ?o }", "tsv").out();

    String turtle = text.lines().skip(1).map(row -> row + " .\n").collect(Collectors.joining());
    assertThat(text.lines()).allMatch(row -> row.split("\t", -1).length == 3);
    assertSame(RDFParser.fromString(turtle, Lang.TURTLE).toGraph(), DATA, "/data");
  }

  @Test
  void anExportKeepsTheNewTerms(@TempDir Path cache) {
    Cli.run(
        "query",
        web.url("/data"),
        "--only-origin",
        web.url("/"),
        "--follow",
        "none",
        "--cache-dir",
        cache.toString(),
        "-q",
        ALL);

    String quads = Cli.run("cache", "export", "--cache-dir", cache.toString()).out();

    assertSame(
        RDFParser.fromString(quads, Lang.NQUADS).toDatasetGraph().getUnionGraph(), DATA, "/data");
  }
}
