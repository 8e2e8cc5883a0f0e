package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.Change;
import dev.podwalk.Follow;
import dev.podwalk.Report;
import dev.podwalk.Results;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SyncTest {
  private static final String TITLES = "SELECT ?t { ?n a :Note ; :title ?t }";

  @AutoClose final TestWeb web = new TestWeb();
  @AutoClose final TestWeb friends = new TestWeb();
  @TempDir Path folder;

  private final Map<String, String> documents = new ConcurrentSkipListMap<>();
  private final Map<String, Instant> dates = new ConcurrentHashMap<>();
  private final Map<String, Integer> statuses = new ConcurrentHashMap<>();
  private Podwalk engine;
  private long edits;

  @BeforeEach
  void syncAPod() {
    web.otherwise(
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          String body = path.endsWith("/") ? listing(path) : documents.get(path);
          TestWeb.respond(
              exchange,
              statuses.getOrDefault(path, statuses.getOrDefault("*", body == null ? 404 : 200)),
              "text/turtle",
              TestWeb.PREFIXES + body);
        });
    put("/card", "<#me> pim:storage </> .");
    put("/notes/a", "<#it> a :Note ; :title 'ash' .");
    put("/notes/b", "<#it> a :Note ; :title 'beech' .");
    put("/other/c", "<#it> a :Task ; :title 'cedar' .");
    engine =
        Podwalk.builder()
            .onlyOrigin(web.url("/"))
            .onlyOrigin(friends.url("/"))
            .cacheDirectory(folder)
            .prefix("", "urn:x:")
            .retries(0)
            .build();
    finish(engine.sync(web.url("/card#me")));
  }

  @AfterEach
  void close() {
    engine.close();
  }

  private String listing(String path) {
    return documents.keySet().stream()
        .filter(member -> member.startsWith(path))
        .map(member -> member.replaceFirst("(" + path + "[^/]*/?).*", "$1"))
        .distinct()
        .map(
            member ->
                "<> ldp:contains <%s> . <%1$s> <http://purl.org/dc/terms/modified> '%s' ."
                    .formatted(member, dates.getOrDefault(member, Instant.EPOCH)))
        .collect(Collectors.joining("\n"));
  }

  private void put(String path, String turtle) {
    documents.put(path, turtle);
    dates.put(path, Instant.ofEpochMilli(1_600_000_000_001L + edits++));
  }

  private Report finish(Results<String> sync) {
    try (sync) {
      sync.forEach(url -> {});
      web.forgetRequests();
      return sync.report();
    }
  }

  private List<String> rows(Query query) {
    return Outcome.of(query.select()).bag();
  }

  @Test
  void aQueryAsksForTheListingsAndForWhatHasChanged() {
    put("/notes/a", "<#it> a :Note ; :title 'alder' .");
    put("/new/d", "<#it> a :Note ; :title 'date' .");
    documents.remove("/notes/b");
    put("/notes/e", "");
    assertThat(rows(engine.query(TITLES))).containsExactly("t='alder'", "t='date'");
    assertThat(web.requests())
        .containsExactlyInAnyOrder(
            "/card", "/", "/notes/", "/other/", "/new/", "/notes/a", "/notes/e", "/new/d");
    assertThat(rows(engine.query(TITLES).offline(true))).containsExactly("t='alder'", "t='date'");
  }

  @Test
  void aWatchOverTheReplicaNeedsNoIriToStartFrom() {
    String anyTitle = "SELECT ?t { ?n :title ?t }";
    try (var watch = new Follower(engine.query(anyTitle))) {
      Change first = watch.until(Change::settled);
      assertThat(first.rows()).hasSameSizeAs(rows(engine.query(anyTitle))).isNotEmpty();
      assertThat(first.report().warnings()).isEmpty();
    }
  }

  @Test
  void aTypeIndexNarrowsWhatIsConfirmed() {
    put("/card", "<#me> pim:storage </> ; solid:publicTypeIndex </types> .");
    put(
        "/types",
        "<#r> a solid:TypeRegistration ; solid:forClass :Note ; solid:instanceContainer </notes/> .");
    finish(engine.sync());
    put("/notes/d", "<#it> a :Note ; :title 'date' .");
    assertThat(rows(engine.query(TITLES))).containsExactly("t='ash'", "t='beech'", "t='date'");
    assertThat(web.requests()).containsExactlyInAnyOrder("/card", "/types", "/notes/", "/notes/d");
    put("/other/c", "<#it> a :Task ; :title 'cherry' .");
    assertThat(rows(engine.query("SELECT ?t { ?n :title ?t }"))).contains("t='cherry'");
  }

  @Test
  void aQueryWithASeedAnswersAsWithoutTheReplicaForFewerRequests() {
    for (Follow follow : List.of(Follow.MATCH, Follow.GUIDED)) {
      web.forgetRequests();
      assertThat(
              rows(
                  engine
                      .query("SELECT ?t { ?n :title ?t }")
                      .seed(web.url("/notes/"))
                      .follow(follow)))
          .containsExactly("t='ash'", "t='beech'");
      assertThat(web.requests()).containsExactly("/notes/");
    }
  }

  @Test
  void linksLeadOutOfTheReplicaOnDemand() {
    friends.put("/ann", "<#me> :name 'Ann' .").put("/bo", "<#me> :name 'Bo' .");
    put("/notes/a", "<#it> a :Note ; :by <" + friends.url("/ann#me") + "> .");
    put("/other/c", "<#it> a :Task ; :by <" + friends.url("/bo#me") + "> .");
    assertThat(rows(engine.query("SELECT ?name { ?n a :Note ; :by ?who . ?who :name ?name }")))
        .containsExactly("name='Ann'");
    assertThat(rows(engine.query("SELECT ?n { ?n :by ?who . ?who :name 'Bo' }"))).hasSize(1);
    assertThat(rows(engine.query("SELECT ?name { ?who :name ?name }")))
        .as("what a query has cached is not synced")
        .isEmpty();
  }

  @Test
  void withdrawnAccessShowsAfterAFullSyncIsReportedAndCanComeBack() {
    statuses.put("/notes/b", 403);
    finish(engine.prepareSync().full(true).run());
    try (var rows = engine.select(TITLES)) {
      assertThat(rows.stream().count()).isEqualTo(1);
      assertThat(rows.report().failures()).isEqualTo(Map.of("HTTP 403", 1L));
    }
    statuses.clear();
    assertThat(rows(engine.query(TITLES))).hasSize(2);
  }

  @Test
  void aServerThatIsDownFailsTheQueryUnlessTheAppFallsBack() {
    Instant synced = finish(engine.sync()).asOf().orElseThrow();
    statuses.put("*", 503);
    assertThatThrownBy(() -> rows(engine.query(TITLES)))
        .hasMessageContainingAll("503", "offline(true)");
    try (var rows = engine.query(TITLES).offlineFallback(true).select()) {
      assertThat(rows.stream().count()).isEqualTo(2);
      assertThat(rows.report().asOf()).hasValue(synced);
      assertThat(rows.report().warnings()).anyMatch(warning -> warning.contains("out of date"));
    }
  }

  @Test
  void aRecentSyncIsGoodEnoughUnderMaxStale() {
    assertThat(rows(engine.query(TITLES).maxStale(Duration.ofHours(1)))).hasSize(2);
    assertThat(web.requests()).isEmpty();
  }

  @Test
  void aSeedThatGivesNothingIsNotRemembered() {
    assertThatThrownBy(() -> finish(engine.sync(friends.url("/typo")))).hasMessageContaining("404");
    friends.forgetRequests();
    assertThat(finish(engine.sync()).failed()).isZero();
    assertThat(friends.requests()).isEmpty();
  }

  @Test
  void aWebIdWithoutAStorageIsNotSyncedSilently() {
    friends.put("/ann", "<#me> a foaf:Person .");
    assertThat(finish(engine.sync(friends.url("/ann#me"))).warnings())
        .anyMatch(warning -> warning.contains("only its profile"));
  }
}
