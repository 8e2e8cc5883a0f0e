package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.Change;
import dev.podwalk.Follow;
import dev.podwalk.testing.EditablePod;
import dev.podwalk.testing.TestWeb;
import java.net.URI;
import java.time.Duration;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Triple terms and directions in watches, records, bindings and the repository. */
class Rdf12ResultsTest {
  private static final Triple TERM =
      Values.triple(
          Values.iri("urn:x:s"),
          Values.iri("urn:x:p"),
          SimpleValueFactory.getInstance().createLiteral("x", "ar--rtl"));

  @AutoClose private final EditablePod pod = new EditablePod();

  @AutoClose
  private final Podwalk engine =
      Podwalk.builder().onlyOrigin(pod.url("/")).cacheSize(0).poll(Duration.ofHours(1)).build();

  private Query query(String text) {
    return engine.query(TestWeb.PREFIXES + text).base(pod.url("/")).seed(pod.url("/a"));
  }

  private void edit(String path, String turtle) {
    pod.put(path, turtle);
    engine.invalidate(pod.url(path));
  }

  @Test
  void aWatchSeesAChangeInsideATermButNotTheNewLabelOfABlankNode() {
    String steady = "<#it> :says <<( _:x :p 1 )>> . ";
    pod.put("/a", steady + "<#it> :says <<( :s :p 'x'@ar--ltr )>> .");
    try (var said = new Follower(query("SELECT ?t { <a#it> :says ?t }"))) {
      assertThat(said.until(Change::settled).rows()).hasSize(2);

      edit("/a", steady + "<#it> :says <<( :s :p 'x'@ar--rtl )>> .");
      Change change = said.nextSettled();

      assertThat(change.rows()).hasSize(2);
      assertThat(change.added()).extracting(row -> row.getValue("t")).containsExactly(TERM);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MATCH", "GUIDED"})
  void aWatchFollowsALinkThatChangesInsideAnAnnotatedTriple(Follow follow) {
    pod.put("/a", "<< <#it> :knows <b#it> >> :by :me .")
        .put("/b", "<#it> :name 'b' .")
        .put("/c", "<#it> :name 'c' .");
    try (var names =
        new Follower(
            query("SELECT ?name { << <a#it> :knows ?x >> :by :me . ?x :name ?name }")
                .follow(follow))) {
      names.settlesOn("b");
      edit("/a", "<< <#it> :knows <c#it> >> :by :me .");
      assertThat(Follower.cells(names.nextSettled().rows())).containsExactly("c");
    }
  }

  record Claim(Triple term, String text, String name) {}

  record Link(URI term) {}

  @Test
  void aRecordTakesATripleTermAndTheTextOfADirectedString() {
    pod.put("/a", "<#it> :says <<( :s :p 'x'@ar--rtl )>> ; :name 'y'@ar--rtl .");
    Query query = query("SELECT ?term (?term AS ?text) ?name { <a#it> :says ?term ; :name ?name }");

    assertThat(query.select(Claim.class))
        .containsExactly(new Claim(TERM, "<<( <urn:x:s> <urn:x:p> \"x\"@ar--rtl )>>", "y"));
    assertThatThrownBy(() -> query.select(Link.class).stream().toList())
        .hasMessageContaining("is <<( <urn:x:s>");
  }

  @Test
  void aTripleTermCanBeBoundAndAskedForInTheRepository() {
    pod.put("/a", "<#it> :says <<( :s :p 'x'@ar--rtl )>> . <#other> :says <<( :s :p 'x'@ar )>> .");

    assertThat(query("SELECT ?who { ?who :says ?t }").bind("t", TERM).select()).hasSize(1);
    assertThatThrownBy(
            () -> query("ASK { ?s ?p ?t }").bind("t", Values.triple(TERM, RDF.TYPE, TERM)))
        .hasMessageContaining("cannot be the subject");
    try (var connection = engine.asRepository().getConnection();
        var found = connection.getStatements(Values.iri(pod.url("/a#it")), null, TERM)) {
      assertThat(found.stream().map(Statement::getObject)).containsExactly(TERM);
    }
  }
}
