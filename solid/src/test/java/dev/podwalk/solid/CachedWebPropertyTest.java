package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Event;
import dev.podwalk.Follow;
import dev.podwalk.Results;
import dev.podwalk.testing.EditablePod;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.RandomSparql;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random webs that change between random queries. Each reference is taken from the generated web.
 */
class CachedWebPropertyTest {
  private static final int WEBS = Integer.getInteger("podwalk.webs", 6);
  private static final int ROUNDS = 6;
  private static final List<String> PATHS =
      List.of(
          "/pod/d0",
          "/pod/d1",
          "/pod/d2",
          "/pod/d3",
          "/pod/d4",
          "/pod/sub/e0",
          "/pod/sub/e1",
          "/pod/sub/deep/e2");

  /** Where the index gives a start: literals, classes, predicates, objects and equal values. */
  private static final List<String> SHAPES =
      List.of(
          "?a P L",
          "?a P L . ?a P ?b",
          "?a a C",
          "?a a C ; P ?b . ?c P ?b",
          "?a a ?c . ?a P L",
          "?a P ?b",
          "?a ?p N",
          "N ?p ?b",
          "?a ?p L",
          "?a P N . ?b P ?a . ?b P ?c",
          "N P ?a . ?c P ?b FILTER(?a = ?b)",
          "?a P ?b . ?c P ?d FILTER(?b = ?d)",
          "N P ?a . ?c P ?b FILTER(sameTerm(?a, ?b))",
          "?a P ?b FILTER(?b = L)",
          "?a P ?b VALUES ?b { L N }",
          "?a a C OPTIONAL { ?c P ?b FILTER(?a = ?b) }",
          "?a a C OPTIONAL { ?b P ?a . ?b P L }",
          "?a a C FILTER NOT EXISTS { ?b P ?a }",
          "?a P ?b MINUS { ?b a C }",
          "?a P+ N",
          "?a P/P L",
          "?a P* ?b . ?b a C",
          "GRAPH ?g { ?a P L } ?a P ?b",
          "GRAPH ?g { ?a a C . ?b P ?c }",
          "BIND(N AS ?b) ?a P ?b",
          "{ SELECT ?b (COUNT(*) AS ?n) { ?a P ?b } GROUP BY ?b } ?b a C",
          "{ ?a P L } UNION { ?a a C } ?b P ?a",
          "{ SELECT ?a { ?a P ?b } } ?b a C",
          "?a P ?b . ?b P ?c . ?c P ?a",
          "?a P ?b . ?c P ?d FILTER(?b = ?d || ?a = N)");

  static final Pattern NUMBER_ENDS_PATH_FROM_IRI = Pattern.compile("#it> [(^!]\\S* \\d");

  private record Answer(List<String> bag, Set<String> read) {}

  private final EditablePod pod = new EditablePod();
  private final Podwalk cold = Podwalk.builder().onlyOrigin(pod.url("/")).cacheSize(0).build();
  private Random random = new Random(0);
  private RandomSparql sparql = new RandomSparql(0, "", true);
  @TempDir Path folder;

  @AfterEach
  void close() {
    cold.close();
    pod.close();
  }

  static IntStream seeds() {
    return IntStream.range(0, WEBS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theCacheNeverChangesWhatIsTrue(int seed) {
    random = new Random(seed * 7919L);
    sparql = new RandomSparql(seed * 7919L, pod.url("/pod"), true);
    PATHS.forEach(path -> pod.put(path, turtle()));
    // Where the crawl covers the only origin, no link is followed at all.
    String root = seed % 3 == 0 ? "/" : "/pod/";
    try (Podwalk cached =
        Podwalk.builder()
            .onlyOrigin(pod.url("/"))
            .cacheSize(seed % 2 == 0 ? 0 : 1 << 20)
            .cacheDirectory(folder)
            .build()) {
      for (int round = 0; round < ROUNDS; round++) {
        if (round == ROUNDS / 2 && pod.all().containsKey(pod.url("/pod/sub/"))) {
          crawl(cached, "/pod/sub/");
        }
        String query = query();
        Answer guided = holdsToWhatItRead(cached, query);
        if (!query.contains("LIMIT")) {
          assertThat(guided.read())
              .as("%s over %s", query, pod.all())
              .containsAll(ask(cold, query, Follow.GUIDED).read());
        }
        change();
      }
      for (int round = 0; round < ROUNDS; round++) {
        crawl(cached, root);
        for (int count = 0; count < 5; count++) {
          String query = query();
          Answer guided = ask(cached, query, Follow.GUIDED);
          // An IRI may also lead to a document that no container lists.
          Map<String, String> reference = stateOf(guided.read());
          reference.putAll(pod.listedBelow(root));
          Jena.assertSameBag(guided.bag(), query, reference);
        }
        change();
        holdsToWhatItRead(cached, query());
      }
    }
  }

  private Answer holdsToWhatItRead(Podwalk cached, String query) {
    Answer guided = ask(cached, query, Follow.GUIDED);
    Jena.assertSameBag(guided.bag(), query, stateOf(guided.read()));
    change();
    assertThat(ask(cached, query, Follow.MATCH).bag())
        .as("%s over %s", query, pod.all())
        .isEqualTo(ask(cold, query, Follow.MATCH).bag());
    guided = ask(cached, query, Follow.GUIDED);
    Jena.assertSameBag(guided.bag(), query, stateOf(guided.read()));
    return guided;
  }

  private Map<String, String> stateOf(Set<String> urls) {
    Map<String, String> state = pod.all();
    assertThat(state.keySet()).containsAll(urls);
    state.keySet().retainAll(urls);
    return state;
  }

  private void crawl(Podwalk engine, String path) {
    try (Results<String> crawl = engine.crawl(pod.url(path))) {
      assertThat(crawl.stream())
          .containsExactlyInAnyOrderElementsOf(pod.listedBelow(path).keySet());
      assertThat(crawl.report().complete()).isTrue();
    }
  }

  private Answer ask(Podwalk engine, String query, Follow follow) {
    Set<String> read = ConcurrentHashMap.newKeySet();
    Outcome outcome =
        Outcome.of(
            engine
                .query(TestWeb.PREFIXES + query)
                .seed(pod.url(PATHS.get(0)))
                .follow(follow)
                .listener(
                    event -> {
                      if (event instanceof Event.DocumentRead document) {
                        read.add(document.url());
                      }
                    })
                .select());
    assertThat(outcome.report().complete()).as(query).isTrue();
    return new Answer(outcome.bag(), read);
  }

  /** Edits, adds, deletes or unlinks. The seed stays. */
  private void change() {
    for (int count = 1 + random.nextInt(2); count > 0; count--) {
      String other = pick(PATHS.subList(1, PATHS.size()));
      switch (random.nextInt(5)) {
        case 0 -> pod.delete(other);
        case 1 -> pod.unlist(other);
        default -> pod.put(pick(PATHS), turtle());
      }
    }
  }

  /** Triples that were made for any document, so that most stand away from their subject. */
  private String turtle() {
    return pick(List.copyOf(sparql.documents().values()))
        + (random.nextBoolean() ? filled("N a C .") : "");
  }

  /**
   * Where both ends of a path are given, Jena compares numbers by value, against the specification.
   */
  private String query() {
    return Stream.generate(this::anyQuery)
        .filter(query -> !NUMBER_ENDS_PATH_FROM_IRI.matcher(query).find())
        .findFirst()
        .orElseThrow();
  }

  private String anyQuery() {
    return switch (random.nextInt(4)) {
      case 0 -> sparql.query();
      case 1 -> sparql.anchoredQuery();
      default -> "SELECT * { " + filled(pick(SHAPES)) + " }";
    };
  }

  /** Puts a random predicate, literal, class and node for each P, L, C and N. */
  private String filled(String shape) {
    return Pattern.compile("\\b[PLCN]\\b")
        .matcher(shape)
        .replaceAll(
            letter ->
                switch (letter.group()) {
                  case "P" -> pick(List.of(":p", ":p", ":q", ":r"));
                  case "L" -> pick(List.of("1", "01", "1.0", "2", "'a'", "'a'@en"));
                  case "C" -> pick(List.of(":C", ":D"));
                  default -> "<" + pod.url("/pod/d" + random.nextInt(5)) + "#it>";
                });
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
