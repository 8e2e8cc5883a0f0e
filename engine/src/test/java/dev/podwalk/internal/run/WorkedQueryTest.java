package dev.podwalk.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.Priority;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.Slots;
import dev.podwalk.internal.exec.Trace;
import dev.podwalk.internal.exec.expression.Expressions;
import dev.podwalk.internal.plan.estimate.VoidTotals;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.DocumentSubscriber;
import dev.podwalk.internal.source.demand.Inputs;
import dev.podwalk.internal.source.demand.SearchStarts;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.store.Store;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Follows the example in the comments of {@link Demand} and {@link Frontier}, step by step. */
class WorkedQueryTest {
  private static final String POD = "https://pod.example";
  private static final String QUERY =
      "SELECT ?name { <%s/ann#me> :knows ?friend . ?friend :worksAt ?firm . ?firm :name ?name }";
  private static final Map<String, String> DOCUMENTS =
      Map.of(
          "/ann", "</eve#me> :worksAt </zeta#it> . <#me> :knows </bob#me>, </cy#me> .",
          "/bob", "<#me> :worksAt </acme#it> .",
          "/cy", "<#me> :worksAt </bolt#it> .",
          "/acme", "<#it> :name 'Acme' .",
          "/bolt", "<#it> :name 'Bolt' .",
          "/eve", "",
          "/zeta", "");

  @Test
  void keysPassFromSubjectToObjectAsDocumentsArrive() throws IOException {
    var steps = new Steps();
    assertThat(steps.newKeys()).containsExactly("knows /ann#me");
    assertThat(steps.after("/ann")).containsExactly("worksAt /bob#me", "worksAt /cy#me");
    assertThat(steps.after("/cy")).containsExactly("name /bolt#it");
    assertThat(steps.after("/bob")).containsExactly("name /acme#it");
    assertThat(steps.after("/acme")).isEmpty();
    assertThat(steps.after("/bolt")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "GUIDED, DEMAND, /ann /cy /bob /acme /bolt",
    "MATCH, DEMAND, /ann /cy /bob /acme /bolt /eve /zeta",
    "MATCH, FIFO, /ann /eve /zeta /bob /cy /acme /bolt"
  })
  void documentsAreFetchedInTheDescribedOrder(Follow follow, Priority priority, String order) {
    try (var web = new TestWeb();
        var engine = new TestEngine()) {
      DOCUMENTS.forEach(web::put);
      SettingsBuilder settings = TestEngine.from(web.url("/ann"));
      settings.seeds = List.of();
      settings.follow = follow;
      settings.priority = priority;
      settings.concurrency = 1;
      assertThat(engine.select(QUERY.formatted(web.url("")), settings).rows()).hasSize(2);
      assertThat(web.requests()).containsExactly(order.split(" ", -1));
    }
  }

  /**
   * Demand over a store that the test fills. It notes each key with the predicate that asks for it.
   */
  private static final class Steps implements DocumentSubscriber {
    private final List<String> heard = new ArrayList<>();
    private final Store store;
    private final Demand demand;

    Steps() {
      ParsedQuery query =
          Engine.parse(TestWeb.PREFIXES + QUERY.formatted(POD), null, Map.of(), TestEngine.SYNTAX);
      WorkMeter meter = WorkMeter.unlimited();
      var scopes = new Scopes();
      var inputs = new Inputs(scopes, meter);
      store = new Store(query, false, meter);
      var context =
          new OperatorContext(
              store,
              scopes,
              new Slots(query.root(), scopes),
              new Expressions(store.dictionary(), meter, query.base(), warning -> {}),
              meter,
              new OperatorContext.Planning(
                  Strategies.STANDARD.planner(new SettingsBuilder().build().plan()),
                  new VoidTotals(query.patterns()).pooled(),
                  null,
                  null,
                  false),
              new Trace(reason -> {}),
              service -> inputs.rowsOf(service).rows);
      demand = new Demand(query.root(), context, inputs, true);
      demand.subscribeToDocuments(
          demand.graph().newSubscription(), new SearchStarts(List.of(), false), true, this);
    }

    List<String> after(String path) throws IOException {
      var turtle = new StringReader(TestWeb.PREFIXES + DOCUMENTS.get(path));
      store.add(List.of(POD + path), List.copyOf(Rio.parse(turtle, POD + path, RDFFormat.TURTLE)));
      return newKeys();
    }

    List<String> newKeys() {
      heard.clear();
      demand.graph().advance();
      return List.copyOf(heard);
    }

    @Override
    public void wantAbout(Resource subject, @Nullable Value predicate) {
      heard.add(
          String.valueOf(predicate).replaceFirst(".*[/#:]", "")
              + " "
              + subject.stringValue().replace(POD, ""));
    }

    @Override
    public void wantGraph(String iri) {
      heard.add("graph " + iri);
    }

    @Override
    public void wantAround(String iri, @Nullable Value predicate, Set<Value> classes) {
      heard.add("around " + iri);
    }

    @Override
    public void wantWithin(String iri) {
      heard.add("within " + iri);
    }

    @Override
    public void wantInstances(String iri, Set<Value> classes) {
      heard.add("instances " + iri);
    }
  }
}
