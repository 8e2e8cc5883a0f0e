package dev.podwalk.internal.source.pareto;

import dev.podwalk.internal.sparql.algebra.Op;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Pareto front: the sets of documents for which no other set promises more rows at no higher
 * cost. It also ranks all documents, in case the chosen set does not give enough rows.
 */
public final class Front {
  /** The search takes time exponential in the number of documents and of patterns. */
  private static final int MOST_EXACT_DOCUMENTS = 8;

  private static final int MOST_UNBOUNDED_DOCUMENTS = 12;
  private static final int MOST_EXACT_PATTERNS = 8;

  /** If using a document has a cost for each pattern, far more plans are optimal. */
  private static final int MOST_PATTERNS_WITH_COSTS = 5;

  /** The share of the remaining documents that one round of the approximation drops. */
  private static final double DROPPED_PER_ROUND = 0.1;

  /**
   * A plan. Documents are named by their position among the candidates.
   *
   * @param sources those of its documents that each core pattern may use
   */
  public record Point(BitSet documents, List<BitSet> sources, double cost, double rows) {}

  private final Candidates candidates;
  private final ParetoSettings settings;
  private final SketchJoin join;
  private final List<Integer> ranking = new ArrayList<>();
  private final List<Point> points = new ArrayList<>();
  private final String method;

  /** {@code budget} is a number of documents for which there should be a plan. */
  public Front(Candidates candidates, ParetoSettings settings, long budget) {
    this.candidates = candidates;
    this.settings = settings;
    this.join = new SketchJoin(candidates);
    BitSet useful = join.possiblyUseful();
    List<Point> found = eliminate((BitSet) useful.clone(), budget);
    int most = settings.bounded() ? MOST_EXACT_DOCUMENTS : MOST_UNBOUNDED_DOCUMENTS;
    int mostPatterns = settings.isSharingFree() ? MOST_EXACT_PATTERNS : MOST_PATTERNS_WITH_COSTS;
    if (useful.cardinality() <= most && isSearchable(mostPatterns)) {
      found.addAll(search(useful));
      method = settings.name();
    } else {
      method =
          "approximation by dropping the least useful documents, since the exact search takes at most "
              + most
              + " documents and "
              + mostPatterns
              + " patterns";
    }
    found.sort(Comparator.comparingDouble(Point::cost).thenComparingDouble(point -> -point.rows()));
    for (Point point : found) {
      if (point.rows()
          > (points.isEmpty() ? 0 : points.get(points.size() - 1).rows() * (1 + 1e-9))) {
        points.add(point);
      }
    }
  }

  /**
   * Starts with all documents and drops those that the fewest rows need. Adding documents instead
   * would stall wherever a row needs two new ones.
   */
  private List<Point> eliminate(BitSet documents, long budget) {
    List<Point> found = new ArrayList<>();
    while (!documents.isEmpty()) {
      var kept = (BitSet) documents.clone();
      SketchJoin.Outcome outcome = join.estimate(forEveryPattern(kept));
      found.add(point(kept, forEveryPattern(kept), outcome.rows()));
      int[] worstFirst = documents.stream().toArray();
      double[] shares = outcome.shares();
      IntArrays.quickSort(
          worstFirst,
          (first, second) ->
              shares[first] != shares[second]
                  ? Double.compare(shares[first], shares[second])
                  : Double.compare(candidates.matches(first), candidates.matches(second)));
      long useless = Arrays.stream(worstFirst).filter(document -> shares[document] == 0).count();
      long dropped =
          useless > 0 ? useless : Math.max(1, (long) (worstFirst.length * DROPPED_PER_ROUND));
      if (worstFirst.length > budget) {
        // Stop at the budget, so that one plan uses all of it.
        dropped = Math.min(dropped, worstFirst.length - budget);
      }
      for (int i = 0; i < dropped; i++) {
        documents.clear(worstFirst[i]);
        ranking.add(worstFirst[i]);
      }
    }
    Collections.reverse(ranking);
    return found;
  }

  /**
   * The search assumes one selectivity for each join, so its plans are estimated again one by one.
   * Beside each stands the plan that uses its documents for every pattern, as a budget would.
   */
  private List<Point> search(BitSet useful) {
    int[] documents = useful.stream().toArray();
    var model =
        new SketchModel(
            candidates,
            Arrays.stream(documents).mapToObj(document -> setOf(IntStream.of(document))).toList());
    LongFunction<BitSet> named =
        mask -> setOf(BitSet.valueOf(new long[] {mask}).stream().map(bit -> documents[bit]));
    List<Point> found = new ArrayList<>();
    for (PlanGenerator.Choice choice :
        new PlanGenerator(model, settings, candidates.meter).front()) {
      BitSet chosen = named.apply(choice.documents());
      List<BitSet> planned =
          IntStream.range(0, model.patterns())
              .mapToObj(pattern -> named.apply(choice.sourcesOf(pattern)))
              .toList();
      for (List<BitSet> sources : List.of(forEveryPattern(chosen), planned)) {
        found.add(point(chosen, sources, join.estimate(sources).rows()));
      }
    }
    return found;
  }

  private boolean isSearchable(int mostPatterns) {
    return !candidates.core.isEmpty() && candidates.core.size() <= mostPatterns;
  }

  private List<BitSet> forEveryPattern(BitSet documents) {
    return Collections.nCopies(candidates.core.size(), documents);
  }

  /** Of a plan's joins only the last is charged, since the sketches give no other's rows. */
  private Point point(BitSet documents, List<BitSet> sources, double rows) {
    double cost = documents.stream().mapToDouble(candidates.costs::getDouble).sum();
    if (settings.isSharingFree()) {
      return new Point(documents, sources, cost, rows);
    }
    var scanned = new BitSet();
    for (int pattern = 0; pattern < sources.size(); pattern++) {
      for (Candidates.Block block : blocks(pattern, sources)) {
        int document = block.document();
        double rescan =
            scanned.get(document)
                ? (1 - settings.benefit()) * candidates.costs.getDouble(document)
                : 0;
        cost += settings.accessCost(rescan, candidates.sizes.getDouble(document), block.matches());
        scanned.set(document);
      }
    }
    return new Point(
        documents, sources, cost + (sources.size() > 1 ? settings.rowCost() * rows : 0), rows);
  }

  private List<Candidates.Block> blocks(int pattern, List<BitSet> sources) {
    return candidates.blocks.get(pattern).stream()
        .filter(block -> sources.get(pattern).get(block.document()))
        .toList();
  }

  /** For each core pattern, how many documents a plan uses for it. */
  Map<Op.Pattern, Integer> documentsByPattern(Point plan) {
    Map<Op.Pattern, Integer> counts = new LinkedHashMap<>();
    for (int pattern = 0; pattern < candidates.core.size(); pattern++) {
      counts.put(candidates.core.get(pattern), blocks(pattern, plan.sources()).size());
    }
    return counts;
  }

  private static BitSet setOf(IntStream members) {
    return members.collect(BitSet::new, BitSet::set, BitSet::or);
  }

  /** Cheapest first. */
  public List<Point> points() {
    return points;
  }

  public String method() {
    return method;
  }

  /**
   * The cheapest plan that promises enough rows within the budget, else the best within it, else
   * null.
   */
  public @Nullable Point choose(long budget, long rows) {
    List<Point> affordable =
        points.stream().filter(point -> point.documents().cardinality() <= budget).toList();
    return affordable.stream()
        .filter(point -> point.rows() >= (double) rows)
        .findFirst()
        .orElse(affordable.isEmpty() ? null : affordable.get(affordable.size() - 1));
  }

  /** Every document that may be of use: those of a plan, then the others, the most useful first. */
  public List<String> urls(@Nullable Point plan) {
    return ranking.stream()
        .sorted(Comparator.comparing(document -> plan == null || !plan.documents().get(document)))
        .map(candidates.urls::get)
        .toList();
  }

  /**
   * The order with the fewest intermediate rows over a plan's documents; empty if none was found.
   */
  List<Op.Pattern> joinOrder(Point plan) {
    List<PlanGenerator.Choice> best =
        isSearchable(MOST_EXACT_PATTERNS)
            ? new PlanGenerator(
                    new SketchModel(candidates, List.of(plan.documents())),
                    ParetoSettings.DEFAULT,
                    candidates.meter)
                .front()
            : List.of();
    return best.isEmpty()
        ? List.of()
        : best.get(0).order().stream().map(candidates.core::get).toList();
  }
}
