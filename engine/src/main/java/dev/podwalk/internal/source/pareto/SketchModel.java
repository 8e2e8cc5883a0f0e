package dev.podwalk.internal.source.pareto;

import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's model over groups of documents, with join selectivities from their sketches. */
public final class SketchModel implements PlanGenerator.Model {
  private final Candidates candidates;
  private final List<BitSet> groups;
  private final double[][] matches;
  private final double[][] selectivities;

  /** Each group counts as one source. */
  public SketchModel(Candidates candidates, List<BitSet> groups) {
    this.candidates = candidates;
    this.groups = groups;
    var documents = new BitSet();
    groups.forEach(documents::or);
    int patterns = candidates.core.size();
    this.matches = new double[patterns][groups.size()];
    this.selectivities = new double[patterns][patterns];
    List<List<Int2DoubleMap>> frequencies = new ArrayList<>();
    for (int pattern = 0; pattern < patterns; pattern++) {
      int current = pattern;
      Arrays.setAll(
          matches[pattern],
          group -> blocks(current, groups.get(group)).mapToDouble(Candidates.Block::matches).sum());
      frequencies.add(
          List.of(frequencies(pattern, 0, documents), frequencies(pattern, 1, documents)));
      for (int earlier = 0; earlier < pattern; earlier++) {
        double selectivity = 1;
        for (int sides = 0; sides < 4; sides++) {
          if (joins(pattern, sides / 2, earlier, sides % 2)) {
            selectivity *=
                overlap(
                    frequencies.get(pattern).get(sides / 2),
                    frequencies.get(earlier).get(sides % 2));
          }
        }
        selectivities[pattern][earlier] = selectivity;
        selectivities[earlier][pattern] = selectivity;
      }
    }
  }

  /** Each use of a variable joins with its first use alone, so that a star is not counted twice. */
  private boolean joins(int pattern, int side, int earlier, int earlierSide) {
    Term term = candidates.term(pattern, side);
    return term instanceof Variable
        && term.equals(candidates.term(earlier, earlierSide))
        && IntStream.range(0, 2 * earlier + earlierSide)
            .noneMatch(end -> term.equals(candidates.term(end / 2, end % 2)));
  }

  private Stream<Candidates.Block> blocks(int pattern, BitSet documents) {
    return candidates.blocks.get(pattern).stream().filter(block -> documents.get(block.document()));
  }

  /** For each hash, the share of the pattern's matches that have it on one side. */
  private Int2DoubleMap frequencies(int pattern, int side, BitSet documents) {
    double total = Arrays.stream(matches[pattern]).sum();
    var frequencies = new Int2DoubleOpenHashMap();
    blocks(pattern, documents)
        .forEach(
            block ->
                Arrays.stream(block.side(side).hashes())
                    .forEach(
                        hash ->
                            frequencies.addTo(
                                hash, block.matches() / block.side(side).distinct() / total)));
    return frequencies;
  }

  private static double overlap(Int2DoubleMap first, Int2DoubleMap second) {
    return first.int2DoubleEntrySet().stream()
        .mapToDouble(entry -> entry.getDoubleValue() * second.get(entry.getIntKey()))
        .sum();
  }

  @Override
  public int patterns() {
    return matches.length;
  }

  @Override
  public int documents() {
    return groups.size();
  }

  @Override
  public double scanCost(int document) {
    return groups.get(document).stream().mapToDouble(candidates.costs::getDouble).sum();
  }

  @Override
  public double triples(int document) {
    return groups.get(document).stream().mapToDouble(candidates.sizes::getDouble).sum();
  }

  @Override
  public double matches(int pattern, int document) {
    return matches[pattern][document];
  }

  @Override
  public double selectivity(int first, int second) {

    return selectivities[first][second];
  }
}
