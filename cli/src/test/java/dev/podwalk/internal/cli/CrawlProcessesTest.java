package dev.podwalk.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.testing.EditablePod;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Crawls in processes of their own, which are killed or share a folder. */
class CrawlProcessesTest {
  private static final int DOCUMENTS = 600;
  private static final String QUERY = "SELECT ?n { ?s <urn:x:number> ?n }";

  private final EditablePod pod = new EditablePod();
  private final List<Process> started = new ArrayList<>();
  @TempDir Path temporary;

  @AfterEach
  void close() {
    started.forEach(Process::destroyForcibly);
    pod.close();
  }

  @Test
  void aKilledCrawlGivesNoWrongRowAndIsResumed() throws Exception {
    var random = new Random(17);
    for (int round = 0; round < 3; round++) {
      List<String> numbers = fill(round);
      killAfter(1 + random.nextInt(DOCUMENTS));

      Cli offline = query("--follow", "guided", "--offline");
      assertThat(rows(offline))
          .doesNotHaveDuplicates()
          .allMatch(row -> Integer.parseInt(row) % 1000 < DOCUMENTS);
      pod.web.forgetRequests();
      assertThat(Cli.run(crawl("/")).code()).isZero();
      List<String> asked = pod.web.requests();
      for (String row : rows(offline)) {
        int number = Integer.parseInt(row);
        assertThat(asked.contains(path(number % 1000)))
            .as("asked again for %s", row)
            .isEqualTo(number / 1000 != round);
      }
      assertThat(rows(query("--follow", "guided", "--offline")))
          .containsExactlyInAnyOrderElementsOf(numbers);
    }
  }

  @Test
  void aQueryAfterAKillMissesNothing() throws Exception {
    List<String> numbers = fill(0);
    killAfter(DOCUMENTS / 2 + new Random(18).nextInt(DOCUMENTS / 2));
    assertThat(rows(query("--follow", "guided"))).containsExactlyInAnyOrderElementsOf(numbers);
  }

  @Test
  void aQueryWithoutASeedMissesNothingAfterASyncIsKilled() throws Exception {
    fill(0);
    killAfter(
        DOCUMENTS / 4 + new Random(19).nextInt(DOCUMENTS / 2), arguments("sync", pod.url("/")));
    List<String> edited = fill(1);

    assertThat(rows(Cli.run(arguments("query", "-q", QUERY, "-t", "csv"))))
        .containsExactlyInAnyOrderElementsOf(edited);
  }

  @Test
  void twoProcessesCrawlIntoOneFolderWhileAThirdQueries() throws Exception {
    List<String> numbers = fill(0);
    var bothRun = new CountDownLatch(2);
    pod.onRequest(
        () -> {
          bothRun.countDown();
          await(bothRun);
        });
    List<Process> crawls = List.of(start(crawl("/")), start(crawl("/")));
    await(bothRun);
    assertThat(rows(query())).containsExactlyInAnyOrderElementsOf(numbers);
    for (Process crawl : crawls) {
      String said = new String(crawl.getInputStream().readAllBytes(), UTF_8);
      assertThat(crawl.waitFor()).as(said).isZero();
      assertThat(said).doesNotContain("warning");
    }
    assertThat(rows(query("--follow", "guided", "--offline")))
        .containsExactlyInAnyOrderElementsOf(numbers);
  }

  /** Each edition has other numbers, so that a row tells which it came from. */
  private List<String> fill(int edition) {
    return IntStream.range(0, DOCUMENTS)
        .mapToObj(
            each -> {
              String number = String.valueOf(1000 * edition + each);
              pod.put(path(each), "<#it> :number " + number + " .");
              return number;
            })
        .toList();
  }

  private static String path(int document) {
    return "/f" + document % 7 + "/" + document;
  }

  private void killAfter(int requests) throws IOException, InterruptedException {
    killAfter(requests, crawl("/"));
  }

  private void killAfter(int requests, String... command) throws IOException, InterruptedException {
    var due = new CountDownLatch(requests);
    var killed = new CountDownLatch(1);
    pod.onRequest(
        () -> {
          due.countDown();
          if (due.getCount() == 0) {
            await(killed);
          }
        });
    Process crawl = start(command);
    await(due);
    crawl.destroyForcibly().waitFor();
    killed.countDown();
  }

  private static void await(CountDownLatch latch) {
    try {
      assertThat(latch.await(2, TimeUnit.MINUTES)).isTrue();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private Process start(String... arguments) throws IOException {
    started.add(Cli.process(arguments).redirectErrorStream(true).start());
    return started.get(started.size() - 1);
  }

  private String[] crawl(String path) {
    return arguments("crawl", pod.url(path));
  }

  private Cli query(String... flags) {
    return Cli.run(
        arguments(
            Stream.concat(
                    Stream.of("query", pod.url("/"), "-q", QUERY, "-t", "csv"), Stream.of(flags))
                .toArray(String[]::new)));
  }

  private String[] arguments(String... first) {
    return Stream.concat(
            Stream.of(first),
            Stream.of(
                "--cache-dir",
                temporary.resolve("cache").toString(),
                "--only-origin",
                pod.url("/")))
        .toArray(String[]::new);
  }

  private static List<String> rows(Cli query) {
    return query.out().lines().skip(1).toList();
  }
}
