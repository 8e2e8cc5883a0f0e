package dev.podwalk.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.Results;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TripleTermsTest {
  private static final Map<String, String> DOCUMENTS =
      Map.of(
          "/a",
"""
<#it> :knows <b#it> {| :source <d#it> |} ; :says <<( <e#it> :doubts <<( _:x :likes <f#it> )>> )>> .
<< <#it> :knows <c#it> >> :source <g#it> . _:x :friend <b#it> .
""",
          "/b",
          "<#it> :name 'b' .",
          "/c",
          "<#it> :name 'c' .",
          "/d",
          "<#it> :name 'd' .",
          "/e",
          "<#it> :name 'e' .",
          "/f",
          "<#it> :name 'f' .",
          "/g",
          "<#it> :name 'g' .");

  @AutoClose private static final TestEngine ENGINE = new TestEngine();
  @AutoClose private final TestWeb web = new TestWeb();

  @BeforeEach
  void publish() {
    DOCUMENTS.forEach(web::put);
  }

  private String text(String query) {
    return "PREFIX rdf: <" + RDF.NAMESPACE + "> BASE <" + web.url("/") + "> " + query;
  }

  /** The query's own IRIs are the seeds. */
  private SettingsBuilder settings(Follow follow) {
    SettingsBuilder settings = TestEngine.from(web.url("/"));
    settings.seeds = List.of();
    settings.follow = follow;
    return settings;
  }

  private Outcome select(String pattern, Follow follow) {
    return ENGINE.select(text("SELECT * { " + pattern + " }"), settings(follow));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<a#it> :knows ?o {| :source ?d |} . ?d :name ?n",
        "?r rdf:reifies <<( <a#it> :knows ?o )>> . ?o :name ?n",
        "?r rdf:reifies <<( <a#it> :knows <c#it> )>> ; :source/:name ?n",
        "BIND(<<( <a#it> :knows <c#it> )>> AS ?t) ?r rdf:reifies ?t ; :source/:name ?n",
        "VALUES ?t { <<( <a#it> :knows <c#it> )>> } ?r rdf:reifies ?t ; :source/:name ?n",
        "<a#it> :says <<( ?who ?p <<( ?x :likes ?o )>> )>> . ?who :name ?m . ?o :name ?n . ?x :friend/:name ?k",
        "<a#it> :says ?t BIND(SUBJECT(?t) AS ?s) ?s :name ?n",
        "<a#it> :says ?t BIND(OBJECT(?t) AS ?u) BIND(OBJECT(?u) AS ?o) ?o :name ?n",
        "<a#it> :says ?t BIND(SUBJECT(OBJECT(?t)) AS ?x) ?x :friend/:name ?n"
      })
  void traversalFindsTheRowsOfAllTheData(String pattern) {
    Map<String, String> all =
        DOCUMENTS.keySet().stream().collect(Collectors.toMap(web::url, DOCUMENTS::get));
    List<String> expected = Jena.quickBag(text("SELECT * { " + pattern + " }"), Jena.dataset(all));
    for (Follow follow : List.of(Follow.MATCH, Follow.GUIDED, Follow.ALL)) {
      Outcome outcome = select(pattern, follow);
      assertThat(outcome.bag()).as("under %s", follow).isNotEmpty().isEqualTo(expected);
      assertThat(outcome.report().warnings()).as("under %s", follow).isEmpty();
    }
  }

  /** Jena finds no row here. */
  @Test
  void aPathMayEndInATripleTerm() {
    assertThat(
            select("<a#it> (:says|:knows)+ <<( ?who :doubts [] )>> . ?who :name ?n", Follow.GUIDED)
                .rows())
        .containsExactly("n='e' who=/e#it");
  }

  @Test
  void guidedReadsOnlyWhatTheAnnotationLeadsTo() {
    select("<a#it> :knows ?o {| :source ?d |} . ?d :name ?n", Follow.GUIDED);
    assertThat(web.requests()).contains("/d").doesNotContain("/b", "/c", "/e", "/f");
  }

  @Test
  void matchLeavesTheLinksOfATripleTermThatDoesNotMatch() {
    select("<a#it> :says <<( ?s :believes ?o )>>", Follow.MATCH);
    assertThat(web.requests()).containsExactly("/a");
  }

  @Test
  void aTripleTermIsNotAsserted() {
    assertThat(select("<a#it> :knows ?o", Follow.ALL).bag()).containsExactly("o=/b#it");
    assertThat(select("<a#it> :says <<( ?s ?p ?o )>> . ?s ?p ?o", Follow.ALL).bag()).isEmpty();
  }

  @Test
  void aTripleTermJoinsThroughASecondSpellingOfItsDocument() {
    web.put(
        "/index",
        "<> :first <caf%C3%A9#it> ; :lists <café#it> ; :said <<( <> :lists <café#it> )>> .");
    web.put("/café", "<#it> :total 7 {| :by :ann |} .");
    for (String link : List.of(":lists ?bill", ":said <<( ?index :lists ?bill )>>")) {
      String query =
          "SELECT ?n ?who { <index> :first <caf%C3%A9#it> ; "
              + link
              + " . ?bill :total ?n {| :by ?who |} }";
      assertThat(ENGINE.select(text(query), settings(Follow.MATCH)).bag())
          .containsExactly("n=7 who=:ann");
    }
  }

  @Test
  void aTemplateLeavesOutTriplesThatRdfDoesNotAllow() {
    String query =
"""
CONSTRUCT { :r :has <<( ?s :p <<( _:b :q ?o )>> )>> . ?s :is :subject . _:b :is :blank }
{ VALUES (?s ?o) { (:s 1) (2 3) (:u UNDEF) (<<( :a :b :c )>> 4) } }
""";
    try (Results<Statement> triples =
        ENGINE.start(
            Engine.parse(TestWeb.PREFIXES + query, null, Map.of(), TestEngine.SYNTAX),
            settings(Follow.NONE),
            Output.triples())) {
      List<Statement> all = triples.stream().toList();
      List<Value> terms = all.stream().map(Statement::getObject).filter(Value::isTriple).toList();
      assertThat(all).hasSize(7).noneMatch(triple -> triple.getSubject().isTriple());
      assertThat(terms).hasSize(1);
      assertThat(all.stream().<Value>map(Statement::getSubject))
          .contains(TripleTerms.nodes(terms.get(0)).get(1));
    }
  }

  @Test
  void anEmptyAnswerQuotesTheTripleTerm() {
    assertThat(
            select("<a#it> :says <<( ?s :doubt ?o )>>", Follow.MATCH)
                .report()
                .whyEmpty()
                .orElseThrow())
        .contains("the triple term <<( ?s :doubt ?o )>>", "has <urn:x:doubts>");
    assertThat(
            select("<a#it> :hears <<( ?s :doubts ?o )>>", Follow.MATCH)
                .report()
                .whyEmpty()
                .orElseThrow())
        .contains(":hears <<( ?s :doubts ?o )>>");
  }

  @Test
  void explainPrintsTheTripleTerm() {
    assertThat(
            ENGINE.explain(
                text("SELECT * { <a#it> :says <<( ?s :doubts ?o )>> }"), settings(Follow.MATCH)))
        .contains("<<( ?s <urn:x:doubts> ?o )>>");
  }

  @Test
  void aFragmentServerIsNotAskedForATripleTerm() {
    web.handle(
        "/data",
        exchange -> {
          boolean namesObject = String.valueOf(exchange.getRequestURI().getQuery()).contains("o=");
          TestWeb.respond(
              exchange,
              namesObject ? 400 : 200,
              "text/turtle",
              TestWeb.PREFIXES
                  + text(
"""
PREFIX h: <http://www.w3.org/ns/hydra/core#>
<data#set> h:search [ h:template "%s{?s,p,o}" ; h:mapping [ h:variable "s" ; h:property rdf:subject ],
  [ h:variable "p" ; h:property rdf:predicate ], [ h:variable "o" ; h:property rdf:object ] ] .
:r :says <<( :a :b :c )>>, 'x'@en--rtl . :q :says <<( :a :b :d )>> .
"""
                          .formatted(web.url("/data"))));
        });
    String query = "SELECT * { ?r :says <<( :a :b :c )>>, 'x'@en--rtl, <<( :a ?p ?o )>> }";
    Outcome outcome = ENGINE.select(query, TestEngine.from(web.url("/data")));
    assertThat(outcome.rows()).containsExactly("o=:c p=:b r=:r");
    assertThat(outcome.report().complete()).isTrue();
  }

  @Test
  void aTripleTermAsSubjectIsNamedAsTheCauseOfAnEmptyAnswer() {
    assertThat(
            select("<a#it> :knows ?o . <<( ?s :knows ?b )>> :source ?d", Follow.MATCH)
                .report()
                .whyEmpty()
                .orElseThrow())
        .contains("never a subject");
  }
}
