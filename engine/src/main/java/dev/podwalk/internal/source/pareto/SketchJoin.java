package dev.podwalk.internal.source.pareto;

import dev.podwalk.internal.source.index.Sketch;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the rows that a set of documents gives, and each document's part in them, by joining
 * their sketches. Weights pass along a spanning tree of the core, hash by hash, so documents that
 * do not join promise nothing. Within a document, subjects and objects are taken as independent.
 */
public final class SketchJoin {
  /** One end of a pattern at a join variable. Hashes are numbered for each variable. */
  private static final class End {
    final int pattern;
    final List<End> atVariable;
    final Int2IntOpenHashMap numbers;
    final List<int[]> values = new ArrayList<>();
    final int side;

    End(int pattern, int side, List<End> atVariable) {
      this.pattern = pattern;
      this.side = side;
      this.atVariable = atVariable;
      this.numbers = atVariable.isEmpty() ? new Int2IntOpenHashMap() : atVariable.get(0).numbers;
    }
  }

  /** {@code shares} has, for each document, the part of the rows that would go with it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equality.
  record Outcome(double rows, double[] shares) {}

  private final Candidates candidates;
  private final @Nullable End[][] ends;
  private final int[] components;

  public SketchJoin(Candidates candidates) {
    this.candidates = candidates;
    int patterns = candidates.core.size();
    this.ends = new End[patterns][2];
    this.components = IntStream.range(0, patterns).toArray();
    Map<Term, List<End>> byVariable = new HashMap<>();
    for (int pattern = 0; pattern < patterns; pattern++) {
      for (int side = 0; side < 2; side++) {
        if (candidates.term(pattern, side) instanceof Variable variable) {
          attach(
              new End(
                  pattern, side, byVariable.computeIfAbsent(variable, key -> new ArrayList<>())));
        }
      }
    }
    for (List<End> shared : byVariable.values()) {
      for (End end : shared) {
        if (shared.size() > 1) {
          ends[end.pattern][end.side] = end;
          candidates
              .blocks
              .get(end.pattern)
              .forEach(
                  block ->
                      end.values.add(
                          Arrays.stream(block.side(end.side).hashes())
                              .map(
                                  hash ->
                                      end.numbers.computeIfAbsent(
                                          hash, unused -> end.numbers.size()))
                              .toArray()));
        }
      }
    }
  }

  /** An end that would close a cycle is left out, which can only overestimate. */
  private void attach(End end) {
    int mine = components[end.pattern];
    int theirs = end.atVariable.isEmpty() ? -1 : components[end.atVariable.get(0).pattern];
    if (mine != theirs) {
      end.atVariable.add(end);
      Arrays.setAll(
          components, pattern -> components[pattern] == theirs ? mine : components[pattern]);
    }
  }

  /** The rows that some documents promise if every pattern uses them. */
  public double rows(BitSet documents) {
    return estimate(Collections.nCopies(ends.length, documents)).rows();
  }

  /** {@code sources} has the documents that each core pattern uses. */
  Outcome estimate(List<BitSet> sources) {
    var pass = new Weights(sources);
    var shares = new double[candidates.urls.size()];
    Map<Integer, Double> rowsByComponent = new HashMap<>();
    for (int pattern = 0; pattern < ends.length; pattern++) {
      List<Candidates.Block> blocks = candidates.blocks.get(pattern);
      var rows = new double[blocks.size()];
      double total = 0;
      for (int block = 0; block < rows.length; block++) {
        if (sources.get(pattern).get(blocks.get(block).document())) {
          rows[block] =
              blocks.get(block).matches()
                  * pass.partners(ends[pattern][0], block)
                  * pass.partners(ends[pattern][1], block);
          total += rows[block];
        }
      }
      for (int block = 0; block < rows.length && total > 0; block++) {
        int document = blocks.get(block).document();
        shares[document] = Math.max(shares[document], rows[block] / total);
      }
      rowsByComponent.putIfAbsent(components[pattern], total);
    }
    return new Outcome(
        rowsByComponent.values().stream().reduce((first, second) -> first * second).orElse(0.0),
        shares);
  }

  /** The documents that no sketch rules out of every row: a semi-join reduction. */
  BitSet possiblyUseful() {
    List<BitSet> alive = candidates.blocks.stream().map(blocks -> all(blocks.size())).toList();
    List<End> joined =
        Arrays.stream(ends).flatMap(Arrays::stream).filter(Objects::nonNull).toList();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (End offering : joined) {
        changed |= reduceOthers(offering, alive);
      }
    }
    var useful = (BitSet) candidates.neededBeyondCore.clone();
    for (int pattern = 0; pattern < alive.size(); pattern++) {
      List<Candidates.Block> blocks = candidates.blocks.get(pattern);
      alive.get(pattern).stream().forEach(block -> useful.set(blocks.get(block).document()));
    }
    return useful;
  }

  private boolean reduceOthers(End offering, List<BitSet> alive) {
    var offered = new BitSet();
    alive.get(offering.pattern).stream()
        .forEach(block -> Arrays.stream(offering.values.get(block)).forEach(offered::set));
    int horizon =
        alive.get(offering.pattern).stream()
            .map(block -> sketch(offering, block).horizon())
            .min()
            .orElse(Integer.MAX_VALUE);
    boolean changed = false;
    for (End end : offering.atVariable) {
      BitSet blocks = alive.get(end.pattern);
      for (int block = blocks.nextSetBit(0); block >= 0; block = blocks.nextSetBit(block + 1)) {
        candidates.meter.step();
        Sketch sketch = sketch(end, block);
        boolean undecided =
            sketch.horizon() < Integer.MAX_VALUE
                || sketch.hashes()[sketch.hashes().length - 1] > horizon;
        if (!undecided && Arrays.stream(end.values.get(block)).noneMatch(offered::get)) {
          blocks.clear(block);
          changed = true;
        }
      }
    }
    return changed;
  }

  private Sketch sketch(End end, int block) {
    return candidates.blocks.get(end.pattern).get(block).side(end.side);
  }

  private static BitSet all(int count) {
    var bits = new BitSet();
    bits.set(0, count);
    return bits;
  }

  /** The weights for one choice of documents. */
  private final class Weights {
    private final List<BitSet> sources;
    private final Map<End, double[]> offers = new HashMap<>();
    private final Map<End, double[]> received = new HashMap<>();

    Weights(List<BitSet> sources) {
      this.sources = sources;
    }

    /**
     * The expected number of partners that one match of a block has in the part of the tree beyond
     * an end.
     */
    double partners(@Nullable End end, int block) {
      if (end == null) {
        return 1;
      }
      double[] weights = received(end);
      double sum = 0;
      for (int value : end.values.get(block)) {
        sum += weights[value];
      }
      return sum / end.values.get(block).length;
    }

    private double[] received(End end) {
      double[] product = received.get(end);
      if (product == null) {
        product = new double[end.numbers.size()];
        Arrays.fill(product, 1);
        for (End other : end.atVariable) {
          double[] offer = other.equals(end) ? new double[0] : offer(other);
          for (int value = 0; value < offer.length; value++) {
            product[value] *= offer[value];
          }
        }
        received.put(end, product);
      }
      return product;
    }

    /** For each value of the end's variable, the rows of the subtree behind it. */
    private double[] offer(End end) {
      double[] weights = offers.get(end);
      if (weights == null) {
        weights = new double[end.numbers.size()];
        List<Candidates.Block> blocks = candidates.blocks.get(end.pattern);
        for (int block = 0; block < blocks.size(); block++) {
          candidates.meter.step();
          if (sources.get(end.pattern).get(blocks.get(block).document())) {
            double each =
                blocks.get(block).matches()
                    / sketch(end, block).distinct()
                    * partners(ends[end.pattern][1 - end.side], block);
            for (int value : end.values.get(block)) {
              weights[value] += each;
            }
          }
        }
        offers.put(end, weights);
      }
      return weights;
    }
  }
}
