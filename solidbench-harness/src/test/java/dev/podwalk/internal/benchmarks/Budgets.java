package dev.podwalk.internal.benchmarks;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.Planner;
import dev.podwalk.internal.source.pareto.Candidates;
import dev.podwalk.internal.source.pareto.Front;
import dev.podwalk.internal.source.pareto.ParetoSettings;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Rows for a budget of documents, against the paper's baselines. Takes a SolidBench folder, whose
 * pods must be served on port 3000.
 */
public final class Budgets {
  private Budgets() {}

  public static void main(String[] arguments) throws IOException {
    var pods = new IndexedPods(Path.of(arguments[1]));
    Path index = IndexedPods.writeIndex(pods.entries, Path.of(arguments[0], "index.ttl"));
    try (Podwalk engine = Podwalk.builder().onlyOrigin(IndexedPods.BASE).cacheSize(0).build()) {
      Timed.print("query", "candidates", "all rows", "`pareto`", "ranked", "random", "traversal");
      pods.queries.forEach(
          (name, text) ->
              compare(
                  engine,
                  index,
                  name,
                  text,
                  text.contains(IndexedPods.BASE + "pods/") ? List.of() : pods.profiles));
      timePlanning(engine, index, pods.queries.get("posts with tag and author"));
    }
  }

  /** {@code seeds} is where plain traversal starts, if the query names no pod. */
  private static void compare(
      Podwalk engine, Path index, String name, String text, List<String> seeds) {
    Candidates candidates = IndexedPods.read(index, text);
    List<String> ranked =
        IntStream.range(0, candidates.urls().size())
            .boxed()
            .sorted(Comparator.comparingDouble(document -> -candidates.matches(document)))
            .map(candidates.urls()::get)
            .toList();
    List<String> random = new ArrayList<>(ranked);
    Collections.shuffle(random, new Random(1));
    Function<IntFunction<Query>, String> atEachBudget =
        strategy ->
            IntStream.of(10, 25, 50)
                .mapToObj(
                    percent -> Long.toString(rows(strategy.apply(ranked.size() * percent / 100))))
                .collect(joining(" / "));
    Timed.print(
        name,
        ranked.size(),
        rows(only(engine.query(text), ranked)),
        atEachBudget.apply(
            budget ->
                engine.query(text).planner(Planner.PARETO).sourceIndex(index).maxDocuments(budget)),
        atEachBudget.apply(budget -> only(engine.query(text), ranked.subList(0, budget))),
        atEachBudget.apply(budget -> only(engine.query(text), random.subList(0, budget))),
        atEachBudget.apply(
            budget -> only(engine.query(text), seeds).follow(Follow.MATCH).maxDocuments(budget)));
  }

  private static void timePlanning(Podwalk engine, Path index, String text) {
    Timed.print("candidates", "reading the index ms", "planning ms", "fetching ms");
    for (int round = 0; round < 3; round++) {
      long start = System.nanoTime();
      Candidates candidates = IndexedPods.read(index, text);
      long loaded = System.nanoTime();
      assertThat(new Front(candidates, ParetoSettings.DEFAULT, Long.MAX_VALUE).points())
          .isNotEmpty();
      Timed.print(
          candidates.urls().size(),
          (double) (loaded - start) / 1e6,
          (double) (System.nanoTime() - loaded) / 1e6,
          Timed.run(only(engine.query(text), candidates.urls())).total());
    }
  }

  private static Query only(Query query, List<String> documents) {
    documents.forEach(query::seed);
    return query.follow(Follow.NONE);
  }

  private static long rows(Query query) {
    return Timed.run(query).report().rows();
  }
}
