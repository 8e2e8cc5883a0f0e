package dev.podwalk.internal.run;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Estimator;
import dev.podwalk.RestartRule;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.plan.JoinProblem;
import dev.podwalk.internal.plan.Paging;
import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.plan.Replanner;
import dev.podwalk.internal.plan.RestartPolicy;
import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.plan.estimate.Estimates;
import dev.podwalk.internal.plan.estimate.PatternEstimator;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.testing.ManualScheduler;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestartTest {
  /** The heuristic takes the patterns as they stand, and so joins all pairs before the rare one. */
  private static final String QUERY =
      "SELECT ?g { ?a :group ?g . ?b :group ?g . ?b :rare ?r . OPTIONAL { ?r :next ?next } }";

  @AutoClose private final TestEngine engine = new TestEngine();
  @AutoClose private final TestWeb web = new TestWeb();

  private SettingsBuilder skewedPods(String description) {
    for (int page = 0; page < 10; page++) {
      int first = 60 * page;
      web.put(
          "/" + page,
          IntStream.range(first, first + 60)
                  .mapToObj(member -> ":m" + member + " :group :g .\n")
                  .collect(joining())
              + (page == 0 ? ":m0 :rare 1 ." + description : "")
              + (page < 9 ? ":x :next <" + (page + 1) + "> ." : ""));
    }
    return TestEngine.from(web.url("/0"));
  }

  @Test
  void aBadFirstPlanIsGivenUpAndRealDuplicatesAreKept() {
    Outcome outcome = engine.select(QUERY, skewedPods(""));
    assertThat(outcome.report().restarts()).isEqualTo(1);
    assertThat(outcome.rows()).hasSize(600).containsOnly("g=:g");
    assertThat(web.requests()).hasSize(10);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT ?a { JOIN } ORDER BY DESC(?a) LIMIT 7",
        "SELECT ?g (COUNT(*) AS ?n) { JOIN } GROUP BY ?g",
        "SELECT ?a { JOIN MINUS { ?a :rare 1 } }",
        "SELECT ?a { JOIN FILTER NOT EXISTS { ?a :rare 1 } }"
      })
  void onlyThePapersRuleRestartsWhereNoRowCanComeEarly(String form) {
    String query =
        form.replace(
            "JOIN", "?a :group ?g . ?b :group ?g . ?b :rare ?r OPTIONAL { ?r :next ?next }");
    SettingsBuilder settings = skewedPods("");
    Outcome byCost = engine.select(query, settings);
    settings.restartRule = RestartRule.PAPER;
    Outcome byPaper = engine.select(query, settings);

    assertThat(byCost.report().restarts()).isZero();
    assertThat(byPaper.report().restarts()).isPositive();
    assertThat(byPaper.bag()).isNotEmpty().isEqualTo(byCost.bag());
  }

  @Test
  void restartsCanBeTurnedOff() {
    SettingsBuilder settings = skewedPods("");
    settings.maxRestarts = 0;
    assertThat(engine.select(QUERY, settings).report().restarts()).isZero();
  }

  @Test
  void anIntervalThatNeverPassesBringsNoRestart() {
    SettingsBuilder settings = skewedPods("");
    settings.restartInterval = Duration.ofHours(1);
    assertThat(engine.select(QUERY, settings).report().restarts()).isZero();
  }

  @Test
  void onlyThePapersRuleRestartsWhereNothingIsToGain() {
    web.put(
        "/a",
        ":a :group :g . :b :group :g . :a :rare 1 . <> void:triples 3 ; void:propertyPartition [ void:property :group ; void:triples 2 ], [ void:property :rare ; void:triples 1 ] .");
    SettingsBuilder settings = TestEngine.from(web.url("/a"));
    settings.estimator = Estimator.PREDICATE;
    assertThat(engine.select(QUERY, settings).report().restarts()).isZero();
    settings.restartRule = RestartRule.PAPER;
    assertThat(engine.select(QUERY, settings).report().restarts()).isEqualTo(1);
  }

  @Test
  void theThresholdStopsARestartLateInTheWork() {
    SettingsBuilder settings = new SettingsBuilder();
    settings.restartRule = RestartRule.PAPER;
    settings.restartInterval = Duration.ofMillis(100);
    var clock = new ManualScheduler();
    PatternEstimator hundred = pattern -> Estimate.of(100, Scopes.variablesIn(pattern.terms()));
    var policy =
        new Replanner(
            settings.build().plan().restarts(),
            problem -> Plan.leftDeep(List.of(1, 0)),
            hundred,
            new Replanner.Outlook(clock::nanoTime, () -> 0, () -> 0));
    List<Op> operands =
        List.copyOf(
            Engine.parse("ASK { ?s <urn:p> ?a ; <urn:q> ?b }", null, Map.of(), TestEngine.SYNTAX)
                .patterns());
    var scopes = new Scopes();
    Supplier<JoinProblem> problem =
        () ->
            new JoinProblem(
                operands,
                Estimate.UNIT,
                new Estimates(hundred, scopes),
                scopes,
                Paging.USUAL,
                WorkMeter.unlimited());
    LongFunction<RestartPolicy.Restart> after =
        rows ->
            policy.consider(
                new RestartPolicy.Progress(Plan.leftDeep(List.of(0, 1)), 0, rows), problem);
    assertThat(after.apply(0)).as("before the interval").isNull();
    clock.advance(Duration.ofMillis(100));
    assertThat(after.apply(34)).isNull();
    clock.advance(Duration.ofMillis(100));
    assertThat(after.apply(33)).isNotNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "-5",
        "'many'",
        "1e400",
        "99999999999999999999999999",
        "'NaN'^^xsd:double",
        "<urn:x:iri>"
      })
  void absurdStatisticsChangeNoAnswer(String count) {
    String counts =
        "void:triples N ; void:distinctSubjects N ; void:distinctObjects N".replace("N", count);
    for (Estimator estimator : Estimator.values()) {
      SettingsBuilder settings =
          skewedPods(
              "<> "
                  + counts
                  + " ; void:propertyPartition [ void:property :group ; "
                  + counts
                  + " ], <> . <#other> void:triples 1 .");
      settings.estimator = estimator;
      settings.restartRule = RestartRule.PAPER;
      assertThat(engine.select(QUERY, settings).rows()).hasSize(600);
    }
  }
}
