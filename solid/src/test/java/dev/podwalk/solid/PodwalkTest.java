package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.Event;
import dev.podwalk.Follow;
import dev.podwalk.InvalidQueryException;
import dev.podwalk.PodwalkException;
import dev.podwalk.Results;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestWeb;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.FOAF;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.query.TupleQuery;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.RepositoryReadOnlyException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PodwalkTest {
  private static final String NUMBERS = "SELECT ?n { ?d <urn:x:number> ?n ; <urn:x:next> [] }";

  @AutoClose
  private final TestWeb web =
      new TestWeb()
          .put("/me", "<#it> foaf:name 'Wren' ; foaf:knows <you#it> .")
          .put("/you", "<#it> foaf:name 'Heron' .")
          .endless();

  @AutoClose private final Podwalk engine = Podwalk.builder().onlyOrigin(web.url("/")).build();

  @Test
  void anInitialBindingIsASeedAndAColumnAndIsNeverParsed() {
    Query query =
        engine
            .query("SELECT * { ?me foaf:knows/foaf:name ?name BIND(?note AS ?copy) }")
            .bind("me", Values.iri(web.url("/me#it")))
            .bind("note", Values.literal("\" } DROP"));
    assertThat(query.variables()).containsExactly("me", "name", "note", "copy");
    assertThat(Outcome.of(query.select()).rows())
        .containsExactly("copy='\" } DROP' me=/me#it name='Heron' note='\" } DROP'");
  }

  @Test
  void theOptionsOfOneQueryLeaveTheEngineAsItWas() {
    String query = "SELECT ?name { <" + web.url("/me#it") + "> foaf:knows/foaf:name ?name }";
    assertThat(Outcome.of(engine.query(query).follow(Follow.NONE).select()).rows()).isEmpty();
    assertThat(Outcome.of(engine.select(query)).rows()).hasSize(1);
  }

  @Test
  void ownLinkExtractorsAndListenersTakePart() {
    List<Event> events = new ArrayList<>();
    Query query =
        engine
            .query("SELECT ?name { ?s foaf:name ?name }")
            .seed(web.url("/me"))
            .follow(Follow.NONE)
            .listener(events::add)
            .linkExtractor((document, follow) -> follow.accept(web.url("/you")));
    assertThat(Outcome.of(query.select()).rows()).hasSize(2);
    assertThat(events)
        .contains(
            new Event.LinkQueued(web.url("/you"), web.url("/me"), "link extractor"),
            new Event.DocumentRead(web.url("/you"), 1));
  }

  @Test
  void aSubscriberGetsOnlyWhatItAsksForAndCancellingEndsTheQuery() throws InterruptedException {
    BlockingQueue<Object> signals = new LinkedBlockingQueue<>();
    Results<BindingSet> rows = engine.query(NUMBERS).seed(web.url("/0")).select();
    rows.publisher().subscribe(into(signals));
    var subscription = (Flow.Subscription) signals.take();
    subscription.request(2);
    assertThat(List.of(signals.take(), signals.take())).hasOnlyElementsOfType(BindingSet.class);
    subscription.cancel();
    web.assertQuiet();
    assertThat(signals).isEmpty();
  }

  @Test
  void aSubscriberHearsOfTheEndAndOfFailure() throws InterruptedException {
    BlockingQueue<Object> signals = new LinkedBlockingQueue<>();
    engine.select("SELECT * { FILTER(false) }").publisher().subscribe(into(signals));
    assertThat(List.of(signals.take(), signals.take())).endsWith("complete");
    engine
        .query(NUMBERS)
        .seed("http://elsewhere.invalid/")
        .select()
        .publisher()
        .subscribe(into(signals));
    assertThat(List.of(signals.take(), signals.take())).last().isInstanceOf(PodwalkException.class);
  }

  @Test
  void misuseIsRefusedAtOnce() {
    assertThatThrownBy(() -> Podwalk.builder().seed("file:///x"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("file:///x");
    assertThatThrownBy(() -> Podwalk.builder().concurrency(0)).hasMessageContaining("at least 1");
    assertThatThrownBy(() -> engine.select("ASK {}"))
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining("ASK");
    assertThatThrownBy(() -> engine.select(NUMBERS)).hasMessageContaining("Give a seed");
  }

  @Test
  void rdf4jCodeCanQueryPods() {
    IRI me = Values.iri(web.url("/me#it"));
    try (RepositoryConnection connection = engine.asRepository().getConnection()) {
      TupleQuery names =
          connection.prepareTupleQuery("SELECT ?name { ?me foaf:knows/foaf:name ?name }");
      names.setBinding("me", me);
      assertThat(QueryResults.asList(names.evaluate()))
          .map(Outcome::text)
          .containsExactly("name='Heron'");
      assertThat(connection.prepareBooleanQuery("ASK { <" + me + "> foaf:name 'Wren' }").evaluate())
          .isTrue();
      assertThat(
              QueryResults.asModel(
                  connection.prepareGraphQuery("DESCRIBE <" + me + ">").evaluate()))
          .hasSize(2);
      assertThat(QueryResults.asList(connection.getStatements(me, FOAF.NAME, null)))
          .map(Statement::getObject)
          .containsExactly(Values.literal("Wren"));
      assertThat(connection.size(Values.iri(web.url("/you")))).isEqualTo(1);
      assertThatThrownBy(() -> connection.add(me, FOAF.NAME, me))
          .isInstanceOf(RepositoryReadOnlyException.class);
      assertThatThrownBy(() -> connection.prepareTupleQuery("SELECT"))
          .isInstanceOf(MalformedQueryException.class);
    }
  }

  @Test
  void rdf4jCodeIsToldWhenResultsAreCutShort() {
    try (Podwalk limited =
            Podwalk.builder().onlyOrigin(web.url("/")).seed(web.url("/0")).maxDocuments(3).build();
        RepositoryConnection connection = limited.asRepository().getConnection()) {
      assertThatThrownBy(
              () -> QueryResults.asList(connection.prepareTupleQuery(NUMBERS).evaluate()))
          .isInstanceOf(QueryInterruptedException.class);
    }
  }

  private static Flow.Subscriber<BindingSet> into(Queue<Object> signals) {
    return new Flow.Subscriber<>() {
      @Override
      public void onSubscribe(Flow.Subscription subscription) {
        signals.add(subscription);
      }

      @Override
      public void onNext(BindingSet row) {
        signals.add(row);
      }

      @Override
      public void onError(Throwable error) {
        signals.add(error);
      }

      @Override
      public void onComplete() {
        signals.add("complete");
      }
    };
  }
}
