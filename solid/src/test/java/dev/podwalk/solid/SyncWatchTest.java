package dev.podwalk.solid;

import static dev.podwalk.solid.Titles.titled;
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
import org.junit.jupiter.params.provider.EnumSource;

/** A sync that keeps running, and the queries that rely on it. */
class SyncWatchTest {
  private static final Duration POLL = Duration.ofMillis(100);

  @AutoClose private final DatedPod pod = new DatedPod(DatedPod.Dates.MILLISECONDS);
  @TempDir Path folder;
  private Podwalk engine;

  @BeforeEach
  void fill() {
    pod.put("/notes/a", titled("ash"));
    pod.put("/notes/b", titled("beech"));
    engine = newEngine(pod.url("/"), folder);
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
    SyncWatch sync = engine.prepareSync().seed(pod.url("/notes/")).poll(poll).watch();
    sync.awaitFirstSync();
    return sync;
  }

  private Report assertAnswer(String... titles) {
    try (Results<BindingSet> rows = engine.select(Titles.QUERY)) {
      assertThat(Follower.cells(rows.stream().toList())).containsExactlyInAnyOrder(titles);
      return rows.report();
    }
  }

  private void awaitAnswerWithoutRequests() {
    Eventually.holds(() -> assertThat(assertAnswer(Titles.in(pod)).requests()).isZero());
  }

  @ParameterizedTest
  @EnumSource
  void changesReachQueriesThatMakeNoRequest(DatedPod.Dates dates) {
    pod.dates = dates;
    try (SyncWatch sync = watch(POLL)) {
      awaitAnswerWithoutRequests();
      Instant beforeEdit = Instant.now();
      pod.put("/notes/a", titled("alder"));
      Eventually.holds(
          () -> assertThat(sync.asOf().orElse(beforeEdit)).isAfter(beforeEdit.plusMillis(50)));
      assertThat(assertAnswer("alder", "beech").asOf().orElseThrow()).isAfter(beforeEdit);

      pod.put("/notes/deep/c", titled("cedar"));
      pod.delete("/notes/b");
      awaitAnswerWithoutRequests();
      pod.put("/notes/deep/c", titled("cherry"));
      awaitAnswerWithoutRequests();
    }
    assertThat(assertAnswer(Titles.in(pod)).requests()).isPositive();
  }

  @Test
  void withdrawnAccessIsNoticedInTheEnd() {
    try (SyncWatch sync = watch(POLL)) {
      pod.withdraw("/notes/a");
      Eventually.holds(() -> assertAnswer("beech"));
      pod.restoreAccess();
      awaitAnswerWithoutRequests();
      assertThat(sync.outages()).isEmpty();
    }
  }

  @Test
  void anUnreadableEditDoesNotLeaveTheOldCopy() {
    try (SyncWatch sync = watch(POLL)) {
      pod.put("/notes/a", titled("it's broken"));
      Eventually.holds(
          () -> assertThat(assertAnswer("beech").failures()).containsKey("bad syntax"));
      pod.put("/notes/a", titled("mended"));
      awaitAnswerWithoutRequests();
      assertThat(sync.await(Duration.ZERO)).isFalse();
    }
  }

  @Test
  void queriesDoNotRelyOnItWhileTheServerIsDown() {
    try (SyncWatch sync = watch(POLL)) {
      pod.onRequest =
          () -> {
            throw new IllegalStateException("drops the connection");
          };
      Eventually.holds(() -> assertThat(sync.asOf()).isEmpty());
      assertThat(sync.outages()).isNotEmpty();
      assertThatThrownBy(() -> assertAnswer("ash", "beech")).isInstanceOf(RequestException.class);

      pod.put("/notes/a", titled("alder"));
      pod.onRequest = () -> {};
      awaitAnswerWithoutRequests();
    }
  }

  @Test
  void takesUpTheSeedsOfALaterSync() {
    try (SyncWatch sync = watch(POLL)) {
      pod.put("/more/c", titled("cedar"));
      engine.sync(pod.url("/more/")).forEach(url -> {});
      awaitAnswerWithoutRequests();
      pod.put("/more/c", titled("cherry"));
      awaitAnswerWithoutRequests();
      assertThat(sync.outages()).isEmpty();
    }
  }

  @Test
  void aMistypedSeedOfAnotherSyncDoesNotStay() {
    try (SyncWatch sync = watch(POLL)) {

      // The running sync has the time to take the seed up.
      pod.web.delay(path -> path.equals("/typo/") ? 300 : 0);
      assertThatThrownBy(() -> engine.sync(pod.url("/typo/")).forEach(url -> {}))
          .isInstanceOf(RequestException.class);
      Eventually.holds(() -> assertThat(pod.requestsDuring(8, "/notes/")).doesNotContain("/typo/"));
      awaitAnswerWithoutRequests();
      assertThat(sync.outages()).isEmpty();
    }
  }

  @Test
  void doesNotSpeakForAnOriginThatItMayNotAsk() {
    try (var other = new DatedPod(DatedPod.Dates.MILLISECONDS);
        Podwalk both =
            Podwalk.builder()
                .onlyOrigin(pod.url("/"))
                .onlyOrigin(other.url("/"))
                .cacheDirectory(folder)
                .build()) {
      other.put("/notes/c", titled("cedar"));
      both.sync(other.url("/notes/")).forEach(url -> {});
      try (SyncWatch sync = watch(POLL)) {
        assertThat(sync.asOf()).isEmpty();
        assertThat(sync.outages()).singleElement().asString().contains(other.url("/notes/"));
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
    pod.withdraw("/");
    assertThatThrownBy(() -> watch(POLL)).isInstanceOf(RequestException.class);
  }

  @Test
  void anotherProcessKeepsItFreshUntilThatIsKilled() throws Exception {
    engine.sync(pod.url("/notes/")).forEach(url -> {});
    assertAnswer("ash", "beech");
    Process other =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                OtherProcess.class.getName(),
                pod.url("/"),
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      awaitAnswerWithoutRequests();
      pod.put("/notes/a", titled("alder"));
      awaitAnswerWithoutRequests();
      assertThatThrownBy(() -> watch(POLL)).hasMessageContaining("another sync is watching");
    } finally {
      other.destroyForcibly().waitFor();
    }
    pod.put("/notes/a", titled("aspen"));
    assertThat(assertAnswer("aspen", "beech").requests()).isPositive();
  }

  /** Its own query looks at the lock, which must not release it. */
  static final class OtherProcess {
    private OtherProcess() {}

    public static void main(String[] arguments) {
      try (Podwalk own = newEngine(arguments[0], Path.of(arguments[1]));
          SyncWatch sync = own.prepareSync().watch()) {
        sync.awaitFirstSync();
        own.select(Titles.QUERY).forEach(row -> {});
        sync.await(Duration.ofMinutes(2));
      }
    }
  }
}
