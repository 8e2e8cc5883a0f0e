package dev.podwalk.solid;

import static dev.podwalk.solid.Titles.titled;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Change;
import dev.podwalk.testing.EditablePod;
import dev.podwalk.testing.TestWeb;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A watch on a server whose listings give dates. */
class ListingWatchTest {
  @AutoClose private final DatedPod pod = new DatedPod(DatedPod.Dates.MILLISECONDS);
  @TempDir Path folder;

  private Podwalk.Builder builder(int pollMillis) {
    return Podwalk.builder()
        .onlyOrigin(pod.url("/"))
        .poll(Duration.ofMillis(pollMillis))
        .retries(0);
  }

  private Follower watch(Podwalk engine, int notes) {
    fill(notes);
    var titles = new Follower(engine.query(Titles.QUERY).seed(pod.url("/")));
    titles.settlesOn(Titles.in(pod));
    return titles;
  }

  private void fill(int notes) {
    for (int i = 0; i < notes; i++) {
      pod.put("/" + i % 3 + "/" + i, titled("note " + i));
    }
  }

  @Test
  void twoThousandNotesTakeUnderFiveRequestsAPoll() {
    try (Podwalk engine = builder(200).build();
        Follower titles = watch(engine, 2000)) {
      pod.requestsDuring(2, "/0/");
      // Twelve polls are two minutes by default.
      assertThat(pod.requestsDuring(12, "/0/")).hasSizeLessThan(60);

      pod.put("/1/1", titled("edited"));
      pod.put("/3/new", titled("added"));
      pod.delete("/2/2");
      titles.settlesOn(Titles.in(pod));
      assertThat(pod.web.requests().stream().filter(path -> !path.endsWith("/")))
          .hasSizeLessThan(100);
    }
  }

  @Test
  void anEditThatKeepsADateTooCloseToTellIsNoticed() {
    Instant notOver = Instant.now().plusSeconds(3600);
    pod.put("/0/close", titled("first"), notOver);
    try (Podwalk engine = builder(50).build();
        Follower titles = watch(engine, 300)) {
      pod.requestsDuring(3, "/0/");
      pod.put("/0/close", titled("second"), notOver);
      assertThat(pod.requestsDuring(4, "/0/")).contains("/0/close");
      titles.settlesOn(Titles.in(pod));
    }
  }

  @Test
  void withdrawnAndRestoredAccessIsNoticedInTheEnd() {
    try (Podwalk engine = builder(10).build();
        Follower titles = watch(engine, 24)) {
      pod.withdraw("/1/1");
      titles.settlesOn(Titles.in(pod));
      pod.restoreAccess();
      titles.settlesOn(Titles.in(pod));
    }
  }

  @Test
  void membersArePolledAgainOnceTheDatesAreGone() {
    try (Podwalk engine = builder(100).build();
        Follower titles = watch(engine, 150)) {
      pod.dates = DatedPod.Dates.NONE;
      pod.put("/1/1", titled("edited"));
      titles.settlesOn(Titles.in(pod));
      assertThat(pod.requestsDuring(4, "/0/")).contains("/0/0", "/1/1", "/2/149");
    }
  }

  @Test
  void aSmallWatchPollsEachDocument() {
    try (Podwalk engine = builder(50).build();
        Follower titles = watch(engine, 6)) {
      assertThat(pod.requestsDuring(4, "/0/"))
          .contains("/0/0", "/1/1", "/2/2", "/0/3", "/1/4", "/2/5");
      assertThat(titles.hasSettled()).isTrue();
    }
  }

  @Test
  void aWatchWithoutASeedStartsFromTheReplica() {
    fill(30);
    try (Podwalk engine = builder(200).cacheDirectory(folder).build()) {
      engine.sync(pod.url("/")).forEach(url -> {});
      pod.put("/1/1", titled("edited"));
      pod.web.forgetRequests();
      try (var titles = new Follower(engine.query(Titles.QUERY))) {
        Change settled = titles.settlesOn(Titles.in(pod));
        assertThat(settled.report().requests()).isEqualTo(5);
        pod.put("/3/new", titled("added"));
        titles.settlesOn(Titles.in(pod));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT ?t { ?n a :Note ; :title ?t }",
        "SELECT ?t { ?n :by <ME> ; :title ?t }",
        "SELECT ?t { ?n :by/:name ?t }",
        "SELECT ?t { ?n ?p ?t FILTER isLiteral(?t) }"
      })
  void aWatchOverTheReplicaGivesTheRowsOfTheQuery(String text) {
    try (var own = new EditablePod();
        Podwalk engine =
            Podwalk.builder()
                .onlyOrigin(own.url("/"))
                .cacheDirectory(folder)
                .poll(Duration.ofMillis(100))
                .build()) {
      own.put(
              "/profile/card",
              "<#me> pim:storage </> ; :name 'Ann' ; solid:publicTypeIndex </index> .")
          .put(
              "/index",
              "<#notes> a solid:TypeRegistration ; solid:forClass :Note ; solid:instanceContainer </notes/> .")
          .put("/notes/a", "<#it> a :Note ; :title 'ash' ; :by </profile/card#me> .")
          .put("/other/deep/b", "<#it> :title 'beech' ; :by </profile/card#me> .");
      engine.sync(own.url("/profile/card#me")).forEach(url -> {});
      Query query =
          engine.query(TestWeb.PREFIXES + text.replace("ME", own.url("/profile/card#me")));
      Supplier<String[]> rows =
          () -> Follower.cells(query.select().stream().toList()).toArray(String[]::new);
      try (var watch = new Follower(query)) {
        assertThat(Follower.cells(watch.until(Change::settled).rows()))
            .isNotEmpty()
            .containsExactlyInAnyOrder(rows.get());
        own.put("/notes/c", "<#it> a :Note ; :title 'cedar' ; :by </profile/card#me> .");
        watch.settlesOn(rows.get());
      }
    }
  }
}
