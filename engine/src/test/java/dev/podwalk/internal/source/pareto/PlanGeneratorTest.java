package dev.podwalk.internal.source.pareto;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.limit.WorkMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PlanGeneratorTest {
  private static final class RandomModel implements PlanGenerator.Model {
    final double[][] matches;
    final double[] costs;
    final double selectivity;

    RandomModel(Random random) {
      matches = new double[1 + random.nextInt(4)][];
      costs =
          random
              .ints(2 + random.nextInt(matches.length < 3 ? 4 : 6 - matches.length), 1, 6)
              .asDoubleStream()
              .toArray();
      Arrays.setAll(
          matches,
          pattern ->
              random.ints(costs.length, -3, 8).mapToDouble(count -> Math.max(0, count)).toArray());
      selectivity = 1.0 / (1 << random.nextInt(4));
    }

    @Override
    public int patterns() {
      return matches.length;
    }

    @Override
    public int documents() {
      return costs.length;
    }

    @Override
    public double scanCost(int document) {
      return costs[document];
    }

    @Override
    public double triples(int document) {
      return 8 * costs[document] + document;
    }

    @Override
    public double matches(int pattern, int document) {
      return matches[pattern][document];
    }

    @Override
    public double selectivity(int first, int second) {
      return Math.abs(first - second) == 1 ? selectivity : 1;
    }

    /** Every choice of documents for every pattern, in its cheapest order, as cost and rows. */
    List<List<Double>> exhaustiveFront(ParetoSettings settings) {
      List<List<Double>> all = new ArrayList<>();
      for (int choice = 0; choice < 1 << (patterns() * documents()); choice++) {
        var rows = new double[patterns()];
        double cost = 0;
        var scanned = new boolean[documents()];
        for (int bit = 0; bit < patterns() * documents(); bit++) {
          int pattern = bit / documents();
          int document = bit % documents();
          if ((choice >> bit & 1) == 1) {
            rows[pattern] += matches[pattern][document];
            cost += costs[document] * (scanned[document] ? 1 - settings.benefit() : 1);
            cost += settings.rowCost() * (triples(document) + matches[pattern][document]);
            scanned[document] = true;
          }
        }
        int every = (1 << patterns()) - 1;
        all.add(
            List.of(cost + settings.rowCost() * leastJoinedRows(rows, every), joined(rows, every)));
      }
      all.sort(
          Comparator.<List<Double>, Double>comparing(plan -> plan.get(0))
              .thenComparing(plan -> -plan.get(1)));
      List<List<Double>> front = new ArrayList<>();
      for (List<Double> plan : all) {
        if (plan.get(1) > (front.isEmpty() ? 0 : front.get(front.size() - 1).get(1))) {
          front.add(plan);
        }
      }
      return front;
    }

    /** The rows of all joins together, in the best of all left-deep orders. */
    private double leastJoinedRows(double[] rows, int set) {
      return Integer.bitCount(set) == 1
          ? 0
          : joined(rows, set)
              + members(set)
                  .mapToDouble(last -> leastJoinedRows(rows, set ^ 1 << last))
                  .min()
                  .orElseThrow();
    }

    private double joined(double[] rows, int set) {
      return members(set)
              .mapToDouble(pattern -> rows[pattern])
              .reduce(1, (first, second) -> first * second)
          * Math.pow(selectivity, Integer.bitCount(set & set >> 1));
    }

    private IntStream members(int set) {
      return IntStream.range(0, patterns()).filter(pattern -> (set >> pattern & 1) == 1);
    }
  }

  private static PlanGenerator generator(RandomModel model, ParetoSettings settings) {
    return new PlanGenerator(model, settings, WorkMeter.unlimited());
  }

  private static List<List<Double>> front(RandomModel model, ParetoSettings settings) {
    return generator(model, settings).front().stream()
        .map(plan -> List.of(plan.cost(), plan.rows()))
        .toList();
  }

  /** All numbers are binary fractions, so that no sum is rounded. */
  @Property(tries = 400, seed = "6")
  void theFrontIsThatOfExhaustiveEnumeration(
      @ForAll long seed,
      @ForAll @IntRange(max = 4) int quarters,
      @ForAll @IntRange(max = 2) int rowCost) {
    var model = new RandomModel(new Random(seed));
    var settings = new ParetoSettings(true, quarters / 4.0, rowCost * rowCost / 32.0);

    assertThat(front(model, settings)).isEqualTo(model.exhaustiveFront(settings));
  }

  @Property(tries = 50, seed = "7")
  void aPlanNamesTheDocumentsThatGiveItsCostAndRows(@ForAll long seed) {
    var model = new RandomModel(new Random(seed));
    PlanGenerator generator = generator(model, new ParetoSettings(true, 0.75, 1 / 32.0));

    for (PlanGenerator.Choice plan : generator.front()) {
      PlanGenerator.Choice again =
          generator.cheapest(
              IntStream.range(0, model.patterns()).mapToObj(plan::sourcesOf).toList());
      assertThat(List.of(again.cost(), again.rows())).containsExactly(plan.cost(), plan.rows());
    }
  }

  @net.jqwik.api.Example
  void withoutTheBoundSomeOptimalPlansAreLost() {
    assertThat(IntStream.range(0, 200).mapToObj(seed -> new RandomModel(new Random(seed))))
        .anyMatch(
            model ->
                !front(model, new ParetoSettings(false, 1, 0))
                    .equals(front(model, ParetoSettings.DEFAULT)));
  }
}
