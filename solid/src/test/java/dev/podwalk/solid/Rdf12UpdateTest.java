package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.UpdateReport;
import dev.podwalk.testing.TestWeb;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Graph;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.util.IsoMatcher;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Updates of triple terms and directions, on servers that know RDF 1.2 and on the real ones, which
 * do not.
 */
class Rdf12UpdateTest {
  @AutoClose private final WritablePod pod = new WritablePod();

  private String folder = pod.url("/");

  private UpdateReport update(String text, UnaryOperator<Update> options) {
    try (Podwalk engine = Podwalk.builder().onlyOrigin(folder).build()) {
      return options.apply(engine.prepareUpdate(TestWeb.PREFIXES + text).base(folder)).run();
    }
  }

  private UpdateReport update(String text) {
    return update(text, update -> update);
  }

  private void put(String name, String turtle) throws Exception {
    PlainClient.put(folder + name, "text/turtle", "@prefix : <urn:x:> . " + turtle);
  }

  private void assertHolds(String name, String turtle) throws Exception {
    Graph actual = PlainClient.get(folder + name);
    Graph expected =
        RDFParser.fromString(TestWeb.PREFIXES + turtle, Lang.TURTLE).base(folder + name).toGraph();
    assertThat(IsoMatcher.isomorphic(actual, expected)).as("%s is %s", name, actual).isTrue();
  }

  @Test
  void aServerThatKnowsRdf12IsPatched() throws Exception {
    pod.put("/a", "<#it> :is 1 .");

    update(
        "INSERT { <a#r> :claims <<( <a#it> :is ?n )>> ; :by 'x'@ar--rtl } WHERE { <a#it> :is ?n }");

    assertThat(pod.writes).containsExactly("PATCH /a");
    assertHolds("a", "<#it> :is 1 . <#r> :claims <<( <#it> :is 1 )>> ; :by 'x'@ar--rtl .");
  }

  @Test
  void anAnnotationGoesWhereItsTripleIs() throws Exception {
    pod.put("/card", "<#me> :name 'Ann' .").put("/private", "<card#me> :phone '1' .");

    update(
        "DELETE { <card#me> :phone ?old } INSERT { <card#me> :phone '2' {| :was ?old |} } WHERE { <card#me> :phone ?old }",
        update -> update.seed(folder + "private"));
    update("INSERT DATA { <card#me> :age 3 {| :by :me |} }");

    assertHolds("private", "<card#me> :phone '2' {| :was '1' |} .");
    assertHolds("card", "<#me> :name 'Ann' ; :age 3 {| :by :me |} .");
  }

  @Test
  void aCopyHasBlankNodesOfItsOwnAlsoInsideTripleTerms() throws Exception {
    String turtle = "<urn:x:it> :has _:x . _:x :is 1 {| :by [] |} .";
    pod.put("/a", turtle);

    assertThat(update("COPY <a> TO <b>").warnings()).isEmpty();

    assertHolds("b", turtle);
  }

  @Test
  void anAnnotationChoosesWhatAWildcardDeletes() throws Exception {
    pod.put("/a", "<#it> :knows <b#it> .").put("/b", "<#it> :is 1, 2 ~ <#r> {| :by :bob |} .");

    update(
        "DELETE { ?s ?p ?o } WHERE { ?s ?p ?o {| :by :bob |} }",
        update -> update.seed(folder + "a"));

    assertHolds("b", "<#it> :is 1 . << <#it> :is 2 ~ <#r> >> :by :bob .");
  }

  @Test
  void aTripleTermIsNoSubject() throws Exception {
    pod.put("/a", "<#r> :claims <<( :s :p :o )>> .");

    UpdateReport report =
        update(
            "DELETE { <a#r> :claims ?t } INSERT { GRAPH <a> { ?t :by :me . <a#r> :has <<( ?t :p ?none )>> } } WHERE { <a#r> :claims ?t }");

    assertThat(report.warnings().toString())
        .contains("its subject is a triple term", "?none had no value");
    assertHolds("a", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<#it> :is 1 . | <a#r> :says <<( :s :p :o )>> | <#it> :is 1 . <#r> :says :garbage . | it has",
        "<#it> :is 1 . | <a#r> :says 'x'@ar--rtl | <#it> :is 1 . <#r> :says 'x'@ar . | it has",
        "<#r> :says <<( :s :p :o )>> . | <a#it> :is 1 | <#it> :is 1 . | it has lost"
      })
  void aTermThatTheServerGarblesIsNoticedEvenWithoutVerify(
      String before, String insert, String after, String problem) {
    var stored = new AtomicReference<>(before);
    pod.web.handle(
        "/a",
        exchange -> {
          if (!exchange.getRequestMethod().equals("GET")) {
            stored.set(after);
          }
          TestWeb.respond(exchange, 200, "text/turtle", TestWeb.PREFIXES + stored.get());
        });

    assertThatThrownBy(
            () -> update("INSERT DATA { " + insert + " }", update -> update.verify(false)))
        .hasMessageContaining("may not be as the update meant it")
        .hasMessageContaining(problem);
  }

  @Test
  void whatCannotBeReadBackIsNotSent() {
    pod.web.handle(
        "/inbox",
        exchange ->
            TestWeb.respond(
                exchange, exchange.getRequestMethod().equals("GET") ? 403 : 205, "text/plain", ""));

    assertThatThrownBy(() -> update("INSERT DATA { <inbox#m> :text 'x'@ar--rtl }"))
        .hasMessageContaining("no way to check");
  }

  @Test
  void aBoundTripleTermStaysOneTerm() throws Exception {
    var term =
        Values.triple(
            Values.iri("urn:x:s"),
            Values.iri("urn:x:p"),
            SimpleValueFactory.getInstance().createLiteral("\" )>> .", "ar--rtl"));

    update("INSERT DATA { <a#r> :claims ?t }", update -> update.bind("t", term));

    assertHolds("a", "<#r> :claims <<( :s :p '\" )>> .'@ar--rtl )>> .");
    assertThatThrownBy(
            () ->
                update(
                    "INSERT DATA { <a#r> :claims ?t }",
                    update -> update.bind("t", Values.triple(Values.bnode(), RDF.TYPE, term))))
        .hasMessageContaining("blank node");
  }

  @ParameterizedTest
  @EnumSource(names = {"CSS_FILE", "CSS_717", "NSS"})
  void aDocumentThatOtherAppsCanPatchStaysSoUnlessTheUserInsists(RealServer server)
      throws Exception {
    folder = server.newContainer();
    put("a.ttl", "<#it> :is 1 .");
    String annotate = "INSERT DATA { <a.ttl#it> :is 1 {| :by 'x'@ar--rtl |} }";

    assertThatThrownBy(() -> update(annotate))
        .hasMessageContaining("could then no longer patch it");
    assertHolds("a.ttl", "<#it> :is 1 .");

    assertThat(update(annotate, update -> update.insist(true)).warnings())
        .anyMatch(warning -> warning.contains("cannot parse"));
    assertHolds("a.ttl", "<#it> :is 1 {| :by 'x'@ar--rtl |} .");
  }

  @ParameterizedTest
  @EnumSource(names = {"CSS_FILE", "CSS_717", "NSS", "NGINX_GZIP"})
  void aNewDocumentTakesTheTermsAndLaterWritesKeepThem(RealServer server) throws Exception {
    folder = server.newContainer();
    // A PUT without a strong ETag needs the user's word.
    UnaryOperator<Update> options =
        update -> update.insist(server == RealServer.NSS || server == RealServer.NGINX_GZIP);

    update("INSERT DATA { <a.ttl#it> :has [] {| :by 'x'@ar--rtl |} }");
    update("INSERT DATA { <a.ttl#it> :is 2 }", options);
    assertHolds("a.ttl", "<#it> :is 2 ; :has [] {| :by 'x'@ar--rtl |} .");

    update("DELETE WHERE { <a.ttl#it> :has ?o ~ ?r {| :by ?who |} }", options);
    assertHolds("a.ttl", "<#it> :is 2 .");
  }

  /** At a patch, this server would write the one reifier as two RDF-star subjects. */
  @Test
  void aPlainChangeKeepsAnAnnotationThatTheServerTakesForRdfStar() throws Exception {
    folder = RealServer.CSS_FILE.newContainer();
    put("a.ttl", "<#it> :is 1 {| :by :me ; :at 5 |} .");

    update("INSERT DATA { <a.ttl#it> :is 2 }");

    assertHolds("a.ttl", "<#it> :is 2, 1 {| :by :me ; :at 5 |} .");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GRAPH <a.meta> { <a> :name 'x'@ar--rtl }",
        "<./> :name 'x'@ar--rtl",
        "<new/> :name 'x'@ar--rtl",
        "<card#me> :name 'x'@ar--rtl"
      })
  void whatTheServerItselfMustParseNeverGetsThem(String triple) throws Exception {
    folder = RealServer.CSS_FILE.newContainer();
    put("a", "<#it> :is 1 .");
    put("card", "<#me> <http://www.w3.org/ns/solid/terms#oidcIssuer> </> .");

    assertThatThrownBy(
            () -> update("INSERT DATA { " + triple + " }", update -> update.insist(true)))
        .hasMessageContaining("was not written")
        .hasMessageContaining("RDF 1.2");
  }

  @Test
  void aServerThatStoresJsonLdIsSentNoNewTerms() throws Exception {
    folder = RealServer.JSS.newContainer();

    assertThatThrownBy(() -> update("INSERT DATA { <a#r> :claims <<( :s :p :o )>> }"))
        .hasMessageContaining("has no triple terms");
    assertThatThrownBy(() -> update("INSERT DATA { <a#it> :name 'x'@ar--rtl }"))
        .hasMessageContaining("leaves directions out");
    assertHolds("a", "");
  }

  /** Under the second name, the server gives Turtle that lacks the direction. */
  @ParameterizedTest
  @ValueSource(strings = {"a", "a.jsonld"})
  void aDirectionInStoredJsonLdOutlastsAChange(String name) throws Exception {
    folder = RealServer.JSS.newContainer();
    PlainClient.put(
        folder + name,
        "application/ld+json",
        "{'@context': {}, '@id': '%s#it', 'urn:x:name': {'@value': 'x', '@language': 'ar', '@direction': 'rtl'}}"
            .formatted(folder + name)
            .replace('\'', '"'));

    update("INSERT DATA { <" + name + "#it> :is 'new' }");

    assertThat(PlainClient.text(folder + name, "application/ld+json"))
        .contains("new", "@direction");
  }
}
