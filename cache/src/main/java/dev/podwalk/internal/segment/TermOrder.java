package dev.podwalk.internal.segment;

import dev.podwalk.internal.exec.expression.OrderKey;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the terms of a {@link TermTable} as {@link OrderKey} does, and those that tie there by
 * their spelling. A key for each term would not fit in memory, so keys are made only for values of
 * equal rank. Strings are sorted first, so that the text index can be built meanwhile.
 */
final class TermOrder {
  private static final int CACHED_KEYS = 1 << 12;
  private static final int STRINGS = kindOf(TermType.Tag.STRING, "");
  private static final int IRIS = kindOf(TermType.Tag.IRI, "");
  private static final int BLANKS = kindOf(TermType.Tag.BLANK, "");
  private static final int UNKNOWN_TYPES = kindOf(TermType.Tag.TYPED, "urn:unknown");

  /** Triple terms follow all others, and are sorted without keys. */
  private static final int TRIPLE_TERMS = OrderKey.KINDS;

  private record CachedKey(int id, OrderKey key) {}

  private final TermTable terms;

  /** The id of the term with each number. Position 0 is unused. */
  private final int[] ids;

  /** The first number of each kind of term. */
  private final int[] starts = new int[TRIPLE_TERMS + 2];

  private final long[] ranks;
  private final @Nullable CachedKey[] keys = new CachedKey[CACHED_KEYS];

  /** Groups the terms by kind, and sorts the strings. */
  TermOrder(TermTable terms) {
    this.terms = terms;
    ids = new int[terms.size() + 1];
    ranks = new long[terms.size()];
    var kinds = new byte[terms.size()];
    for (int id = 0; id < kinds.length; id++) {
      kinds[id] = (byte) classify(id);
      starts[kinds[id] + 1]++;
    }
    starts[0] = 1;
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    for (int id = 0; id < kinds.length; id++) {
      ids[next[kinds[id]]++] = id;
    }
    sort(STRINGS);
  }

  private static int kindOf(TermType.Tag tag, String name) {
    return OrderKey.of(new TermType(tag, name).term("any:text")).kindOrder();
  }

  private int classify(int id) {
    return switch (terms.type(id).tag) {
      case BLANK -> BLANKS;
      case IRI -> IRIS;
      case TRIPLE -> TRIPLE_TERMS;
      case STRING, TAGGED -> STRINGS;
      case TYPED -> {
        OrderKey key = newKey(id);
        ranks[id] = key.rank();
        yield key.kindOrder();
      }
    };
  }

  int firstString() {
    return starts[STRINGS];
  }

  /** The number after the last string. */
  int endOfStrings() {
    return starts[STRINGS + 1];
  }

  int id(int number) {
    return ids[number];
  }

  /** Sorts the other terms, and returns the number of each id. */
  int[] finish() {
    for (int kind = 0; kind < OrderKey.KINDS; kind++) {
      if (kind != STRINGS) {
        sort(kind);
      }
    }
    var numbers = new int[terms.size()];
    numberFrom(1, numbers);
    IntArrays.mergeSort(
        ids, starts[TRIPLE_TERMS], ids.length, (first, second) -> byParts(first, second, numbers));
    numberFrom(starts[TRIPLE_TERMS], numbers);
    return numbers;
  }

  private void numberFrom(int first, int[] numbers) {
    for (int number = first; number < ids.length; number++) {
      numbers[ids[number]] = number;
    }
  }

  /** The numbers of triple terms are not final yet, but already above all others. */
  private int byParts(int first, int second, int[] numbers) {
    int[] left = terms.parts(first);
    int[] right = terms.parts(second);
    int at = Arrays.mismatch(left, right);
    if (at < 0) {
      return 0;
    }
    return terms.isTripleTerm(left[at]) && terms.isTripleTerm(right[at])
        ? byParts(left[at], right[at], numbers)
        : Integer.compare(numbers[left[at]], numbers[right[at]]);
  }

  /** A merge sort, since it takes linear time for the sorted terms of an older segment. */
  private void sort(int kind) {
    boolean isText = kind == BLANKS || kind == IRIS || kind == STRINGS || kind == UNKNOWN_TYPES;
    if (starts[kind + 1] - starts[kind] > 1) {
      IntArrays.mergeSort(
          ids, starts[kind], starts[kind + 1], isText ? this::bySpelling : this::byValue);
    }
  }

  private int bySpelling(int first, int second) {
    int order = terms.texts.compare(first, second);
    return order != 0 ? order : terms.type(first).key.compareTo(terms.type(second).key);
  }

  private int byValue(int first, int second) {
    int order = Long.compare(ranks[first], ranks[second]);
    order = order != 0 ? order : key(first).compareTo(key(second));
    return order != 0 ? order : bySpelling(first, second);
  }

  private OrderKey key(int id) {
    CachedKey cached = keys[id % CACHED_KEYS];
    if (cached == null || cached.id() != id) {
      cached = new CachedKey(id, newKey(id));
      keys[id % CACHED_KEYS] = cached;
    }
    return cached.key();
  }

  private OrderKey newKey(int id) {
    return OrderKey.of(terms.type(id).term(terms.text(id)));
  }
}
