package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.Report;
import dev.podwalk.RequestException;
import dev.podwalk.Results;
import dev.podwalk.SyncWatch;
import dev.podwalk.testing.Eventually;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.eclipse.rdf4j.query.BindingSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sync that keeps running, and the queries that rely on it. */
class SyncWatchTest {
  private static final Duration POLL = Duration.ofMillis(100);

  @AutoClose private final DatedNotes pod = new DatedNotes();
  @TempDir Path folder;
  private Podwalk engine;

  @BeforeEach
  void fill() {
    pod.put("/notes/a", "ash");
    pod.put("/notes/b", "beech");
    engine = newEngine(pod.web.url("/"), folder);
  }

  @AfterEach
  void close() {
    engine.close();
  }

  private static Podwalk newEngine(String origin, Path folder) {
    return Podwalk.builder()
        .onlyOrigin(origin)
        .cacheDirectory(folder)
        .poll(POLL)
        .retries(0)
        .build();
  }

  private SyncWatch watch(Duration poll) {
    SyncWatch sync = engine.prepareSync().seed(pod.web.url("/notes/")).poll(poll).watch();
    sync.awaitFirstSync();
    return sync;
  }

  private Report assertAnswer(String... titles) {
    try (Results<BindingSet> rows = engine.select(DatedNotes.TITLES)) {
      assertThat(Follower.cells(rows.stream().toList())).containsExactlyInAnyOrder(titles);
      return rows.report();
    }
  }

  private void awaitAnswerWithoutRequests() {
    Eventually.holds(() -> assertThat(assertAnswer(pod.titles()).requests()).isZero());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void changesReachQueriesThatMakeNoRequest(boolean listsDates) {
    pod.listsDates = listsDates;
    try (SyncWatch sync = watch(POLL)) {
      awaitAnswerWithoutRequests();
      Instant beforeEdit = Instant.now();
      pod.put("/notes/a", "alder");
      Eventually.holds(
          () -> assertThat(sync.asOf().orElse(beforeEdit)).isAfter(beforeEdit.plusMillis(50)));
      assertThat(assertAnswer("alder", "beech").asOf().orElseThrow()).isAfter(beforeEdit);

      pod.put("/notes/deep/c", "cedar");
      pod.delete("/notes/b");
      awaitAnswerWithoutRequests();
      pod.put("/notes/deep/c", "cherry");
      awaitAnswerWithoutRequests();
    }
    assertThat(assertAnswer(pod.titles()).requests()).isPositive();
  }

  @Test
  void withdrawnAccessIsNoticedInTheEnd() {
    try (SyncWatch sync = watch(POLL)) {
      pod.statuses.put("/notes/a", 403);
      Eventually.holds(() -> assertAnswer("beech"));
      pod.statuses.clear();
      awaitAnswerWithoutRequests();
      assertThat(sync.outages()).isEmpty();
    }
  }

  @Test
  void anUnreadableEditDoesNotLeaveTheOldCopy() {
    try (SyncWatch sync = watch(POLL)) {
      pod.put("/notes/a", "it's broken");
      Eventually.holds(
          () -> assertThat(assertAnswer("beech").failures()).containsKey("bad syntax"));
      pod.put("/notes/a", "mended");
      awaitAnswerWithoutRequests();
      assertThat(sync.await(Duration.ZERO)).isFalse();
    }
  }

  @Test
  void queriesDoNotRelyOnItWhileTheServerIsDown() {
    try (SyncWatch sync = watch(POLL)) {
      pod.statuses.put("*", 503);
      Eventually.holds(() -> assertThat(sync.asOf()).isEmpty());
      assertThat(sync.outages()).isNotEmpty();
      assertThatThrownBy(() -> assertAnswer("ash", "beech")).isInstanceOf(RequestException.class);

      pod.put("/notes/a", "alder");
      pod.statuses.clear();
      awaitAnswerWithoutRequests();
    }
  }

  @Test
  void takesUpTheSeedsOfALaterSync() {
    try (SyncWatch sync = watch(POLL)) {
      pod.put("/more/c", "cedar");
      engine.sync(pod.web.url("/more/")).forEach(url -> {});
      awaitAnswerWithoutRequests();
      pod.put("/more/c", "cherry");
      awaitAnswerWithoutRequests();
      assertThat(sync.outages()).isEmpty();
    }
  }

  @Test
  void aMistypedSeedOfAnotherSyncDoesNotStay() {
    try (SyncWatch sync = watch(POLL)) {
      pod.statuses.put("/typo/", 404);
      // The running sync has the time to take the seed up.
      pod.web.delay(path -> path.equals("/typo/") ? 300 : 0);
      assertThatThrownBy(() -> engine.sync(pod.web.url("/typo/")).forEach(url -> {}))
          .isInstanceOf(RequestException.class);
      Eventually.holds(() -> assertThat(pod.requestsDuring(8, "/notes/")).doesNotContain("/typo/"));
      awaitAnswerWithoutRequests();
      assertThat(sync.outages()).isEmpty();
    }
  }

  @Test
  void doesNotSpeakForAnOriginThatItMayNotAsk() {
    try (var other = new DatedNotes();
        Podwalk both =
            Podwalk.builder()
                .onlyOrigin(pod.web.url("/"))
                .onlyOrigin(other.web.url("/"))
                .cacheDirectory(folder)
                .build()) {
      other.put("/notes/c", "cedar");
      both.sync(other.web.url("/notes/")).forEach(url -> {});
      try (SyncWatch sync = watch(POLL)) {
        assertThat(sync.asOf()).isEmpty();
        assertThat(sync.outages()).singleElement().asString().contains(other.web.url("/notes/"));
      }
    }
  }

  @Test
  void isTrustedOnceItHasSyncedAndRunsOnlyOnce() {
    try (SyncWatch sync = watch(Duration.ofHours(1))) {
      assertThat(sync.asOf()).isPresent();
      assertThatThrownBy(() -> watch(POLL)).hasMessageContaining("another sync is watching");
      assertThat(assertAnswer("ash", "beech").requests()).isZero();
    }
    watch(POLL).close();
  }

  @Test
  void aSeedThatCannotBeReadFailsIt() {
    pod.statuses.put("*", 403);
    assertThatThrownBy(() -> watch(POLL)).isInstanceOf(RequestException.class);
  }

  @Test
  void anotherProcessKeepsItFreshUntilThatIsKilled() throws Exception {
    engine.sync(pod.web.url("/notes/")).forEach(url -> {});
    assertAnswer("ash", "beech");
    Process other =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                OtherProcess.class.getName(),
                pod.web.url("/"),
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      awaitAnswerWithoutRequests();
      pod.put("/notes/a", "alder");
      awaitAnswerWithoutRequests();
      assertThatThrownBy(() -> watch(POLL)).hasMessageContaining("another sync is watching");
    } finally {
      other.destroyForcibly().waitFor();
    }
    pod.put("/notes/a", "aspen");
    assertThat(assertAnswer("aspen", "beech").requests()).isPositive();
  }

  /** Its own query looks at the lock, which must not release it. */
  static final class OtherProcess {
    private OtherProcess() {}

    public static void main(String[] arguments) {
      try (Podwalk own = newEngine(arguments[0], Path.of(arguments[1]));
          SyncWatch sync = own.prepareSync().watch()) {
        sync.awaitFirstSync();
        own.select(DatedNotes.TITLES).forEach(row -> {});
        sync.await(Duration.ofMinutes(2));
      }
    }
  }
}
