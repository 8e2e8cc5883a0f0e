package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.Results;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.eclipse.rdf4j.query.BindingSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever happens to a pod and to its syncs, a query without options gives what Jena gives over
 * the server's state, and one with a seed gives what it gives without a cache.
 */
class ReplicaPropertyTest {
  private static final int STEPS = 14;
  private static final int ROUNDS = Integer.getInteger("podwalk.rounds", 1);
  private static final int NAMES = 4;
  private static final List<String> FOLDERS =
      List.of("/notes/", "/notes/a/", "/notes/b/", "/notes/a/c/", "/tasks/", "/tasks/a/");

  private static final List<String> QUERIES =
      List.of(
          "SELECT * { ?s a :Note ; :title ?t }",
          "SELECT * { ?s a :Note ; :at ?at } ORDER BY DESC(?at) ?s LIMIT 3",
          "SELECT (COUNT(*) AS ?n) { ?s a :Task }",
          "SELECT (COUNT(*) AS ?n) { ?s :title ?t }",
          "SELECT * { ?s a :Note OPTIONAL { ?s :ref ?o . ?o :title ?t } }",
          "SELECT * { ?s a :Note FILTER NOT EXISTS { ?other :ref ?s } }",
          "SELECT * { <%s#it> :title ?t }",
          "SELECT * { ?s :ref <%s#it> }",
          "SELECT * { ?s a :Task ; :by ?a . ?a :name ?name }",
          "SELECT * { { SELECT ?a { ?s :at ?at ; :by ?a } ORDER BY DESC(?at) LIMIT 2 } ?a :name ?name }");

  @TempDir Path folder;

  private final DatedPod authors = new DatedPod(DatedPod.Dates.MILLISECONDS);
  private final List<String> history = new ArrayList<>();
  private DatedPod pod;
  private Podwalk engine;
  private Random random;
  private boolean hasTypeIndex;
  private int edition;

  static Stream<Arguments> pods() {
    var seeds = new AtomicInteger();
    return Stream.generate(DatedPod.Dates::values)
        .limit(ROUNDS)
        .flatMap(Arrays::stream)
        .flatMap(
            dates ->
                Stream.of(true, false)
                    .map(index -> Arguments.of(dates, index, seeds.incrementAndGet())));
  }

  @AfterEach
  void close() {
    engine.close();
    pod.close();
    authors.close();
  }

  @ParameterizedTest(name = "dates {0}, type index {1}, seed {2}")
  @MethodSource("pods")
  void answersAreThoseOfThePodAsItIs(DatedPod.Dates dates, boolean typeIndex, int seed)
      throws InterruptedException {
    pod = new DatedPod(dates);
    random = new Random(seed * 7919L);
    hasTypeIndex = typeIndex;
    fillPods();
    engine = builder().cacheDirectory(folder).build();
    if (random.nextBoolean()) {
      interruptSync();
    } else {
      sync(false);
    }
    try (Podwalk uncached = builder().build()) {
      for (int step = 0; step < STEPS; step++) {
        assertAnswers(uncached);
        change();
        switch (random.nextInt(6)) {
          case 0 -> sync(false);
          case 1, 2 -> interruptSync();
          case 3 -> reopen();
          default -> {}
        }
      }
      assertAnswers(uncached);
    }
  }

  private Podwalk.Builder builder() {
    return Podwalk.builder().onlyOrigin(pod.url("")).onlyOrigin(authors.url(""));
  }

  private void fillPods() {
    pod.put(
        "/card",
        "<#me> a foaf:Person ; pim:storage </> "
            + (hasTypeIndex ? "; solid:publicTypeIndex </types> ." : "."));
    if (hasTypeIndex) {
      pod.put(
          "/types",
          """
          <> a solid:TypeIndex .
          <#notes> a solid:TypeRegistration ; solid:forClass :Note ; solid:instanceContainer </notes/> .
          <#tasks> a solid:TypeRegistration ; solid:forClass :Task ; solid:instanceContainer </tasks/> .""");
    }
    for (int i = 0; i < 16; i++) {
      String path = anyPath();
      pod.put(path, content(path));
    }
    for (int i = 0; i < NAMES; i++) {
      authors.put("/" + i, "<#me> :name 'author %d' .".formatted(i));
    }
  }

  private <T> T anyOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String anyPath() {
    return anyOf(FOLDERS) + random.nextInt(NAMES);
  }

  private String existingPath() {
    List<String> paths =
        Stream.concat(pod.paths("/notes/").stream(), pod.paths("/tasks/").stream()).toList();
    return paths.isEmpty() ? anyPath() : anyOf(paths);
  }

  private String content(String path) {
    boolean isNote = hasTypeIndex ? path.startsWith("/notes/") : random.nextBoolean();
    return "<#it> a %s ; :title 't%d' ; :at %2$d ; :ref <%s#it> ; :by <%s#me> ."
        .formatted(
            isNote ? ":Note" : ":Task",
            ++edition,
            existingPath(),
            authors.url("/" + random.nextInt(NAMES)));
  }

  private void change() {
    String path = existingPath();
    String container = path.substring(0, path.lastIndexOf('/') + 1);
    // A renamed document stays in the place that is registered for its class.
    String place = path.substring(0, path.indexOf('/', 1) + 1);
    String added = anyPath();
    int kind = random.nextInt(12);
    history.add("change %d at %s or %s".formatted(kind, path, added));
    switch (kind) {
      case 0 -> pod.put(path, content(path));
      case 1 -> pod.put(added, content(added));
      case 2 -> pod.putNow(added, content(added));
      case 3, 4 -> {
        pod.putNow(path, content(path));
        sync(false);
        pod.putNow(path, content(path));
      }
      case 5 -> pod.rename(path, place + "moved" + ++edition);
      case 6 -> pod.rename(container, place + "moved" + ++edition + "/");
      case 7 -> pod.delete(path);
      case 8 -> pod.delete(container);
      case 9 -> {
        pod.withdraw(random.nextBoolean() ? path : container);
        sync(true);
      }
      case 10 -> {
        pod.restoreAccess();
        sync(true);
      }
      default ->
          authors.putNow("/" + random.nextInt(NAMES), "<#me> :name 'n%d' .".formatted(++edition));
    }
  }

  private Results<String> startSync(boolean full) {
    return engine.prepareSync().seed(pod.url("/card#me")).full(full).run();
  }

  private void sync(boolean full) {
    history.add(full ? "full sync" : "sync");
    try (Results<String> urls = startSync(full)) {
      assertThat(urls.stream().toList()).contains(pod.url("/"));
    }
  }

  /** Closes a sync while the server holds one of its requests, unless it ends before that one. */
  private void interruptSync() throws InterruptedException {
    int requests = 1 + random.nextInt(14);
    history.add("sync closed at request " + requests);
    var due = new CountDownLatch(1);
    var closed = new Semaphore(0);
    var left = new AtomicInteger(requests);
    pod.onRequest =
        () -> {
          if (left.decrementAndGet() == 0) {
            due.countDown();
            closed.acquireUninterruptibly();
          }
        };
    try (Results<String> urls = startSync(random.nextInt(3) == 0)) {
      var unused =
          CompletableFuture.runAsync(() -> urls.forEach(url -> {}))
              .whenComplete((nothing, error) -> due.countDown());
      due.await();
    } finally {
      pod.onRequest = () -> {};
      closed.release();
    }
    reopen();
  }

  private void reopen() {
    history.add("new engine");
    engine.close();
    engine = builder().cacheDirectory(folder).build();
  }

  private void assertAnswers(Podwalk uncached) {
    Map<String, String> documents = new TreeMap<>(pod.readable());
    documents.putAll(authors.readable());
    DatasetGraph state = Jena.dataset(documents);
    // The first query repairs the replica for the others, so each must be first at times.
    List<String> queries = new ArrayList<>(QUERIES);
    Collections.shuffle(queries, random);
    boolean seededFirst = random.nextInt(3) == 0;
    if (seededFirst) {
      assertSeededAnswer(uncached);
    }
    for (String shape : queries.subList(0, 4)) {
      String query = shape.formatted(pod.url(existingPath()));
      assertThat(bag(engine.query(TestWeb.PREFIXES + query)))
          .as("%s after %s", query, history)
          .isEqualTo(Jena.quickBag(query, state));
    }
    if (!seededFirst) {
      assertSeededAnswer(uncached);
    }
  }

  private void assertSeededAnswer(Podwalk uncached) {
    String query = anyOf(QUERIES.subList(0, 5));
    String seed = pod.url(anyOf(List.of("/card#me", "/")));
    Follow follow = anyOf(List.of(Follow.MATCH, Follow.GUIDED, Follow.NONE));
    assertThat(bag(engine.query(TestWeb.PREFIXES + query).seed(seed).follow(follow)))
        .as("%s from %s by %s after %s", query, seed, follow, history)
        .isEqualTo(bag(uncached.query(TestWeb.PREFIXES + query).seed(seed).follow(follow)));
  }

  private static List<String> bag(Query query) {
    try (Results<BindingSet> rows = query.select()) {
      return rows.stream().map(Outcome::text).sorted().toList();
    }
  }
}
