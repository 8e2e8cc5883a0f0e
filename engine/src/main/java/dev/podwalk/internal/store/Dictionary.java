package dev.podwalk.internal.store;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.quads.Segment;
import java.util.Arrays;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleIRI;
import org.jspecify.annotations.Nullable;

/**
 * Numbers terms from 1. Terms that are equal in value but spelt differently stay apart. The terms
 * of a segment keep its numbers, and are decoded only when asked for; all others follow them.
 *
 * <p>The table keeps each hash beside its entry, so that neither a probe nor a rehash touches other
 * terms.
 */
public final class Dictionary {
  public static final int UNBOUND = 0;

  private static final int BYTES_PER_TERM = 104;

  /**
   * An array, not a list: a list casts each term to an interface, which is slow when several
   * threads do so at once.
   */
  private Value[] values = new Value[64];

  private int size;
  private final WorkMeter meter;
  private long[] table = new long[256];

  /** For each entry, its number in the segment; 0 if it has none. */
  private int[] inSegment = new int[64];

  private final @Nullable Segment segment;
  private final int indexed;

  /** The terms that were last decoded, by the low bits of their numbers. */
  private final Value[] decoded;

  private final int[] decodedNumbers;

  public Dictionary(WorkMeter meter) {
    this(null, meter);
  }

  Dictionary(@Nullable Segment segment, WorkMeter meter) {
    this.meter = meter;
    this.segment = segment;
    this.indexed = segment == null ? 0 : segment.terms();
    this.decoded = new Value[segment == null ? 0 : 4096];
    this.decodedNumbers = new int[decoded.length];
  }

  public int id(@Nullable Value value) {
    if (value == null) {
      return UNBOUND;
    }
    int hash = value.hashCode();
    int bucket = home(hash);
    for (; table[bucket] != 0; bucket = (bucket + 1) & (table.length - 1)) {
      if ((int) (table[bucket] >>> 32) == hash && isSame(value, values[(int) table[bucket] - 1])) {
        return numberOf((int) table[bucket]);
      }
      meter.step();
    }
    meter.charge(BYTES_PER_TERM + value.stringValue().length());
    if (size == values.length) {
      values = Arrays.copyOf(values, size + size / 2);
      inSegment = Arrays.copyOf(inSegment, values.length);
    }
    inSegment[size] = segment == null ? 0 : segment.number(value);
    values[size++] = value;
    table[bucket] = (long) hash << 32 | size;
    if (size > table.length / 8 * 5) {
      rehash();
    }
    return numberOf(size);
  }

  private int numberOf(int entry) {
    return inSegment[entry - 1] != 0 ? inSegment[entry - 1] : indexed + entry;
  }

  /** The highest number given out. */
  public int size() {
    return indexed + size;
  }

  public @Nullable Segment segment() {
    return segment;
  }

  /** The highest of the segment's numbers, which are in the order of ORDER BY; 0 without one. */
  public int indexed() {
    return indexed;
  }

  public @Nullable Value value(int id) {
    if (id > indexed) {
      return values[id - indexed - 1];
    } else if (id == UNBOUND || segment == null) {
      return null;
    }
    int slot = id & (decoded.length - 1);
    if (decodedNumbers[slot] != id) {
      decoded[slot] = segment.term(id);
      decodedNumbers[slot] = id;
    }
    return decoded[slot];
  }

  @SuppressWarnings("ReferenceEquality") // A short cut: parsers reuse their terms.
  private static boolean isSame(Value first, Value second) {
    if (first == second) {
      return true;
    }
    return (first instanceof SimpleIRI iri && second instanceof SimpleIRI other)
        ? iri.stringValue().equals(other.stringValue())
        : first.equals(second);
  }

  private int home(int hash) {
    return (int) ((hash * 0x9E3779B97F4A7C15L) >>> 32) & (table.length - 1);
  }

  private void rehash() {
    long[] old = table;
    table = new long[2 * old.length];
    for (long entry : old) {
      if (entry != 0) {
        int bucket = home((int) (entry >>> 32));
        while (table[bucket] != 0) {
          bucket = (bucket + 1) & (table.length - 1);
        }
        table[bucket] = entry;
      }
    }
  }
}
