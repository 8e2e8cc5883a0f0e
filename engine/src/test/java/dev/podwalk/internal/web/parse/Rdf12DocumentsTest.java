package dev.podwalk.internal.web.parse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.internal.base.terms.TermSyntax;
import dev.podwalk.internal.base.url.Respelling;
import java.util.List;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.Test;

/** What the W3C's suites leave open about triple terms and base directions. */
class Rdf12DocumentsTest {
  private static final String URL = "https://pod.example/caf%C3%A9";
  private static final String CONTEXT =
      "{\"@context\": {\"@language\": \"ar\", \"@direction\": \"rtl\"}}";

  private static Triples read(String type, String text) {
    var parsing =
        new Parsing(
            URL, 1_000, url -> new Parsing.Context(url, CONTEXT.getBytes(UTF_8)), bytes -> {});
    return requireNonNull(DocumentParser.parse(text.getBytes(UTF_8), type, null, parsing));
  }

  private static List<String> objects(Triples triples) {
    return triples.statements().stream().map(triple -> TermSyntax.of(triple.getObject())).toList();
  }

  private static Triples xml(String attributes, String properties) {
    return read(
        "application/rdf+xml",
        "<rdf:RDF xmlns:rdf='%s' xmlns:its='http://www.w3.org/2005/11/its' xmlns='urn:x:' %s><rdf:Description rdf:about='urn:s'>%s</rdf:Description></rdf:RDF>"
            .formatted(RDF.NAMESPACE, attributes, properties));
  }

  @Test
  void aBlankNodeInATripleTermBelongsToItsDocument() {
    String text = "_:a <p> <<( _:a <p> 1 )>> .";
    Statement first = read("text/turtle", text).statements().get(0);

    assertThat(((Triple) first.getObject()).getSubject()).isEqualTo(first.getSubject());
    assertThat(read("text/turtle", text).statements().get(0).getObject())
        .isNotEqualTo(first.getObject());
  }

  @Test
  void aBadTokenInATripleTermCostsOnlyItsTriple() {
    Triples triples = read("text/turtle", "<s> <p> <<( <s> <p> NaN )>>, 'kept' .");

    assertThat(objects(triples)).containsExactly("\"kept\"");
    assertThat(triples.warnings()).singleElement().matches(Triples::meansLoss);
  }

  @Test
  void tripleTermsNestOnlySoDeepWhateverTheLimit() {
    String deep = "<s> <p> " + "<<( <s> <p> ".repeat(201) + "1" + " )>>".repeat(201) + " .";

    assertThatThrownBy(() -> read("text/turtle", deep))
        .hasMessageContaining("triple terms nest more than 200 deep");
  }

  @Test
  void eachLevelOfATripleTermHasItsWeight() {
    assertThat(read("text/turtle", "<s> <p> <<( <s> <p> <<( <s> <p> 1 )>> )>> .").weight())
        .isGreaterThan(2 * read("text/turtle", "<s> <p> 1 .").weight());
  }

  @Test
  void respellingGoesInsideTripleTerms() {
    Statement triple =
        read("text/turtle", "<urn:s> <urn:p> <<( <#a> <urn:p> <<( <urn:s> <urn:p> <#b> )>> )>> .")
            .statements()
            .get(0);

    assertThat(new Respelling(URL, "https://pod.example/café").of(triple).getObject().stringValue())
        .contains("café#a", "café#b");
  }

  @Test
  void jsonLdKeepsDirectionsOfValuesAndOfRemoteContexts() {
    Triples inline =
        read(
            "application/ld+json",
            """
            {"@id": "#a%20b", "urn:p": [{"@value": "5%", "@language": "he", "@direction": "rtl"}, "plain"]}
            """);
    Triples remote = read("application/ld+json", "{\"@context\": \"context\", \"urn:p\": \"x\"}");

    assertThat(objects(inline)).containsExactlyInAnyOrder("\"5%\"@he--rtl", "\"plain\"");
    assertThat(inline.statements().get(0).getSubject().stringValue()).isEqualTo(URL + "#a%20b");
    assertThat(objects(remote)).containsExactly("\"x\"@ar--rtl");
    assertThat(List.of(inline.warnings(), remote.warnings())).allMatch(List::isEmpty);
  }

  @Test
  void aDirectionInJsonLdWithoutALanguageIsALoss() {
    Triples triples =
        read("application/ld+json", "{\"urn:p\": {\"@value\": \"x\", \"@direction\": \"rtl\"}}");

    assertThat(objects(triples)).containsExactly("\"x\"");
    assertThat(triples.warnings()).singleElement().matches(Triples::meansLoss);
  }

  @Test
  void aDirectionInJsonLdInsideAPageIsKept() {
    Triples triples =
        read(
            "text/html",
            "<html><script type='application/ld+json'>{\"@context\": \"context\", \"urn:p\": \"x\"}</script></html>");

    assertThat(objects(triples)).containsExactly("\"x\"@ar--rtl");
  }

  @Test
  void rdfXmlHandsDirectionsDownAsItDoesLanguages() {
    Triples triples =
        xml(
            "rdf:version='1.2' its:version='2.0' its:dir='rtl' xml:lang='ar'",
            "<p>a</p><p xml:lang='he'>b</p><p its:dir='ltr'>c</p><p its:dir=''>d</p><p xml:lang=''>e</p>");

    assertThat(objects(triples))
        .containsExactly("\"a\"@ar--rtl", "\"b\"@he--rtl", "\"c\"@ar--ltr", "\"d\"@ar", "\"e\"");
    assertThat(triples.warnings()).isEmpty();
  }

  @Test
  void aTripleTermInRdfXmlIsALossAndIsNotAsserted() {
    for (String properties :
        List.of(
            "<p>a</p><q rdf:parseType='Triple'><rdf:Description rdf:about='urn:t'><p>b</p></rdf:Description></q>",
            "<p rdf:annotation='urn:r'>a</p>")) {
      Triples triples = xml("rdf:version='1.2'", properties);

      assertThat(objects(triples)).containsExactly("\"a\"");
      assertThat(triples.warnings()).singleElement().matches(Triples::meansLoss);
    }
  }
}
