package dev.podwalk.internal.segment;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/**
 * The terms of a segment, by number and by value.
 *
 * <p>A term's entry has its type, how many bytes it shares with the first term of its block, and
 * its other bytes. So any term is read from two entries (front coding). A slot of the hash table
 * has a term's number in its low bits and more of its hash in the rest, which spares most
 * comparisons.
 */
final class MappedDictionary {
  private static final int BLOCK_TERMS = 8;

  private final ByteBuffer entries;

  /** Term {@code n} lies between offsets {@code n - 1} and {@code n}. */
  private final IntBuffer offsets;

  private final IntBuffer slots;
  private final long seed;
  private final TermType[] types;
  final int firstTripleTerm;

  @SuppressWarnings("EnumOrdinal") // Tags are stored by position.
  MappedDictionary(SectionReader file) {
    entries = file.bytes(Section.TERM_ENTRIES);
    offsets = file.ints(Section.TERM_OFFSETS);
    slots = file.ints(Section.TERM_HASH_TABLE);
    ByteBuffer in = file.bytes(Section.TERM_TYPES);
    seed = in.getLong();
    List<TermType> all = new ArrayList<>();
    while (in.hasRemaining()) {
      all.add(new TermType(TermType.Tag.values()[in.getInt()], SectionReader.text(in)));
    }
    types = all.toArray(TermType[]::new);
    firstTripleTerm = findFirstTripleTerm();
  }

  private int findFirstTripleTerm() {
    int low = 1;
    for (int high = size() + 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (type(middle).tag == TermType.Tag.TRIPLE) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  @SuppressWarnings("EnumOrdinal") // Tags are stored by position.
  static void write(TermTable terms, TermOrder order, int[] numbers, SectionWriter out)
      throws IOException {
    var offsets = new int[terms.size() + 1];
    byte[] head = {};
    for (int number = 1; number <= terms.size(); number++) {
      byte[] text = storedText(terms, order.id(number), numbers);
      int shared = 0;
      if (headOf(number) == number) {
        head = text;
      } else {
        int mismatch = Arrays.mismatch(head, text);
        shared = mismatch < 0 ? text.length : mismatch;
      }
      out.putVarint(terms.typePosition(order.id(number)));
      out.putVarint(shared);
      out.putBytes(text, shared);
      offsets[number] = out.offset();
    }
    out.end(Section.TERM_ENTRIES);
    write(offsets, Section.TERM_OFFSETS, out);
    write(hashTable(terms, order, numbers), Section.TERM_HASH_TABLE, out);
    out.putLong(terms.seed);
    for (TermType type : terms.types) {
      out.putInt(type.tag.ordinal());
      out.putText(type.name);
    }
    out.end(Section.TERM_TYPES);
  }

  private static byte[] storedText(TermTable terms, int id, int[] numbers) {
    if (!terms.isTripleTerm(id)) {
      return terms.texts.get(id);
    }
    int[] parts = terms.parts(id);
    return TermText.ofParts(numbers[parts[0]], numbers[parts[1]], numbers[parts[2]]);
  }

  private static void write(int[] values, Section section, SectionWriter out) throws IOException {
    for (int value : values) {
      out.putInt(value);
    }
    out.end(section);
  }

  /** There are more slots than terms, so the mask of a slot's position also holds any number. */
  private static int[] hashTable(TermTable terms, TermOrder order, int[] numbers) {
    var slots = new int[2 * Integer.highestOneBit(terms.size() + terms.size() / 4 + 1)];
    int mask = slots.length - 1;
    for (int number = 1; number <= terms.size(); number++) {
      int id = order.id(number);
      int hash =
          terms.isTripleTerm(id)
              ? TermText.hash(terms.seed, TermType.TRIPLE, storedText(terms, id, numbers))
              : terms.hash(id);
      int slot = hash & mask;
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = (hash & ~mask) | number;
    }
    return slots;
  }

  private static int headOf(int number) {
    return ((number - 1) & -BLOCK_TERMS) + 1;
  }

  int size() {
    return offsets.limit() - 1;
  }

  Value term(int number) {
    if (number < firstTripleTerm) {
      return type(number).term(TermText.decode(text(number)));
    }
    int[] parts = TermText.parts(text(number));
    return SimpleValueFactory.getInstance()
        .createTriple((Resource) term(parts[0]), (IRI) term(parts[1]), term(parts[2]));
  }

  /** Zero if the term is absent. */
  int number(Value term) {
    TermType type = TermType.of(term);
    byte[] text = term.isTriple() ? textOf((Triple) term) : TermText.encode(term.stringValue());
    int hash = TermText.hash(seed, type, text);
    int mask = slots.limit() - 1;
    for (int slot = hash & mask; slots.get(slot) != 0; slot = (slot + 1) & mask) {
      int number = slots.get(slot) & mask;
      if (((slots.get(slot) ^ hash) & ~mask) == 0
          && type(number).matches(type)
          && Arrays.equals(text(number), text)) {
        return number;
      }
    }
    return 0;
  }

  /** An absent part has the number 0, which no stored text has. */
  private byte[] textOf(Triple term) {
    return TermText.ofParts(
        number(term.getSubject()), number(term.getPredicate()), number(term.getObject()));
  }

  TermType type(int number) {
    return types[varint(offsets.get(number - 1))];
  }

  byte[] text(int number) {
    int sharedAt = afterVarint(offsets.get(number - 1));
    int shared = varint(sharedAt);
    int restAt = afterVarint(sharedAt);
    int rest = offsets.get(number) - restAt;
    var text = new byte[shared + rest];
    if (shared > 0) {
      entries.get(afterVarint(offsets.get(headOf(number) - 1)) + 1, text, 0, shared);
    }
    entries.get(restAt, text, shared, rest);
    return text;
  }

  private int varint(int start) {
    int value = 0;
    for (int at = start, shift = 0; ; at++, shift += 7) {
      byte next = entries.get(at);
      value |= (next & 0x7F) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  private int afterVarint(int start) {
    int at = start;
    while (entries.get(at) < 0) {
      at++;
    }
    return at + 1;
  }
}
