package dev.podwalk.internal.source.fragment;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Tuning;
import dev.podwalk.internal.base.settings.PlanSettings;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.plan.JoinPlanner;
import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.run.Strategies;
import dev.podwalk.testing.FragmentServer;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Scanner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plan text in, and the requests' plan or their switches out. */
class PlannedRequestsTest implements Strategies {
  private static final String PATH = "SELECT * { ?a :p ?b . ?b :q ?c . ?c :r ?d . ?d :s ?e }";
  private static final int CHAINS = 40;

  @AutoClose private final TestEngine engine = new TestEngine(this);
  @AutoClose private final TestWeb web = new TestWeb();
  private final SettingsBuilder settings = TestEngine.from(web.url("/data"));
  private String plan = "";

  /** Each pattern has 40 matches, on ten pages. */
  @BeforeEach
  void serveChains() {
    FragmentServer.serve(
        web,
        "/data",
        IntStream.range(0, CHAINS)
            .mapToObj(
                chain ->
                    ":aN :p :bN . :bN :q :cN . :cN :r :dN . :dN :s :eN .".replace("N", "" + chain))
            .collect(joining("\n")),
        4);
  }

  @Override
  public JoinPlanner fragmentPlanner(PlanSettings unused) {
    return problem -> parse(new Scanner(plan.replaceAll("[()]", " $0 ")));
  }

  private static Plan parse(Scanner words) {
    if (words.hasNextInt()) {
      return new Plan.Leaf(words.nextInt() - 1);
    }
    words.next("\\(");
    var pair =
        new Plan.Pair(
            parse(words), Plan.Method.valueOf(words.next().toUpperCase(Locale.ROOT)), parse(words));
    words.next("\\)");
    return pair;
  }

  @ParameterizedTest
  @CsvSource({
    "(((1 bind 2) hash 3) bind 4), scan; bind on ?b; hash on ?c; bind on ?d",
    "((1 bind 2) hash (3 bind 4)), scan; bind on ?b; scan; bind on ?d",
    "((1 bind 2) hash (4 bind 3)), scan; bind on ?b; scan; bind on ?d",
    "((1 hash (3 bind 2)) bind 4), scan; scan; bind on ?c; bind on ?d"
  })
  void aPatternIsProbedOnlyByTheLeftSideOfItsOwnJoin(String given, String methods) {
    plan = given;

    assertThat(
            engine
                .explain(PATH, settings)
                .split("Requests to the fragments", -1)[1]
                .lines()
                .filter(line -> line.startsWith("  "))
                .map(line -> line.strip().replaceFirst("^(scan|\\w+ on \\S+).*", "$1"))
                .collect(joining("; ")))
        .isEqualTo(methods);
    assertThat(engine.select(PATH, settings).rows()).hasSize(CHAINS);
  }

  /** Ten pages allow 10 probes, and 10 / sqrt(2) above a left side of height 2. */
  @Test
  void aBindJoinHighInThePlanSwitchesSooner() {
    assertThat(probesBeforeEachSwitch()).containsExactlyInAnyOrder(11, 11, 8);
  }

  @Test
  void aLambdaThatIsSetHoldsAtEveryHeight() {
    settings.tunings = Map.of(Tuning.LAMBDA, 1.0);

    assertThat(probesBeforeEachSwitch()).containsExactly(11, 11, 11);
  }

  private List<Integer> probesBeforeEachSwitch() {
    plan = "(((1 bind 2) bind 3) bind 4)";
    // With one connection, a page costs one probe also if pages come one by one.
    settings.originConcurrency = 1;
    List<String> events = new CopyOnWriteArrayList<>();
    settings.listener = event -> events.add(event.toString());
    assertThat(engine.select(PATH, settings).rows()).hasSize(CHAINS);
    return java.util.regex.Pattern.compile("to hash after (\\d+) probes")
        .matcher(String.join("\n", events))
        .results()
        .map(match -> Integer.valueOf(match.group(1)))
        .toList();
  }
}
