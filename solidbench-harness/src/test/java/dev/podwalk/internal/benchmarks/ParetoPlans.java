package dev.podwalk.internal.benchmarks;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.source.index.IndexEntry;
import dev.podwalk.internal.source.pareto.Candidates;
import dev.podwalk.internal.source.pareto.Front;
import dev.podwalk.internal.source.pareto.ParetoSettings;
import dev.podwalk.internal.source.pareto.PlanGenerator;
import dev.podwalk.internal.source.pareto.PlanGenerator.Choice;
import dev.podwalk.internal.source.pareto.SketchJoin;
import dev.podwalk.internal.source.pareto.SketchModel;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Repeats the comparison in section 6 of Ladwig and Tran, "Multi-objective Linked Data Query
 * Optimization", and holds the greedy method to the exact front. Takes a SolidBench folder, and
 * needs no server. Both run on samples of documents that are small enough for an exact search.
 */
public final class ParetoPlans {
  private static final int SAMPLES = 10;
  private static final int SEARCHED_DOCUMENTS = 8;
  private static final int ENUMERATED_DOCUMENTS = 14;

  /** The paper's m: how many plans a baseline derives from each of its sets of documents. */
  private static final int VARIATIONS = 2_000;

  private static final double ROW_COST = 0.001;
  private static final double ROUNDING = 1e-9;

  /** One system's outcome on one sample. */
  private record Outcome(double optimalShare, double frontShare, double milliseconds) {}

  private final Random random = new Random(1);
  private final Map<String, IndexEntry> entries;
  private final Path sampleIndex;

  private ParetoPlans(List<IndexEntry> entries, Path sampleIndex) {
    this.entries = entries.stream().collect(Collectors.toMap(IndexEntry::url, entry -> entry));
    this.sampleIndex = sampleIndex;
  }

  public static void main(String[] arguments) throws IOException {
    var pods = new IndexedPods(Path.of(arguments[1]));
    Path index = IndexedPods.writeIndex(pods.entries, Path.of(arguments[0], "index.ttl"));
    var benchmark = new ParetoPlans(pods.entries, Path.of(arguments[0], "sample.ttl"));
    List<Candidates> searched = new ArrayList<>();
    Timed.print(
        "query",
        "patterns",
        "samples",
        "budgets",
        "greedy is exact, %",
        "its rows, mean %",
        "worst %");
    for (Map.Entry<String, String> query : pods.queries.entrySet()) {
      Candidates all = IndexedPods.read(index, query.getValue());
      searched.addAll(benchmark.samples(all, query.getValue(), SEARCHED_DOCUMENTS));
      printGreedy(query.getKey(), benchmark.samples(all, query.getValue(), ENUMERATED_DOCUMENTS));
    }
    for (double benefit : new double[] {0.8, 0.1}) {
      benchmark.printComparison(searched, benefit);
    }
  }

  /**
   * Documents drawn one by one would hardly ever join, so a sample is made of random rows'
   * documents.
   */
  private List<Candidates> samples(Candidates all, String query, int size) throws IOException {
    var join = new SketchJoin(all);
    List<BitSet> rows =
        Stream.generate(() -> documentsOfARow(join, all.urls().size())).limit(40).toList();
    Set<BitSet> chosen = new LinkedHashSet<>();
    for (int attempt = 0; attempt < 10 * SAMPLES && chosen.size() < SAMPLES; attempt++) {
      var sample = new BitSet();
      for (BitSet row : shuffled(rows)) {
        if (sample.cardinality() + row.stream().filter(document -> !sample.get(document)).count()
            <= size) {
          sample.or(row);
        }
      }
      if (sample.cardinality() == size) {
        chosen.add(sample);
      }
    }
    List<Candidates> samples = new ArrayList<>();
    for (BitSet sample : chosen) {
      IndexedPods.writeIndex(
          sample.stream().mapToObj(all.urls()::get).map(entries::get).toList(), sampleIndex);
      samples.add(IndexedPods.read(sampleIndex, query));
    }
    return samples;
  }

  /** Drops ever smaller runs of documents at random, as long as the rest still promises a row. */
  private BitSet documentsOfARow(SketchJoin join, int documents) {
    List<Integer> kept = shuffled(IntStream.range(0, documents).boxed().toList());
    for (int run = documents / 2; run > 0; run /= 2) {
      for (int start = 0; start < kept.size(); ) {
        List<Integer> rest = new ArrayList<>(kept);
        rest.subList(start, Math.min(start + run, rest.size())).clear();
        if (join.rows(setOf(rest)) > 0) {
          kept = rest;
        } else {
          start += run;
        }
      }
    }
    return setOf(kept);
  }

  /** Compares the rows promised at each budget with those of the best of all subsets. */
  private static void printGreedy(String name, List<Candidates> samples) {
    DoubleArrayList shares = new DoubleArrayList();
    for (Candidates sample : samples) {
      var join = new SketchJoin(sample);
      var best = new double[ENUMERATED_DOCUMENTS + 1];
      for (long subset = 1; subset < 1 << ENUMERATED_DOCUMENTS; subset++) {
        int size = Long.bitCount(subset);
        best[size] = Math.max(best[size], join.rows(BitSet.valueOf(new long[] {subset})));
      }
      for (int budget = 1; budget < ENUMERATED_DOCUMENTS; budget++) {
        Front.Point greedy =
            new Front(sample, ParetoSettings.DEFAULT, budget).choose(budget, Long.MAX_VALUE);
        if (best[budget] > 0) {
          shares.add(greedy == null ? 0 : 100 * greedy.rows() / best[budget]);
        }
      }
    }
    if (!samples.isEmpty()) {
      Timed.print(
          name,
          modelOf(samples.get(0)).patterns(),
          samples.size(),
          shares.size(),
          100.0
              * (double) shares.doubleStream().filter(share -> share > 100 - ROUNDING).count()
              / shares.size(),
          shares.doubleStream().average().orElseThrow(),
          shares.doubleStream().min().orElseThrow());
    }
  }

  private void printComparison(List<Candidates> samples, double benefit) {
    Map<String, List<Outcome>> outcomes = new LinkedHashMap<>();
    for (Candidates sample : samples) {
      Map<String, List<Choice>> plans = new LinkedHashMap<>();
      Map<String, Double> times = new HashMap<>();
      systems(sample, benefit)
          .forEach(
              (name, system) -> {
                long start = System.nanoTime();
                plans.put(name, system.get());
                times.put(name, (double) (System.nanoTime() - start) / 1e6);
              });
      List<Choice> front = frontOf(plans.values().stream().flatMap(List::stream));
      plans.forEach(
          (name, own) ->
              outcomes
                  .computeIfAbsent(name, unused -> new ArrayList<>())
                  .add(
                      new Outcome(
                          percentAmong(own, front), percentAmong(front, own), times.get(name))));
    }
    Timed.print(
        "b = " + benefit + ", " + samples.size() + " samples",
        "its plans that are optimal, %",
        "of the front, %",
        "ms");
    outcomes.forEach(
        (name, all) ->
            Timed.print(
                name,
                mean(all, Outcome::optimalShare),
                mean(all, Outcome::frontShare),
                mean(all, Outcome::milliseconds)));
  }

  /** In the paper, DPS and the baselines pay for every scan. Each also runs here with sharing. */
  private Map<String, Supplier<List<Choice>>> systems(Candidates sample, double benefit) {
    SketchModel model = modelOf(sample);
    PlanGenerator shared = generator(model, true, benefit);
    PlanGenerator unshared = generator(model, true, 0);
    List<Integer> documents = IntStream.range(0, model.documents()).boxed().toList();
    List<Integer> ranking =
        documents.stream()
            .sorted(Comparator.comparingDouble(document -> -sample.matches(document)))
            .toList();
    Set<List<Long>> ranked = baseline(model, shared, size -> ranking.subList(0, size));
    Set<List<Long>> drawn = baseline(model, shared, size -> shuffled(documents).subList(0, size));
    Map<String, Supplier<List<Choice>>> systems = new LinkedHashMap<>();
    systems.put("DP", shared::front);
    systems.put("DPU", generator(model, false, benefit)::front);
    systems.put("DPS", unshared::front);
    systems.put("ranked", () -> ranked.stream().map(unshared::cheapest).toList());
    systems.put("random", () -> drawn.stream().map(unshared::cheapest).toList());
    systems.put(
        "DPS, run with sharing",
        () ->
            unshared.front().stream()
                .map(
                    plan ->
                        shared.cheapest(
                            IntStream.range(0, model.patterns())
                                .mapToObj(plan::sourcesOf)
                                .toList()))
                .toList());
    systems.put("ranked, run with sharing", () -> ranked.stream().map(shared::cheapest).toList());
    systems.put("random, run with sharing", () -> drawn.stream().map(shared::cheapest).toList());
    return systems;
  }

  /**
   * A set of documents of each size, for all patterns, and then with random selections left out.
   */
  private Set<List<Long>> baseline(
      SketchModel model, PlanGenerator generator, IntFunction<List<Integer>> ofSize) {
    Set<List<Long>> plans = new LinkedHashSet<>();
    for (int size = 1; size <= model.documents(); size++) {
      long documents = setOf(ofSize.apply(size)).toLongArray()[0];
      List<Long> whole =
          IntStream.range(0, model.patterns())
              .mapToObj(pattern -> generator.sources(pattern) & documents)
              .toList();
      plans.add(whole);
      for (int variation = 0; variation < VARIATIONS; variation++) {
        plans.add(whole.stream().map(sources -> sources & random.nextLong()).toList());
      }
    }
    plans.removeIf(plan -> plan.contains(0L));
    return plans;
  }

  private static List<Choice> frontOf(Stream<Choice> plans) {
    List<Choice> front = new ArrayList<>();
    for (Choice plan : plans.sorted(Comparator.comparingDouble(Choice::cost)).toList()) {
      if (front.isEmpty() || plan.rows() > front.get(front.size() - 1).rows() * (1 + ROUNDING)) {
        front.removeIf(earlier -> isClose(earlier.cost(), plan.cost()));
        front.add(plan);
      }
    }
    return front;
  }

  /** How many of some plans have the cost and rows of one of the others. */
  private static double percentAmong(List<Choice> plans, List<Choice> others) {
    Predicate<Choice> isAmong =
        plan ->
            others.stream()
                .anyMatch(
                    other ->
                        isClose(plan.cost(), other.cost()) && isClose(plan.rows(), other.rows()));
    return 100.0 * (double) plans.stream().filter(isAmong).count() / plans.size();
  }

  private static boolean isClose(double first, double second) {
    return Math.abs(first - second) <= ROUNDING * Math.max(first, second);
  }

  private static double mean(List<Outcome> outcomes, ToDoubleFunction<Outcome> figure) {
    return outcomes.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static PlanGenerator generator(SketchModel model, boolean bounded, double benefit) {
    return new PlanGenerator(
        model, new ParetoSettings(bounded, benefit, ROW_COST), WorkMeter.unlimited());
  }

  private static SketchModel modelOf(Candidates sample) {
    return new SketchModel(
        sample,
        IntStream.range(0, sample.urls().size())
            .mapToObj(document -> setOf(List.of(document)))
            .toList());
  }

  private <T> List<T> shuffled(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, random);
    return copy;
  }

  private static BitSet setOf(List<Integer> members) {
    return members.stream().collect(BitSet::new, BitSet::set, BitSet::or);
  }
}
