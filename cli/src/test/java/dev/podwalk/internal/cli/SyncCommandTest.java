package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.testing.EditablePod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class SyncCommandTest {
  private static final String TEXTS = "SELECT ?text { ?note <urn:x:text> ?text } ORDER BY ?text";

  @AutoClose
  private final EditablePod pod =
      new EditablePod().put("/notes/a", "<#it> :text 'a' .").put("/notes/b", "<#it> :text 'b' .");

  private final String notes = pod.web.url("/notes/");

  @TempDir Path caches;

  @Test
  void afterASyncAQueryNeedsNoSeedAndIsFresh() throws IOException {
    Cli sync = run("sync", notes);
    pod.put("/notes/c", "<#it> :text 'c' .");
    Path stats = caches.resolve("stats.json");

    Cli query = run("query", "-t", "csv", "--stats", stats.toString(), TEXTS);

    assertThat(sync.err()).startsWith("synced 3 documents").hasLineCount(1);
    assertThat(query.out().lines()).containsExactly("text", "a", "b", "c");
    assertThat(query.err()).contains("from the replica, as of 2");
    assertThat(Files.readString(stats)).contains("\"asOf\" : \"2");
  }

  @Test
  void aBareSyncRefreshesTheRememberedSeeds() {
    run("sync", notes);
    pod.put("/notes/b", "<#it> :text 'edited' .");

    assertThat(run("sync").code()).isZero();

    assertThat(run("query", "-t", "csv", "--offline", TEXTS).out().lines())
        .containsExactly("text", "a", "edited");
  }

  @Test
  @Timeout(60)
  void whileASyncWatchesInAnotherProcessAQueryMakesNoRequest() throws Exception {
    ProcessBuilder command =
        Cli.process("sync", notes, "--watch", "--poll", "1h", "--only-origin", notes);
    command.environment().putAll(environment());
    Process watch = command.start();
    try {
      assertThat(watch.errorReader().readLine())
          .startsWith("synced 3 documents")
          .endsWith("watching for changes");
      Cli query = run("query", "-t", "csv", TEXTS);
      assertThat(query.out().lines()).containsExactly("text", "a", "b");
      assertThat(query.err()).contains(" 0 requests");
    } finally {
      watch.destroy();
      watch.waitFor();
    }
    pod.put("/notes/c", "<#it> :text 'c' .");
    assertThat(run("query", "-t", "csv", TEXTS).out().lines())
        .containsExactly("text", "a", "b", "c");
  }

  @Test
  void aFirstSyncWithoutSeedOrLoginSaysWhatItNeeds() {
    Cli sync = run("sync");

    assertThat(sync.code()).isNotZero();
    assertThat(sync.err()).contains("Give a seed", "log in");
  }

  @Test
  void beforeASyncNothingIsStored() {
    assertThat(run("query", notes, TEXTS).code()).isZero();

    assertThat(caches).isEmptyDirectory();
    assertThat(run("query", "--offline", TEXTS).err()).contains("podwalk sync");
  }

  @Test
  void noCacheLeavesTheReplicaOut() {
    run("sync", notes);

    assertThat(run("query", "--no-cache", "-t", "csv", TEXTS).out().lines()).doesNotContain("a");
  }

  @Test
  void onlyTheCommandsForOnesOwnQueriesTakeTheReplicaUnasked() {
    run("sync", notes);

    assertThat(run("explain", "--offline", TEXTS).code()).isZero();
    assertThat(run("endpoint", "--offline").err()).contains("--offline needs a cache");
    assertThat(run("demo", "--offline").err()).contains("--offline needs a cache");
  }

  @Test
  void cacheInfoAndClearFindTheReplica() {
    run("sync", notes);

    assertThat(Cli.run(environment(), "cache", "info").out())
        .contains(
            caches.resolve("podwalk").toString(), "  seed     " + notes, "  synced   " + notes);
    assertThat(Cli.run(environment(), "cache", "clear").out()).contains("removed 3 documents");
    assertThat(Cli.run(environment(), "cache", "info").out()).doesNotContain(notes);
  }

  @Test
  void aQueryThatReadsFarMoreThanItsRowsNamesTheQuickerWay() {
    assertThat(run("query", notes, TEXTS).err()).doesNotContain("Quicker");
    for (int n = 0; n < 100; n++) {
      pod.put("/notes/" + n, "<#it> :number " + n + " .");
    }

    assertThat(run("query", notes, TEXTS).err())
        .contains(
            "103 documents for 2 rows. Quicker: run podwalk sync SEED once, and leave out the seed");
    run("sync", notes);
    assertThat(run("query", notes, TEXTS).err()).contains("Quicker: leave out the seed,");
    assertThat(run("query", TEXTS, "--max-stale", "1h").err()).doesNotContain("Quicker");
    assertThat(run("query", "ASK { ?note <urn:x:number> ?n FILTER(?n < 0) }").err())
        .contains("Quicker: keep podwalk sync --watch running");
  }

  private Cli run(String... arguments) {
    return Cli.run(
        environment(),
        Stream.concat(Stream.of(arguments), Stream.of("--only-origin", pod.web.url("/")))
            .toArray(String[]::new));
  }

  private Map<String, String> environment() {
    return Map.of("XDG_CACHE_HOME", caches.toString());
  }
}
