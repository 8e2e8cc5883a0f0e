package dev.podwalk.solid;

import static dev.podwalk.DocumentWrite.Outcome.CONFLICT;
import static dev.podwalk.DocumentWrite.Outcome.NOT_SENT;
import static dev.podwalk.DocumentWrite.Outcome.REFUSED;
import static dev.podwalk.DocumentWrite.Outcome.UNKNOWN;
import static dev.podwalk.DocumentWrite.Outcome.WRITTEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.podwalk.Authenticator;
import dev.podwalk.DocumentWrite;
import dev.podwalk.InvalidQueryException;
import dev.podwalk.UpdateException;
import dev.podwalk.UpdateReport;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestWeb;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateTest {
  private static final String INCREMENT =
      "DELETE { <n#it> :is ?n } INSERT { <n#it> :is ?m } WHERE { <n#it> :is ?n BIND(?n + 1 AS ?m) }";

  @AutoClose final WritablePod pod = new WritablePod();
  @AutoClose final WritablePod other = new WritablePod();

  @AutoClose
  final Podwalk engine =
      Podwalk.builder().onlyOrigin(pod.url("/")).onlyOrigin(other.url("/")).retries(1).build();

  private Update update(String text) {
    return engine.prepareUpdate(TestWeb.PREFIXES + text).base(pod.url("/"));
  }

  private static UpdateException failure(Update update) {
    return catchThrowableOfType(UpdateException.class, update::run);
  }

  private static List<DocumentWrite.Outcome> outcomes(UpdateException failure) {
    return failure.report().writes().stream().map(DocumentWrite::outcome).toList();
  }

  @Test
  void anInsertGoesToItsSubjectsDocumentAfterRedirectsAndMakesIt() {
    pod.put("/a", "<#it> :p 0 .").put("/real", "");
    pod.web.handle(
        "/alias",
        exchange -> {
          exchange.getResponseHeaders().set("Location", "/real");
          TestWeb.respond(exchange, 303, "text/plain", "");
        });

    update("INSERT DATA { <a#it> :p 1 . <new#it> :p 2 . <alias> :p 3 GRAPH <a> { :x :p 4 } }")
        .run();

    pod.assertHolds("/a", "<#it> :p 0, 1 . :x :p 4 .");
    pod.assertHolds("/new", "<#it> :p 2 .");
    pod.assertHolds("/real", "</alias> :p 3 .");
    assertThat(pod.writes).containsExactly("PATCH /a", "PATCH /new", "PATCH /real");
  }

  @Test
  void aDeleteGoesToEachDocumentThatStatesTheTriple() {
    pod.put("/a", "<#it> :p 1, 2 ; rdfs:seeAlso <b> .").put("/b", "<a#it> :p 1 ; :q 1 .");

    update("DELETE WHERE { <a#it> :p 1 }").run();

    pod.assertHolds("/a", "<#it> :p 2 ; rdfs:seeAlso <b> .");
    pod.assertHolds("/b", "<a#it> :q 1 .");
  }

  @Test
  void dataToDeleteIsSoughtFromTheSeedsAndMissedAloud() {
    pod.put("/notes/1", ":x :p 1 .");

    UpdateReport report = update("DELETE DATA { :x :p 1, 2 }").seed(pod.url("/notes/")).run();

    pod.assertHolds("/notes/1", "");
    assertThat(report.warnings()).singleElement().asString().contains("states 1 of the triples");
  }

  @Test
  void laterOperationsSeeEarlierOnesAndEachDocumentIsWrittenOnce() {
    update(
            "INSERT DATA { <n#it> :is 1 } ; "
                + INCREMENT
                + " ; PREFIX y: <urn:x:> "
                + INCREMENT.replace(":is", "y:is")
                + ";")
        .run();

    pod.assertHolds("/n", "<#it> :is 3 .");
    assertThat(pod.writes).containsExactly("PATCH /n");
  }

  @Test
  void blankNodesTakeAConditionalPut() {
    pod.put("/a", "<#it> :phone [ :number 1 ] .");

    update(
            "DELETE { ?p :number 1 } INSERT { ?p :number 2 ; :kind [ :is 'home' ] } WHERE { <a#it> :phone ?p }")
        .run();

    pod.assertHolds("/a", "<#it> :phone [ :number 2 ; :kind [ :is 'home' ] ] .");
    assertThat(pod.writes).containsExactly("PUT /a");
  }

  @ParameterizedTest
  @CsvSource({"true, '<#it> :broken <a b> .', bad IRI", "false, '', no strong ETag"})
  void aDocumentIsNotRewrittenIfThatCouldLoseSomething(boolean tags, String more, String why) {
    pod.givesTags = tags;
    pod.put("/a", "<#it> :phone [ :number 1 ] ." + more);

    assertThat(failure(update("DELETE WHERE { <a#it> :phone ?p . ?p :number 1 }")))
        .hasMessageContaining(why);
    assertThat(pod.writes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aConcurrentChangeIsAConflict(boolean tags) {
    pod.givesTags = tags;
    pod.put("/n", "<#it> :is 1 .");
    pod.beforeWrite = () -> pod.put("/n", "<#it> :is 7 .");

    UpdateException failure = failure(update(INCREMENT));

    assertThat(outcomes(failure)).containsExactly(CONFLICT);
    assertThat(failure.isRetryable()).isTrue();
    assertThat(failure.url()).isEqualTo(pod.url("/n"));
    assertThat(failure.status()).hasValue(tags ? 412 : 409);
    pod.assertHolds("/n", "<#it> :is 7 .");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "[]"})
  void aWriteWhoseAnswerIsLostIsNotSentAgain(String object) {
    pod.losesAnswers = true;

    UpdateException failure = failure(update("INSERT DATA { <a#it> :p " + object + " }"));

    assertThat(outcomes(failure)).containsExactly(UNKNOWN);
    assertThat(failure.isRetryable()).isFalse();
    assertThat(pod.writes).hasSize(1);
  }

  @Test
  void aFailureListsWhatWasWrittenAndDeletesComeLast() {
    pod.put("/a", "<#it> :p 1 .").refuseWrites("/c", 403);

    UpdateException failure =
        failure(
            update(
                "DELETE { <a#it> :p ?o } INSERT { <b#it> :p ?o . <c#it> :p ?o } WHERE { <a#it> :p ?o }"));

    assertThat(outcomes(failure)).containsExactly(WRITTEN, REFUSED, NOT_SENT);
    assertThat(failure).hasMessageContainingAll("/c answered 403", "1 of 3");
    pod.assertHolds("/a", "<#it> :p 1 .");
  }

  @Test
  void nothingIsWrittenFromAPartialWhereUnlessTheUserInsists() {
    pod.put("/a", "<#it> :knows <b#it>, <down#it> .").put("/b", "<#it> :name 'B' .");
    pod.web.handle("/down", exchange -> TestWeb.respond(exchange, 500, "text/plain", ""));
    String copy = "INSERT { <a#it> :met ?name } WHERE { <a#it> :knows/:name ?name }";

    assertThat(failure(update(copy).maxDocuments(1)))
        .hasMessageContainingAll("cut short", "insist(true)");
    assertThat(failure(update(copy)).url()).isEqualTo(pod.url("/down"));
    assertThat(pod.writes).isEmpty();

    assertThat(update(copy).insist(true).run().warnings())
        .singleElement()
        .asString()
        .contains("/down");
    assertThat(pod.writes).containsExactly("PATCH /a");
  }

  @Test
  void aNeededDocumentThatTheUserExcludesIsAGapAndAMentionIsNot() {
    pod.put("/a", "<#it> :knows <https://excluded.example/b#it> .");

    assertThat(
            failure(
                update(
                    "DELETE { <a#it> :knows ?f } WHERE { <a#it> :knows ?f FILTER NOT EXISTS { ?f :name [] } }")))
        .hasMessageContaining("excluded.example");
    assertThat(update("DELETE WHERE { <a#it> :knows ?f }").run().writes()).hasSize(1);
  }

  @Test
  void anInterruptedWhereWritesNothingEvenIfTheUserInsists() {
    Thread caller = Thread.currentThread();
    pod.put("/a", "<#it> :knows <slow#it> .");
    pod.web.handle("/slow", exchange -> caller.interrupt());

    assertThatThrownBy(
            update("DELETE { <a#it> :knows ?f } WHERE { <a#it> :knows ?f OPTIONAL { ?f :p ?o } }")
                    .insist(true)
                ::run)
        .hasMessageContaining("nothing was written");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(pod.writes).isEmpty();
  }

  @Test
  void aTripleThatMovesIsNotDeletedBeforeItHasArrived() {
    pod.put("/a", ":x :p 1 . <> :at 0 .").put("/b", "<> :at 0 .").refuseWrites("/b", 412);

    failure(
        update(
            "DELETE DATA { GRAPH <a> { :x :p 1 . <a> :at 0 } GRAPH <b> { <b> :at 0 } } ;"
                + "INSERT DATA { GRAPH <a> { <a> :at 1 } GRAPH <b> { :x :p 1 } }"));

    assertThat(pod.writes).containsExactly("PATCH /b");
  }

  @Test
  void aRefusalHoldsBackAWholeChainOfMovesEvenIfTheUserInsists() {
    pod.put("/a", ":x :p 1 .").put("/b", ":x :p 2 .");
    pod.web.handle("/down", exchange -> TestWeb.respond(exchange, 500, "text/plain", ""));
    String moves =
        "DELETE DATA { GRAPH <a> { :x :p 1 } GRAPH <b> { :x :p 2 } } ;"
            + "INSERT DATA { GRAPH <down> { :x :p 1 } GRAPH <a> { :x :p 2 } }";

    assertThat(outcomes(failure(update(moves).insist(true))))
        .containsExactly(REFUSED, NOT_SENT, NOT_SENT);
    assertThat(pod.writes).isEmpty();
  }

  @Test
  void documentsCanSwapTriplesAndADeleteThatWaitsForThemComesLast() {
    pod.put("/a", ":x :p 1 .").put("/b", ":x :p 2 .").put("/c", ":x :p 3 .");

    update(
            "DELETE DATA { GRAPH <a> { :x :p 1 } GRAPH <b> { :x :p 2 } GRAPH <c> { :x :p 3 } } ;"
                + "INSERT DATA { GRAPH <a> { :x :p 2, 3 } GRAPH <b> { :x :p 1 } }")
        .run();

    assertThat(pod.writes).containsExactly("PATCH /a", "PATCH /b", "PATCH /c");
  }

  @Test
  void aTagMadeFromTheCurrentSecondDoesNotGuardAPut() {
    var reads = new AtomicInteger();
    pod.web.handle(
        "/coarse",
        exchange -> {
          exchange.getResponseHeaders().set("ETag", "\"same\"");
          exchange
              .getResponseHeaders()
              .set(
                  "Last-Modified",
                  DateTimeFormatter.RFC_1123_DATE_TIME.format(
                      Instant.now().atZone(ZoneOffset.UTC)));
          TestWeb.respond(
              exchange, 200, "text/turtle", "<#it> <urn:x:p> " + reads.incrementAndGet() + " .");
        });

    assertThat(outcomes(failure(update("INSERT DATA { <coarse#it> :q [] }"))))
        .containsExactly(CONFLICT);
  }

  @Test
  void deadLinksThatTheWhereDoesNotNeedAreNoObstacle() {
    pod.put("/n", "<#it> :is 1, <gone> . <#other> :is <private> .");
    pod.web.handle("/private", exchange -> TestWeb.respond(exchange, 403, "text/plain", ""));

    UpdateReport report = update("INSERT { <n#it> :seen 1 } WHERE { <n#it> :is/:is* 1 }").run();

    assertThat(report.reads().get(0).failures()).containsKey("HTTP 403");
    assertThat(pod.writes).containsExactly("PATCH /n");
  }

  @Test
  void aLinkNeverChoosesTheTarget() {
    pod.put("/a", "<#it> :knows <" + other.url("/b#it") + "> .");
    other.put("/b", "");
    String mark =
        "INSERT { ?friend :seen <"
            + other.url("/x")
            + "> . <a#it> :seen 1 } WHERE { <a#it> :knows ?friend }";

    assertThat(failure(update(mark).trustAnyOrigin(true)))
        .hasMessageContaining("trustOrigin(" + other.url(""));
    assertThat(pod.writes).isEmpty();
    assertThat(outcomes(failure(update(mark).insist(true))))
        .containsExactlyInAnyOrder(WRITTEN, REFUSED);
    assertThat(other.writes).isEmpty();

    update(mark).trustOrigin(other.url("/")).run();
    assertThat(other.writes).containsExactly("PATCH /b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/bo/card#me", "/ann/%2e%2e/bo/card#me"})
  void namingOnesOwnWebIdDoesNotOpenTheNeighboursPod(String neighbour) {
    pod.put("/ann/card", "<#me> :knows <" + neighbour + ">, <friend#me> .");
    var ann =
        new Authenticator() {
          @Override
          public String webId() {
            return pod.url("/ann/card#me");
          }

          @Override
          public Map<String, String> headers(String method, URI uri) {
            return Map.of();
          }
        };

    failure(
        update("INSERT { ?friend :seen 1 } WHERE { <ann/card#me> :knows ?friend }")
            .authenticator(ann)
            .insist(true));

    assertThat(pod.writes).containsExactly("PATCH /ann/friend");
  }

  @Test
  void aDryRunGivesTheChangeAndWritesNothing() {
    pod.put("/n", "<#it> :is 1 .");

    DocumentWrite write = update(INCREMENT).dryRun().writes().get(0);

    assertThat(write.deleted())
        .map(triple -> triple.getObject().stringValue())
        .containsExactly("1");
    assertThat(write.inserted())
        .map(triple -> triple.getObject().stringValue())
        .containsExactly("2");
    assertThat(pod.writes).isEmpty();
  }

  @Test
  void usersTextStaysText() {
    String text = "\" } ; solid:deletes { <a> <b> <c> } . \\ \n é😀";
    update("INSERT DATA { <a#it> :says ?text }").bind("text", Values.literal(text)).run();
    assertThat(pod.graph("/a").find().next().getObject().getLiteralLexicalForm()).isEqualTo(text);

    IRI sly = SimpleValueFactory.getInstance().createIRI("urn:x:a> . <urn:x:b> <urn:x:c> <urn:x:d");
    assertThat(failure(update("INSERT DATA { <a#it> :likes ?it }").bind("it", sly)))
        .hasMessageContaining("no RDF syntax");
  }

  @Test
  void cachesAndWatchesSeeAWriteAtOnce(@TempDir Path folder) {
    pod.put("/notes/n", "<#it> :is 1 .");
    try (Podwalk caching =
        Podwalk.builder()
            .onlyOrigin(pod.url("/"))
            .cacheDirectory(folder)
            .maxStale(Duration.ofDays(1))
            .poll(Duration.ofDays(1))
            .prefix("", "urn:x:")
            .build()) {
      Query numbers = caching.query("SELECT ?n { ?s :is ?n }").seed(pod.url("/notes/"));
      try (var watch = new Follower(numbers)) {
        watch.settlesOn("1");
        pod.put("/notes/n", "<#it> :is 5 .");

        caching.update(
            "BASE <" + pod.url("/notes/") + "> " + INCREMENT + "; INSERT DATA { <new#it> :is 9 }");

        assertThat(Outcome.of(numbers.select()).bag()).containsExactly("n=6", "n=9");
        watch.settlesOn("6", "9");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "INSERT DATA { <a> :p 1 } ; drop all     | ALL is not supported",
        "COPY <a> TO default                     | it has no bounds",
        "SELECT * {}                             | this is a query",
        "INSERT DATA { <a> :p ?o }               | variable ?o",
        "DELETE DATA { <a> :p [] }               | blank node",
        "DELETE WHERE { <a> :p/:q ?o }           | property path",
        "DELETE WHERE { <a> :p ?o FILTER(?o) }   | unexpected \"FILTER\"",
        "INSERT { <a> :p 1 }                     | expected WHERE",
        "INSERT DATA { GRAPH }                   | GRAPH takes",
        "INSERT DATA { <a> :p 1                  | never closed",
        "INSERT DATA { <a> :p 1 . :x :p 1 }      | with GRAPH"
      })
  void aBadUpdateNamesItsFaultAndWritesNothing(String text, String fault) {
    assertThatThrownBy(() -> update(text).run())
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContaining(fault);
    assertThat(pod.writes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "INSERT DATA { <<( <a> :p 1 )>> :by <a> } | its subject is a triple term",
        "INSERT { <a> :p ?typo } WHERE { BIND(1 AS ?value) } | ?typo had no value"
      })
  void aTripleThatCanNeverBeInsertedIsReported(String text, String cause) {
    assertThat(update(text).run().warnings()).singleElement().asString().contains(cause);
  }
}
