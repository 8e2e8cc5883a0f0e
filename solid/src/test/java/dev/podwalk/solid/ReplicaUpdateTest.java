package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.DocumentWrite;
import dev.podwalk.Results;
import dev.podwalk.UpdateException;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.eclipse.rdf4j.query.BindingSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates in a pod that is synced. */
class ReplicaUpdateTest {
  private static final String RENAME =
      "DELETE { ?s :title ?t } INSERT { ?s :title 'new' } WHERE { ?s :rank 3 ; :title ?t }";

  private final DatedPod pod = new DatedPod(DatedPod.Dates.MILLISECONDS);
  private Podwalk engine;

  @BeforeEach
  void syncPod(@TempDir Path folder) {
    for (int i = 0; i < 6; i++) {
      pod.put(
          path(i), "<#it> :rank %1$d ; :title 't%1$d' ; :tag [ :label 'l%1$d' ] .".formatted(i));
    }
    engine = Podwalk.builder().onlyOrigin(pod.url("")).cacheDirectory(folder).build();
    try (Results<String> urls = engine.sync(pod.url("/"))) {
      assertThat(urls.stream().toList()).contains(pod.url(path(5)));
    }
    pod.web.forgetRequests();
  }

  @AfterEach
  void close() {
    engine.close();
    pod.close();
  }

  private static String path(int note) {
    return "/f" + note % 2 + "/" + note;
  }

  private Update untrusting(String text) {
    return engine.prepareUpdate(TestWeb.PREFIXES + "BASE <" + pod.url("/") + "> " + text);
  }

  private Update update(String text) {
    return untrusting(text).trustOrigin(pod.url(""));
  }

  private List<String> membersAskedFor() {
    return pod.web.requests().stream().filter(path -> !path.endsWith("/")).distinct().toList();
  }

  private List<String> onServer(String query) {
    return Jena.quickBag(query, Jena.dataset(pod.readable()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyListingsAndTheDocumentToChangeAreAskedFor(boolean hasSeed) {
    (hasSeed ? update(RENAME).seed(pod.url("/")) : update(RENAME)).run();

    assertThat(onServer("SELECT ?r { ?s :title 'new' ; :rank ?r }"))
        .singleElement()
        .asString()
        .contains("3");
    assertThat(membersAskedFor()).containsExactly(path(3));
  }

  @Test
  void aWhereSeesWhatOthersHaveChangedEvenUnderMaxStale() {
    pod.put("/later/1", "<#it> :rank 3 ; :title 'added' .");
    pod.put(path(0), "<#it> :rank 3 ; :title 'edited' .");
    pod.delete(path(3));

    assertThat(update(RENAME).maxStale(Duration.ofDays(1)).run().writes())
        .extracting(DocumentWrite::url)
        .containsExactlyInAnyOrder(pod.url("/later/1"), pod.url(path(0)));
  }

  @Test
  void aLaterOperationSeesWhatAnEarlierOneChanged() {
    update(
            "INSERT DATA { </f0/2#it> :mark 1 } ; INSERT { ?s :mark 1 } WHERE { ?s :rank 4 } ; DELETE { ?s :title ?t } WHERE { ?s :mark 1 ; :title ?t }")
        .run();

    assertThat(onServer("SELECT ?t { ?s :title ?t }"))
        .containsExactly("t='t0'", "t='t1'", "t='t3'", "t='t5'");
  }

  @Test
  void aBlankNodeOfAStoredCopyCanBeEdited() {
    update("DELETE { ?tag :label 'l2' } INSERT { ?tag :label 'new' } WHERE { ?tag :label 'l2' }")
        .run();

    assertThat(onServer("SELECT ?l { ?s :rank 2 ; :tag/:label ?l }"))
        .singleElement()
        .asString()
        .contains("new");
  }

  @Test
  void aCopyThatDiffersFromItsDocumentIsAConflictOnce() {
    pod.putKeepingDate(path(3), "<#it> :rank 3 ; :title 'theirs' .");

    assertThatThrownBy(() -> update(RENAME).insist(true).run())
        .isInstanceOfSatisfying(
            UpdateException.class,
            e ->
                assertThat(e.report().writes())
                    .extracting(DocumentWrite::outcome)
                    .containsExactly(DocumentWrite.Outcome.CONFLICT));
    assertThat(onServer("SELECT ?s { ?s :title 'theirs' }")).hasSize(1);

    update(RENAME).run();
    assertThat(onServer("SELECT ?t { ?s :rank 3 ; :title ?t }"))
        .singleElement()
        .asString()
        .contains("new");
  }

  @Test
  void syncingAPodDoesNotOpenItForWriting() {
    assertThatThrownBy(() -> untrusting(RENAME).run()).hasMessageContaining("trustOrigin");
  }

  @Test
  void aDeletionOfEverythingDoesNotReachTheReplica() {
    assertThatThrownBy(() -> update("DELETE WHERE { ?s ?p ?o }").run())
        .hasMessageContaining("?s ?p ?o");
    assertThat(onServer("SELECT ?t { ?s :title ?t }")).hasSize(6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ownWritesAreInTheReplicaAtOnceAlsoOffline(boolean verify) {
    String titles = "SELECT * { ?s :title ?t }";
    for (String write :
        List.of(
            RENAME,
            "INSERT DATA { </f0/new#it> :title 'created' }",
            "INSERT DATA { </deep/er/new#it> :title 'in new containers' }",
            "DROP GRAPH </f1/1>")) {
      update(write).verify(verify).run();
      for (boolean hasSeed : List.of(false, true)) {
        Query query = engine.query(TestWeb.PREFIXES + titles).offline(true);
        try (Results<BindingSet> rows = (hasSeed ? query.seed(pod.url("/")) : query).select()) {
          assertThat(rows.stream().map(Outcome::text).sorted())
              .as("after %s, with a seed: %s", write, hasSeed)
              .isEqualTo(onServer(titles));
        }
      }
    }
  }
}
