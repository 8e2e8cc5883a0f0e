package dev.podwalk.internal.store;

import dev.podwalk.internal.base.quads.Segment;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Value;

/** A set of a segment's term numbers, as ascending ranges that do not touch. Immutable. */
public final class TermRanges {
  /** For each range its first number, and the number after its last. */
  private final int[] bounds;

  private TermRanges(int[] bounds) {
    this.bounds = bounds;
  }

  /** From one number up to, but without, another. */
  public static TermRanges between(int from, int to) {
    return new TermRanges(from < to ? new int[] {from, to} : new int[0]);
  }

  public static TermRanges tripleTerms(Segment segment) {
    return between(segment.firstTripleTerm(), segment.terms() + 1);
  }

  /** The first term that passes a test which all later terms pass too. */
  public static int first(Segment segment, Predicate<Value> test) {
    int low = 1;
    for (int high = segment.terms() + 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (test.test(segment.term(middle))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  public static TermRanges of(int[] ascending) {
    var bounds = new IntArrayList();
    for (int term : ascending) {
      if (!bounds.isEmpty() && bounds.topInt() == term) {
        bounds.set(bounds.size() - 1, term + 1);
      } else {
        bounds.add(term);
        bounds.add(term + 1);
      }
    }
    return new TermRanges(bounds.toIntArray());
  }

  public int size() {
    return bounds.length / 2;
  }

  /** How many numbers all ranges hold. */
  public int terms() {
    return IntStream.range(0, size()).map(range -> to(range) - from(range)).sum();
  }

  public int from(int range) {
    return bounds[2 * range];
  }

  public int to(int range) {
    return bounds[2 * range + 1];
  }

  boolean contains(int term) {
    int found = Arrays.binarySearch(bounds, term);
    return (found >= 0 ? found : -found - 2) % 2 == 0;
  }

  public TermRanges and(TermRanges other) {
    var common = new IntArrayList();
    for (int i = 0, j = 0; i < size() && j < other.size(); ) {
      int from = Math.max(from(i), other.from(j));
      int to = Math.min(to(i), other.to(j));
      if (from < to) {
        common.add(from);
        common.add(to);
      }
      if (to(i) == to) {
        i++;
      } else {
        j++;
      }
    }
    return new TermRanges(common.toIntArray());
  }
}
