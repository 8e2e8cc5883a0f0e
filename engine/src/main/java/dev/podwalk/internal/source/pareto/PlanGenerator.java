package dev.podwalk.internal.source.pareto;

import dev.podwalk.internal.base.limit.WorkMeter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 1 of Ladwig and Tran: dynamic programming over sets of patterns. It chooses the
 * documents for each pattern and the order of the joins, and keeps every plan that no other beats
 * in both cost and rows. Sets of patterns and of documents are bit masks.
 *
 * <p>The bound of DP differs from the paper's in two ways. A document's benefit counts once, since
 * after one later scan both plans have the document. And a plan with more rows is charged for
 * joining them later; without that, optimal plans are lost once joins have a cost.
 */
public final class PlanGenerator {
  /** Different orders of the same sums and products differ by less than this share. */
  private static final double ROUNDING = 1e-9;

  /**
   * A left-deep plan for some patterns.
   *
   * @param left the plan for all but the last pattern; null if there is only one
   * @param pattern the last pattern
   * @param sources the documents that the last pattern uses
   * @param documents the documents that any pattern uses
   * @param work the intermediate rows, which decide between plans of equal cost
   */
  public record Choice(
      @Nullable Choice left,
      int pattern,
      long sources,
      long documents,
      double cost,
      double rows,
      double work) {
    List<Integer> order() {
      return Stream.concat(
              left == null ? Stream.empty() : left.order().stream(), Stream.of(pattern))
          .toList();
    }

    /** The documents that one of the patterns uses. */
    public long sourcesOf(int wanted) {
      if (wanted == pattern) {
        return sources;
      }
      return left == null ? 0 : left.sourcesOf(wanted);
    }
  }

  /**
   * The paper's model: a join's size is the product of its inputs' sizes and their selectivities.
   */
  public interface Model {
    int patterns();

    int documents();

    double scanCost(int document);

    double triples(int document);

    double matches(int pattern, int document);

    /** 1 for patterns that share no variable. */
    double selectivity(int first, int second);
  }

  private final Model model;
  private final ParetoSettings settings;
  private final WorkMeter meter;
  private final int allPatterns;
  private final double[] scanCosts;

  /** For each set of patterns, the most that joining one of its rows with the others need cost. */
  private final double[] laterCostPerRow;

  public PlanGenerator(Model model, ParetoSettings settings, WorkMeter meter) {
    this.model = model;
    this.settings = settings;
    this.meter = meter;
    this.allPatterns = (1 << model.patterns()) - 1;
    this.scanCosts = IntStream.range(0, model.documents()).mapToDouble(model::scanCost).toArray();
    this.laterCostPerRow = new double[allPatterns + 1];
    if (settings.bounded() && settings.rowCost() > 0) {
      for (int set = allPatterns - 1; set > 0; set--) {
        laterCostPerRow[set] = leastLaterCostPerRow(set);
      }
    }
  }

  /** Supposes that the other patterns use all their documents, and join in their best order. */
  private double leastLaterCostPerRow(int set) {
    return members(allPatterns ^ set)
        .mapToDouble(
            next ->
                accessPlan(next, sources(next)).rows()
                    * selectivity(set, next)
                    * (settings.rowCost() + laterCostPerRow[set | 1 << next]))
        .min()
        .orElseThrow();
  }

  /** The Pareto front for all patterns, cheapest first. */
  public List<Choice> front() {
    return search(this::accessPlans);
  }

  /** The cheapest plan that uses the given documents for each pattern. */
  public Choice cheapest(List<Long> sources) {
    return search(pattern -> List.of(accessPlan(pattern, sources.get(pattern)))).get(0);
  }

  /** The documents that match a pattern. */
  public long sources(int pattern) {
    return IntStream.range(0, model.documents())
        .filter(document -> model.matches(pattern, document) > 0)
        .mapToLong(document -> 1L << document)
        .sum();
  }

  private List<Choice> search(IntFunction<List<Choice>> accessPlans) {
    List<List<Choice>> best = new ArrayList<>(List.of(List.of()));
    for (int set = 1; set <= allPatterns; set++) {
      var plans = new ComparablePlans(set);
      if (Integer.bitCount(set) == 1) {
        accessPlans.apply(Integer.numberOfTrailingZeros(set)).forEach(plans::offer);
      } else {
        for (int last : members(set).toArray()) {
          int rest = set ^ 1 << last;
          combine(best.get(rest), best.get(1 << last), selectivity(rest, last), plans);
        }
      }
      best.add(plans.undominated());
    }
    return best.get(allPatterns);
  }

  private List<Choice> accessPlans(int pattern) {
    long sources = sources(pattern);
    List<Choice> plans = new ArrayList<>();
    for (long subset = sources; subset != 0; subset = (subset - 1) & sources) {
      plans.add(accessPlan(pattern, subset));
    }
    return plans;
  }

  private Choice accessPlan(int pattern, long sources) {
    double cost =
        sum(
            sources,
            document ->
                settings.accessCost(
                    scanCosts[document],
                    model.triples(document),
                    model.matches(pattern, document)));
    double rows = sum(sources, document -> model.matches(pattern, document));
    return new Choice(null, pattern, sources, sources, cost, rows, 0);
  }

  private void combine(
      List<Choice> lefts, List<Choice> rights, double selectivity, ComparablePlans plans) {
    for (Choice left : lefts) {
      for (Choice right : rights) {
        meter.step();
        double rows = left.rows() * right.rows() * selectivity;
        double cost =
            left.cost()
                + right.cost()
                - benefit(left.documents() & right.documents())
                + settings.rowCost() * rows;
        plans.offer(
            new Choice(
                left,
                right.pattern(),
                right.sources(),
                left.documents() | right.documents(),
                cost,
                rows,
                left.work() + left.rows()));
      }
    }
  }

  /** What is saved by scanning each of some documents for a second time, and not for a first. */
  private double benefit(long documents) {
    return settings.benefit() * sum(documents, document -> scanCosts[document]);
  }

  private double selectivity(int set, int pattern) {
    return members(set)
        .mapToDouble(member -> model.selectivity(member, pattern))
        .reduce(1, (first, second) -> first * second);
  }

  private IntStream members(int set) {
    return IntStream.range(0, model.patterns()).filter(pattern -> (set >> pattern & 1) == 1);
  }

  private static double sum(long documents, IntToDoubleFunction value) {
    double sum = 0;
    for (long rest = documents; rest != 0; rest &= rest - 1) {
      sum += value.applyAsDouble(Long.numberOfTrailingZeros(rest));
    }
    return sum;
  }

  /** The plans for one set of patterns. */
  private final class ComparablePlans {
    /** For each set of documents, its plans by their rows. More rows always cost more. */
    private final Map<Long, TreeMap<Double, Choice>> byDocuments = new HashMap<>();

    private final double laterCost;
    private final long shareable;

    ComparablePlans(int set) {
      this.laterCost = laterCostPerRow[set];
      this.shareable =
          settings.bounded()
              ? members(allPatterns ^ set)
                  .mapToLong(PlanGenerator.this::sources)
                  .reduce(0, (first, second) -> first | second)
              : 0;
    }

    /** Prunes among plans of the same documents at once, since there are too many to hold. */
    void offer(Choice plan) {
      TreeMap<Double, Choice> rivals =
          byDocuments.computeIfAbsent(plan.documents(), documents -> new TreeMap<>());
      Map.Entry<Double, Choice> larger = rivals.ceilingEntry(plan.rows() * (1 - ROUNDING));
      if (larger != null && isAsGood(larger.getValue(), plan)) {
        boolean winsTie =
            isAsGood(plan, larger.getValue()) && plan.work() < larger.getValue().work();
        if (!winsTie) {
          return;
        }
      }
      Map.Entry<Double, Choice> smaller = rivals.floorEntry(plan.rows() * (1 + ROUNDING));
      while (smaller != null && isAsGood(plan, smaller.getValue())) {
        rivals.remove(smaller.getKey());
        smaller = rivals.lowerEntry(smaller.getKey());
      }
      rivals.put(plan.rows(), plan);
    }

    List<Choice> undominated() {
      List<Choice> kept = new ArrayList<>();
      byDocuments.values().stream()
          .flatMap(plans -> plans.values().stream())
          .sorted(
              Comparator.comparingDouble(this::costBound).thenComparingDouble(plan -> -plan.rows()))
          .forEachOrdered(
              plan -> {
                meter.step();
                if (kept.stream().noneMatch(other -> isAsGood(other, plan))) {
                  // Rounding may have sorted a plan of equal cost and fewer rows before this one.
                  while (!kept.isEmpty() && isAsGood(plan, kept.get(kept.size() - 1))) {
                    kept.remove(kept.size() - 1);
                  }
                  kept.add(plan);
                }
              });
      return kept;
    }

    /** Theorem 2: a dearer plan stays if the scans that only it has could pay off later. */
    private boolean isAsGood(Choice plan, Choice other) {
      return plan.rows() >= other.rows() * (1 - ROUNDING)
          && costBound(plan) + benefit(other.documents() & ~plan.documents() & shareable)
              <= costBound(other) * (1 + ROUNDING);
    }

    private double costBound(Choice plan) {
      return plan.cost() + laterCost * plan.rows();
    }
  }
}
