package dev.podwalk.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Estimator;
import dev.podwalk.Follow;
import dev.podwalk.RestartRule;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.testing.Hostile;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.RandomSparql;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterContainer;

class SameBagAsJenaTest {
  private static final TestWeb WEB = new TestWeb();
  private static final Hostile HOSTILE = new Hostile();
  private static final TestEngine ENGINE = new TestEngine();
  private static final TestEngine HOSTILE_ENGINE = new TestEngine(HOSTILE);

  private Map<String, String> documents;

  @AfterContainer
  static void stop() {
    ENGINE.close();
    HOSTILE_ENGINE.close();
    WEB.close();
  }

  @Property(tries = 500, seed = "1", shrinking = ShrinkingMode.OFF)
  void anyPlannerInAnyArrivalOrder(
      @ForAll long seed, @ForAll Estimator estimator, @ForAll RestartRule rule) {
    String query = publish(seed).query();
    SettingsBuilder settings = seeds();
    settings.planner = Hostile.anyPlanner(seed);
    settings.estimator = estimator;
    settings.restartRule = rule;
    check(query, ENGINE.select(query, settings));
  }

  @Property(tries = 500, seed = "2", shrinking = ShrinkingMode.OFF)
  void restartsAtEveryPointChangeNeitherRowsNorRequests(
      @ForAll long seed, @ForAll RestartRule rule) {
    String query = publish(seed).query();
    SettingsBuilder calm = seeds();
    calm.maxRestarts = 0;
    Outcome without = ENGINE.select(query, calm);
    WEB.forgetRequests();
    SettingsBuilder oneByOne = seeds();
    oneByOne.concurrency = 1;
    oneByOne.restartRule = rule;
    Outcome with = HOSTILE_ENGINE.select(query, oneByOne);
    check(query, with);
    assertThat(with.bag()).isEqualTo(without.bag());
    if (!query.contains("LIMIT")) {
      assertThat(with.report().requests()).isEqualTo(without.report().requests());
    }
  }

  @Property(tries = 300, seed = "3", shrinking = ShrinkingMode.OFF)
  void anyRouteThroughEddies(
      @ForAll long seed, @ForAll boolean atRandom, @ForAll RestartRule rule) {
    String query = publish(seed).query();
    SettingsBuilder settings = seeds();
    settings.eddies = 1 + Math.floorMod(seed, 3);
    settings.restartRule = rule;
    check(query, (atRandom ? HOSTILE_ENGINE : ENGINE).select(query, settings));
  }

  @Property(tries = 200, seed = "4", shrinking = ShrinkingMode.OFF)
  void guidedReadsTheSamePartOfWhatMatchReadsInAnyOrder(@ForAll long seed) {
    String query = publish(seed).anchoredQuery();
    SettingsBuilder settings = TestEngine.from(WEB.url("/"));
    settings.seeds = List.of();
    ENGINE.select(query, settings);
    List<String> byMatch = WEB.requests();
    settings.follow = Follow.GUIDED;
    WEB.forgetRequests();
    check(query, ENGINE.select(query, settings));
    List<String> guided = WEB.requests();
    WEB.forgetRequests();
    WEB.shuffle(seed + 1);
    HOSTILE_ENGINE.select(query, settings);
    assertThat(byMatch).containsAll(guided);
    assertThat(WEB.requests()).containsExactlyInAnyOrderElementsOf(guided);
  }

  private RandomSparql publish(long seed) {
    var random = new RandomSparql(seed, WEB.url(""), true);
    documents = (seed % 2 == 0 ? random : random.withRdf12()).documents();
    WEB.clear();
    WEB.shuffle(seed);
    HOSTILE.seed(seed);
    documents.forEach(WEB::put);
    return random;
  }

  private static SettingsBuilder seeds() {
    return TestEngine.from(WEB.url("/d0"), WEB.url("/d1"), WEB.url("/d2"));
  }

  private void check(String query, Outcome outcome) {
    assertThat(WEB.requests()).doesNotHaveDuplicates();
    Map<String, String> read =
        WEB.requests().stream()
            .filter(documents::containsKey)
            .collect(Collectors.toMap(WEB::url, documents::get));
    Jena.assertSameBag(outcome.bag(), query, read);
    net.jqwik.api.statistics.Statistics.label("has rows").collect(!outcome.rows().isEmpty());
    assertThat(outcome.report().complete()).isTrue();
  }
}
