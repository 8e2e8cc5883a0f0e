package dev.podwalk.solid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.podwalk.DocumentWrite;
import dev.podwalk.UpdateException;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an update makes of servers that take other requests, or do other than they say. */
class CheckedWriteTest {
  private static final String RAISE =
      "DELETE { <d#it> :is 1 } INSERT { <d#it> :is 2 } WHERE { <d#it> :is 1 }";

  @AutoClose final TestWeb web = new TestWeb();
  @AutoClose final Podwalk engine = Podwalk.builder().onlyOrigin(web.url("/")).retries(0).build();

  private final Map<String, String> headers = new ConcurrentHashMap<>();
  private final List<String> writes = new CopyOnWriteArrayList<>();
  private volatile String document = "<#it> :is 1 ; :note 'kept' .";
  private volatile int version;
  private volatile boolean givesTags = true;
  private volatile boolean tagsAnswers;
  private volatile ToIntFunction<String> onWrite = kind -> 205;
  private volatile Runnable afterAnswer = () -> {};

  CheckedWriteTest() {
    web.handle(
        "/d",
        exchange -> {
          String method = exchange.getRequestMethod();
          headers.forEach(exchange.getResponseHeaders()::set);
          if (method.equals("GET")) {
            if (givesTags) {
              exchange.getResponseHeaders().set("ETag", "\"" + version + "\"");
            }
            TestWeb.respond(exchange, 200, "text/turtle", TestWeb.PREFIXES + document);
            return;
          }
          String kind = method + " " + exchange.getRequestHeaders().getFirst("Content-Type");
          writes.add(kind);
          int status = onWrite.applyAsInt(kind);
          if (status == 205 && method.equals("PUT")) {
            becomes(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          }
          if (tagsAnswers) {
            exchange.getResponseHeaders().set("ETag", "\"" + version + "\"");
          }
          afterAnswer.run();
          TestWeb.respond(exchange, status, "text/plain", "");
        });
  }

  private synchronized int becomes(String turtle) {
    document = turtle;
    version++;
    return 205;
  }

  private Update update(String text) {
    return engine.prepareUpdate(TestWeb.PREFIXES + text).base(web.url("/"));
  }

  private DocumentWrite failure(String text) {
    return catchThrowableOfType(UpdateException.class, update(text)::run).report().writes().get(0);
  }

  @Test
  void aCheckCostsOneRequestAndCanBeTurnedOff() {
    onWrite = kind -> becomes("<#it> :is 2 ; :note 'kept' .");
    assertThat(update(RAISE).run().warnings()).isEmpty();
    assertThat(web.requests()).hasSize(3);

    web.forgetRequests();
    update("INSERT DATA { <d#it> :is 3 }").verify(false).run();
    assertThat(web.requests()).hasSize(2);
  }

  @Test
  void onlyTheOfferedTypeOfPatchIsSent() {
    headers.put("Accept-Patch", "application/sparql-update");
    onWrite = kind -> becomes("<#it> :is 2 ; :note 'kept' .");
    update(RAISE).run();
    assertThat(writes).containsExactly("PATCH application/sparql-update");
  }

  @Test
  void aServerThatTakesNoPatchGetsAPut() {
    onWrite = kind -> kind.startsWith("PATCH") ? 415 : 205;
    assertThat(update(RAISE).run().warnings()).isEmpty();
    assertThat(writes)
        .containsExactly("PATCH text/n3", "PATCH application/sparql-update", "PUT text/turtle");
  }

  @Test
  void anIgnoredPatchIsMadeGoodByAPut() {
    headers.put("Accept-Patch", "text/n3");
    update(RAISE).run();
    assertThat(writes).containsExactly("PATCH text/n3", "PUT text/turtle");
    assertThat(document).contains(":is 2");
  }

  @Test
  void anIgnoredPatchIsAFailureWhereNoTagCouldGuardASecondTry() {
    givesTags = false;
    DocumentWrite write = failure(RAISE);
    assertThat(write.outcome()).isEqualTo(DocumentWrite.Outcome.REFUSED);
    assertThat(write.problem().orElseThrow()).contains("did not make it");
    assertThat(writes).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2                | <#it> :is 1, 2 ; :note 'kept' .            | still has",
        "2                | <#it> :note 'kept' .                       | lacks",
        "2                | <#it> :is '2' ; :note 'kept' .             | as \"2\"",
        "9007199254740993 | <#it> :is 9007199254740992 ; :note 'kept' . | as 9007199254740992",
        "2                | <#it> :is                                  | could not be read back"
      })
  void aChangeThatIsThereOnlyInPartIsAFailure(String value, String stored, String why) {
    onWrite = kind -> becomes(stored);
    DocumentWrite write = failure(RAISE.replace("2", value));
    assertThat(write.outcome()).isEqualTo(DocumentWrite.Outcome.UNKNOWN);
    assertThat(write.problem().orElseThrow()).contains(why);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<#it> :is 2 .",
        "<#it> :is 02 ; :note 'kept' .",
        "<#it> :is 2 ; :note 'kept'@en ."
      })
  void whatElseTheServerAltersIsAWarning(String stored) {
    onWrite = kind -> becomes(stored);
    assertThat(update(RAISE).run().warnings()).singleElement().asString().contains("altered");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "false | <#it> :is 3 ; :note 'kept' .",
        "false | <#it> :is 2 ; :note 'kept', 'more' .",
        "true  | <#other> :is 0 ."
      })
  void aLaterEditIsNeitherFailureNorWarning(boolean tags, String edited) {
    tagsAnswers = tags;
    onWrite = kind -> becomes("<#it> :is 2 ; :note 'kept' .");
    afterAnswer = () -> becomes(edited);
    assertThat(update(RAISE).run().warnings()).isEmpty();
  }

  @Test
  void theTagOfAnAnswersOwnTextIsNoSignOfALaterEdit() {
    web.handle(
        "/new",
        exchange -> {
          boolean isRead = exchange.getRequestMethod().equals("GET");
          exchange.getResponseHeaders().set("ETag", isRead ? "W/\"1\"" : "W/\"2\"");
          TestWeb.respond(
              exchange, isRead ? 404 : 201, "text/plain", isRead ? "Not found" : "Created");
        });
    assertThat(failure("INSERT DATA { <new#it> :is 1 }").problem().orElseThrow())
        .contains("did not make it");
  }

  @Test
  void anIllTypedLiteralIsKeptByARewriteAndDoesNotPreventIt() {
    document = "<#it> :born '1990-02-30'^^xsd:date .";
    update("INSERT DATA { <d#it> :by [ :is 1 ] }").run();
    assertThat(document).contains("1990-02-30", ":by [");
  }

  @Test
  void aWriteThatCannotBeConditionalSaysSo() {
    givesTags = false;
    onWrite = kind -> becomes("<#it> :is 2 ; :note 'kept' .");
    assertThat(update(RAISE).run().warnings())
        .singleElement()
        .asString()
        .contains("without a condition");
  }

  @Test
  void aRewriteKeepsPrefixesAndRelativeIrisAndNestsBlankNodes() {
    document =
        "@prefix v: <../v#> . <#it> a v:Soup ; v:from <../shop/leek#it> ; v:steps ('chop' [ v:heat 90 ]) . _:a v:p _:a .";
    assertThat(update("INSERT DATA { <d#it> :by [ :is <./09:30> ] }").run().warnings()).isEmpty();
    assertThat(document)
        .contains(
            "@prefix v: <../v#> .",
            "<#it> a v:Soup",
            "<../shop/leek#it>",
            "( \"chop\" [ v:heat 90 ] )",
            "[ :is <./09:30> ]")
        .doesNotContain("localhost");
  }

  @Test
  void aRewriteThatCouldNotBeReadAgainIsRefused() {

    document = "<#it> :is [] .";
    assertThatThrownBy(
            update("INSERT { ?b :says '" + "x".repeat(900) + "' } WHERE { <d#it> :is ?b }")
                    .maxDocumentSize(1000)
                ::run)
        .hasMessageContaining("too large to read again");
    assertThat(writes).isEmpty();
  }

  @Test
  void ownWritesAreInTheCacheOffline(@TempDir Path folder) {
    try (var pod = new WritablePod();
        Podwalk caching =
            Podwalk.builder()
                .onlyOrigin(pod.url("/"))
                .cacheDirectory(folder)
                .prefix("", "urn:x:")
                .build()) {
      pod.put("/notes/a", "<#it> :is 1 .");
      Query numbers = caching.query("SELECT ?n { ?s :is ?n }").seed(pod.url("/notes/"));
      assertThat(Outcome.of(numbers.select()).bag()).containsExactly("n=1");
      caching.update(
          "BASE <" + pod.url("/notes/") + "> INSERT DATA { <a#it> :is 2 . <b#it> :is 3 }");
      assertThat(Outcome.of(numbers.offline(true).select()).bag())
          .containsExactly("n=1", "n=2", "n=3");
    }
  }
}
