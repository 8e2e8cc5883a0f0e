package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A document is one document, however its URL is spelt, and its terms keep their spelling. */
class SpellingsTest {
  private static final String BILL = "<#it> :name 'bill' ; :line [ :amount 7 ] .";
  private static final String SUM = "SELECT (SUM(?a) AS ?o) { ?bill :line ?l . ?l :amount ?a }";
  private static final List<String> CAFES = List.of("café", "caf%C3%A9", "caf%c3%a9");

  @AutoClose private final WritablePod pod = new WritablePod();
  @TempDir private Path folder;

  private Podwalk.Builder builder() {
    return Podwalk.builder().onlyOrigin(pod.url("/"));
  }

  private Podwalk.Builder cached() {
    return builder().cacheDirectory(folder).maxStale(Duration.ofHours(1));
  }

  private Query query(Podwalk engine, String text) {
    return engine.query(TestWeb.PREFIXES + text).base(pod.url("/"));
  }

  private List<String> rows(Podwalk engine, String text) {
    return cells(query(engine, text));
  }

  private List<String> cells(Query query) {
    try (var rows = query.select()) {
      return Follower.cells(rows.stream().toList()).stream()
          .map(cell -> cell.replace(pod.url("/"), ""))
          .sorted()
          .toList();
    }
  }

  private List<String> subjects(Podwalk engine, String seed) {
    return cells(query(engine, "SELECT ?s { ?s :name ?n }").seed(pod.url("/" + seed)));
  }

  /** The second link is met only after the first has been read. */
  private void linkInTurn(String name, String first, String second) {
    pod.put("/" + name, BILL + " <#it> :next </later#it> .");
    pod.put("/index", "<#it> :next <" + first + "#it> .");
    pod.put("/later", "<#it> :next <" + second + "#it> ; :again <" + second + "#it> .");
  }

  @ParameterizedTest
  @CsvSource({
    "café, café, caf%C3%A9",
    "café, caf%c3%a9, caf%C3%A9",
    "~me, ~me, %7Eme",
    "cafe, cafe, c%61fe",
    "09:30, ./09:30, 09%3A30",
    "'a@b,c+d', a%40b%2Cc%2Bd, 'a@b,c+d'",
    "é/bill, é/bill, %C3%A9/bill"
  })
  void aDocumentIsReadOnceAndJoinsUnderEitherSpelling(String name, String first, String second) {
    linkInTurn(name, first, second);
    String sum =
        "SELECT (SUM(?a) AS ?o) { { ?x :next ?y } UNION { ?bill :line ?l . ?l :amount ?a } }";
    String join = "SELECT ?b ?a { ?x :next ?y . </later#it> :again ?b . ?b :line/:amount ?a }";
    try (Podwalk engine = builder().seed(pod.url("/index")).build()) {
      assertThat(rows(engine, sum.replace("SUM(?a)", "SUM(COALESCE(?a, 0))"))).containsExactly("7");
      assertThat(pod.web.requests()).hasSize(3);
      assertThat(rows(engine, join)).hasSize(3).containsOnly("7 " + second + "#it");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MATCH", "GUIDED"})
  void aStarAndAPathFindADocumentThatAListingSpellsOtherwise(Follow follow) {
    pod.put("/pod/café", BILL)
        .put("/pod/index", "<#it> :has <caf%C3%A9#it> . <caf%C3%A9#it> :paid 1 .");
    try (Podwalk engine = builder().seed(pod.url("/pod/")).follow(follow).build()) {
      assertThat(rows(engine, SUM)).containsExactly("7");
      assertThat(rows(engine, "SELECT ?n { ?b :name ?n ; :paid 1 }")).containsExactly("bill");
      assertThat(rows(engine, "SELECT ?n { ?i :has+/:name ?n }")).containsExactly("bill");
    }
  }

  @Test
  void aQueryMayNameBothSpellings() {
    pod.put("/café", BILL);
    try (Podwalk engine = builder().build()) {
      assertThat(rows(engine, "SELECT * { <café#it> :name ?a . <caf%C3%A9#it> :name ?b }"))
          .containsExactly("bill bill");
      assertThat(pod.web.requests()).hasSize(1);
      assertThat(rows(engine, SUM.replace(" {", " FROM <café> FROM <caf%C3%A9> {")))
          .containsExactly("7");
      assertThat(
              rows(
                  engine,
                  "SELECT ?a ?b { GRAPH <café> { ?s :name ?a } GRAPH <caf%C3%A9> { ?t :name ?b } }"))
          .containsExactly("bill bill");
    }
  }

  @Test
  void absoluteIrisStayApart() {
    pod.put("/café", "</café#it> :is 1 . </caf%C3%A9#it> :is 2 .");
    try (Podwalk engine = builder().build()) {
      assertThat(rows(engine, "SELECT * { VALUES ?s { <café#it> <caf%C3%A9#it> } ?s :is ?o }"))
          .containsExactly("1 café#it", "2 caf%C3%A9#it");
    }
  }

  @Test
  void anEscapedSlashIsNoSlash() {
    pod.put("/a/b", BILL);
    try (Podwalk engine = builder().seed(pod.url("/a/b")).seed(pod.url("/a%2Fb")).build()) {
      assertThat(rows(engine, SUM)).containsExactly("14");
    }
  }

  @Test
  void aRedirectToAnotherSpellingIsNoLoop() {
    pod.web.otherwise(
        exchange -> {
          boolean isRight = exchange.getRequestURI().getRawPath().equals("/a%40b");
          exchange.getResponseHeaders().set("Location", "/a%40b");
          TestWeb.respond(exchange, isRight ? 200 : 301, "text/turtle", TestWeb.PREFIXES + BILL);
        });
    try (Podwalk engine = cached().build()) {
      for (int i = 0; i < 2; i++) {
        assertThat(
                rows(
                    engine,
                    "SELECT ?n { <a%40b#it> :name ?n }".replace("%40", i == 0 ? "@" : "%40")))
            .containsExactly("bill");
      }
      assertThat(
              engine
                  .prepareUpdate("INSERT DATA { <a@b#it> <urn:p> 1 }")
                  .base(pod.url("/"))
                  .dryRun()
                  .writes())
          .hasSize(1);
    }
  }

  @Test
  void theCachesHoldOneCopyWhoseBaseIsTheSpellingAskedFor() {
    pod.put("/café", BILL + " </café#absolute> :name 'same' .");
    for (String first : CAFES) {
      try (Podwalk engine = cached().offline(!first.equals("café")).build()) {
        for (String name : CAFES) {
          assertThat(subjects(engine, name))
              .containsExactlyInAnyOrder(name + "#it", "café#absolute");
        }
      }
    }
    assertThat(pod.web.requests()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"café", "caf%C3%A9", "x/../caf%c3%a9"})
  void invalidationReachesEverySpellingInCachesAndWatches(String spelling) {
    pod.put("/café", "<#it> :name 'old' .");
    String both = "SELECT * { <café#it> :name ?a . <caf%c3%a9#it> :name ?b }";
    try (Podwalk engine = cached().build();
        var follower = new Follower(query(engine, both))) {
      follower.settlesOn("old old");
      pod.put("/café", "<#it> :name 'new' .");
      engine.invalidate(pod.url("/" + spelling));
      follower.settlesOn("new new");
      pod.put("/café", "<#it> :name 'newer' .");
      engine.invalidate(pod.url("/" + spelling));
    }
    try (Podwalk engine = cached().build()) {
      assertThat(rows(engine, both)).containsExactly("newer newer");
    }
  }

  @Test
  void aWatchKeepsAJoinOverTwoSpellingsWhenOnlyAValueChanges() {
    linkInTurn("café", "café", "caf%C3%A9");
    String total = "SELECT (MAX(?n) AS ?o) { ?x :next ?y . ?z :again ?b . ?b :name ?n }";
    try (Podwalk engine = builder().seed(pod.url("/index")).build();
        var follower = new Follower(query(engine, total))) {
      follower.settlesOn("bill");
      pod.put("/café", BILL.replace("bill", "paid") + " <#it> :next </later#it> .");
      engine.invalidate(pod.url("/café"));
      follower.settlesOn("paid");
    }
  }

  @Test
  void aCrawlCoversEverySpellingAlsoInAFolderWithoutTheirTable() throws Exception {
    pod.put("/é/café", BILL);
    try (Podwalk engine = cached().build()) {
      assertThat(engine.crawl(pod.url("/é/")).stream()).hasSize(2);
    }
    // Release 0.2.0 filed rows and crawls as they were spelt, and had no such table.
    Path old = Files.move(folder.resolve("podwalk-v2-1.db"), folder.resolve("podwalk-v1-1.db"));
    try (var database = DriverManager.getConnection("jdbc:sqlite:" + old);
        var statement = database.createStatement()) {
      statement.executeUpdate(
          "PRAGMA user_version=1; DROP TABLE spellings; UPDATE crawls SET url = replace(url, '%C3%A9', 'é')");
    }
    try (Podwalk engine = cached().offline(true).follow(Follow.GUIDED).build()) {
      assertThat(rows(engine, "SELECT ?s { ?s :name 'bill' }")).containsExactly("é/café#it");
      assertThat(rows(engine, "SELECT ?n { <%C3%A9/caf%C3%A9#it> :name ?n }"))
          .containsExactly("bill");
    }
  }

  @Test
  void anUpdateThatNamesTwoSpellingsWritesOnce() {
    pod.put("/café", "<#it> :old 1, 2 .");
    try (Podwalk engine = builder().build()) {
      var report =
          engine
              .prepareUpdate(
                  TestWeb.PREFIXES
                      + "INSERT DATA { <café#a> :is 1 . <caf%C3%A9#b> :is 2 } ;"
                      + "DELETE DATA { <café#it> :old 1 . <caf%C3%A9#it> :old 2 }")
              .base(pod.url("/"))
              .run();
      assertThat(report.writes()).hasSize(1);
    }
    assertThat(pod.writes).hasSize(1);
    pod.assertHolds("/café", "<café#a> :is 1 . <caf%C3%A9#b> :is 2 .");
  }
}
