package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Authenticator;
import dev.podwalk.Follow;
import dev.podwalk.Results;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.index.QuadIndex;
import dev.podwalk.testing.EditablePod;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.RandomSparql;
import dev.podwalk.testing.RandomValues;
import dev.podwalk.testing.TestWeb;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever has happened to a replica's index, its rows are those of Jena over the server's state,
 * and those of Podwalk without a cache.
 */
@Timeout(120)
class IndexPropertyTest {
  private static final int PODS = Integer.getInteger("podwalk.pods", 4);
  private static final int STEPS = 8;
  private static final int QUERIES = 12;
  private static final List<String> PATHS =
      List.of("/d0", "/d1", "/d2", "/d3", "/d4", "/sub/e0", "/sub/e1", "/sub/deep/e2");

  /** So many changed documents make a sync end with a merge. */
  private static final int MANY = 9;

  @AutoClose private final EditablePod pod = new EditablePod();

  @AutoClose
  private final Podwalk plain = Podwalk.builder().onlyOrigin(pod.url("/")).cacheSize(0).build();

  private final List<String> history = new ArrayList<>();
  private Random random;
  private RandomSparql sparql;
  private RandomValues values;

  @TempDir Path folder;

  /** Syncs the container {@code arguments[1]} into the folder {@code arguments[0]}. */
  public static void main(String[] arguments) {
    try (Podwalk engine = open(Path.of(arguments[0]), arguments[1]).build()) {
      sync(engine, arguments[1]);
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, PODS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void rowsStayRightUnderEditsMergesAndTwoEngines(int seed) throws InterruptedException {
    fill(seed);
    try (Podwalk first = open(folder, pod.url("/")).build();
        Podwalk second = open(folder, pod.url("/")).cacheSize(0).build()) {
      merge(() -> sync(first));
      for (int step = 0; step < STEPS; step++) {
        Podwalk writer = random.nextBoolean() ? first : second;
        edit();
        switch (random.nextInt(5)) {
          case 0 -> sync(writer);
          case 1 -> merge(() -> sync(writer));
          case 2 -> interruptSync();
          default -> {}
        }
        assertRows(writer, false);
        for (int query = 0; query < QUERIES; query++) {
          assertRows(random.nextBoolean() ? first : second, random.nextInt(8) > 0);
        }
      }
    }
  }

  @Test
  void rowsStayRightWhenAnotherProcessMergesOrIsKilled() throws Exception {
    fill(-1);
    try (Podwalk engine = open(folder, pod.url("/")).build()) {
      merge(() -> sync(engine));
      assertRows(engine, true);
      edit();
      merge(() -> assertThat(startSyncProcess().onExit().join().exitValue()).isZero());
      assertRowsOnlineAndOffline(engine);

      edit();
      putMany();
      int documents = pod.all().size();
      var asked = new CountDownLatch(documents);
      pod.onRequest(asked::countDown);
      Process killed = startSyncProcess();
      asked.await();
      // The process now parses, stores or merges; the rows must be right wherever this hits it.
      Thread.sleep(random.nextInt(600));
      killed.destroyForcibly().waitFor();

      assertRowsOnlineAndOffline(engine);
    }
  }

  @Test
  void aRepeatedPathInAGraphFindsIndexedDocuments() {
    pod.put("/d0", ":a :p :b . :b :p :c .");
    try (Podwalk engine = open(folder, pod.url("/")).build()) {
      merge(() -> sync(engine));

      assertThat(ask(engine, "SELECT * { GRAPH ?g { :a :p+ ?o } }", true).bag())
          .containsExactly("g=/d0 o=:b", "g=/d0 o=:c");
      assertThat(
              ask(engine, "SELECT * { GRAPH <%s> { :a :p+ ?o } }".formatted(pod.url("/d0")), true)
                  .bag())
          .containsExactly("o=:b", "o=:c");
    }
  }

  @Test
  void usersOfOneFolderSeeNothingOfEachOther() {
    List<String> names = List.of("ann", "bob", "anonymous");
    putMany();
    for (String name : names) {
      pod.put(
          "/d0",
          "<#it> :text 'wren of %s' ; :number %d .".formatted(name, names.indexOf(name) + 1));
      try (Podwalk engine = openAs(name)) {
        sync(engine);
        pod.put("/d1", "<#it> :text 'later wren of %s' .".formatted(name));
        sync(engine);
        pod.delete("/d1");
      }
    }
    for (String name : names) {
      try (Podwalk engine = openAs(name)) {
        for (String pattern :
            List.of(
                "?s :text ?text",
                "GRAPH ?g { ?s :text ?text }",
                "?s ?p ?text FILTER(pw:matches(?text, 'wren'))")) {
          assertThat(ask(engine, "SELECT ?text { " + pattern + " }", true).bag())
              .containsExactly("text='later wren of " + name + "'", "text='wren of " + name + "'");
        }
        assertThat(ask(engine, "SELECT ?n { ?s :number ?n FILTER(?n > 0) }", true).rows())
            .containsExactly("n=" + (names.indexOf(name) + 1));
        assertThat(ask(engine, "SELECT (COUNT(*) AS ?n) { ?s :text ?text }", true).rows())
            .containsExactly("n=2");
      }
    }
  }

  private static Podwalk.Builder open(Path folder, String root) {
    return Podwalk.builder().onlyOrigin(root).cacheDirectory(folder);
  }

  private Podwalk openAs(String name) {
    Podwalk.Builder builder = open(folder, pod.url("/"));
    return (name.equals("anonymous") ? builder : builder.authenticator(new User(name))).build();
  }

  private record User(String name) implements Authenticator {
    @Override
    public String webId() {
      return "https://" + name + ".example/card#me";
    }

    @Override
    public Map<String, String> headers(String method, URI url) {
      return Map.of("Authorization", "Bearer " + name);
    }
  }

  private void fill(int seed) {
    random = new Random(seed * 7919L);
    sparql = new RandomSparql(random.nextLong(), pod.url(""), true);
    if (seed % 2 != 0) {
      sparql.withRdf12();
    }
    values = new RandomValues(random.nextLong(), pod.url(""));
    PATHS.forEach(path -> pod.put(path, turtle()));
  }

  private String turtle() {
    return pick(List.copyOf(sparql.documents().values())) + values.turtle();
  }

  /** Replaces, copies or deletes documents. The first stays, so that the pod does. */
  private void edit() {
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      String path = pick(PATHS.subList(1, PATHS.size()));
      history.add("edit " + path);
      switch (random.nextInt(4)) {
        case 0 -> pod.delete(path);
        case 1 -> pod.put(path, pod.all().get(pod.url(PATHS.get(0))));
        default -> pod.put(pick(PATHS), turtle());
      }
    }
  }

  private void putMany() {
    for (int n = 0; n < MANY; n++) {
      pod.put("/many" + n, "<#it> :edition " + history.size() + " .");
    }
  }

  private void merge(Runnable sync) {
    history.add("merge");
    putMany();
    sync.run();
    try (DiskCache cache = DiskCache.openExisting(folder)) {
      QuadIndex index = cache.userCache(null).quads();
      assertThat(index.segment()).as("the segment after %s", history).isNotNull();
      // A merge in the background may have taken some changes, and left too few for another.
      assertThat(index.newer()).as("what is not merged after %s", history).hasSizeLessThan(MANY);
    }
  }

  private void sync(Podwalk engine) {
    history.add("sync");
    sync(engine, pod.url("/"));
  }

  private static void sync(Podwalk engine, String root) {
    try (Results<String> urls = engine.prepareSync().seed(root).run()) {
      urls.forEach(url -> {});
      assertThat(urls.report().complete()).isTrue();
    }
  }

  private Process startSyncProcess() {
    history.add("sync in another process");
    try {
      return new ProcessBuilder(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-XX:TieredStopAtLevel=1",
              "-cp",
              System.getProperty("java.class.path"),
              getClass().getName(),
              folder.toString(),
              pod.url("/"))
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .redirectError(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  /** Closes a third engine while the server holds a request of its sync. */
  private void interruptSync() throws InterruptedException {
    var left = new AtomicInteger(1 + random.nextInt(PATHS.size()));
    history.add("sync closed at request " + left);
    var due = new CountDownLatch(1);
    var closed = new Semaphore(0);
    pod.onRequest(
        () -> {
          if (left.decrementAndGet() == 0) {
            due.countDown();
            closed.acquireUninterruptibly();
          }
        });
    try (Podwalk engine = open(folder, pod.url("/")).build();
        Results<String> urls = engine.prepareSync().seed(pod.url("/")).run()) {
      var unused =
          CompletableFuture.runAsync(() -> urls.forEach(url -> {}))
              .whenComplete((nothing, error) -> due.countDown());
      due.await();
    } finally {
      pod.onRequest(() -> {});
      closed.release();
    }
  }

  private void assertRowsOnlineAndOffline(Podwalk engine) {
    for (int query = 0; query < QUERIES; query++) {
      assertRows(engine, query > 0);
    }
  }

  /** Offline, the replica must have been confirmed since the last edit, as an online query does. */
  private void assertRows(Podwalk engine, boolean offline) {
    int kind = random.nextInt(10);
    String query =
        kind < 2 ? values.ownQuery() : kind < 7 ? values.standardQuery() : generalQuery();
    Outcome found = ask(engine, query, offline);
    if (kind >= 2) {
      Jena.assertSameBag(found.bag(), query, pod.all());
    }
    boolean isOrdered = kind < 7 && query.matches(".* LIMIT \\d+");
    if (kind < 2 || isOrdered) {
      Outcome expected =
          Outcome.of(
              plain
                  .query(TestWeb.PREFIXES + query)
                  .seed(pod.url("/"))
                  .follow(Follow.MATCH)
                  .select());
      assertThat(isOrdered ? found.rows() : found.bag())
          .as("%s, offline: %s, after %s over %s", query, offline, history, pod.all())
          .isEqualTo(isOrdered ? expected.rows() : expected.bag());
    }
  }

  private String generalQuery() {
    return Stream.generate(() -> random.nextBoolean() ? sparql.query() : sparql.anchoredQuery())
        .filter(query -> !CachedWebPropertyTest.NUMBER_ENDS_PATH_FROM_IRI.matcher(query).find())
        // A query without a pattern reads no document, and so would not confirm the replica.
        .filter(query -> query.contains(" ."))
        .findFirst()
        .orElseThrow();
  }

  private static Outcome ask(Podwalk engine, String query, boolean offline) {
    Outcome outcome = Outcome.of(engine.query(TestWeb.PREFIXES + query).offline(offline).select());
    assertThat(outcome.report().complete()).as(query).isTrue();
    return outcome;
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
