package dev.podwalk.internal.segment;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.rdf4j.model.Value;

/**
 * The distinct terms of a segment that is being built. Each has an <i>id</i>, counted from 0 in the
 * order of arrival, until {@link TermOrder} gives it its number. The parts of a triple term arrive
 * before it.
 */
final class TermTable implements AutoCloseable {
  final long seed = ThreadLocalRandom.current().nextLong();
  final TextPool texts;
  final List<TermType> types = new ArrayList<>();

  private final Object2IntOpenHashMap<TermType> typePositions = new Object2IntOpenHashMap<>();
  private final IntArrayList termTypes = new IntArrayList();
  private final IntArrayList hashes = new IntArrayList();

  /** Open addressing. A slot holds an id plus 1. */
  private int[] slots = new int[256];

  TermTable(Path scratchFolder) {
    texts = new TextPool(scratchFolder);
  }

  /** For an IRI or a literal. */
  int id(Value term) throws IOException {
    return id(TermType.of(term), TermText.encode(term.stringValue()));
  }

  int id(TermType type, byte[] text) throws IOException {
    int hash = TermText.hash(seed, type, text);
    int slot = hash & (slots.length - 1);
    for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
      int id = slots[slot] - 1;
      if (hash(id) == hash && type(id).matches(type) && Arrays.equals(texts.get(id), text)) {
        return id;
      }
    }
    texts.add(text);
    hashes.add(hash);
    int position = typePositions.getOrDefault(type, types.size());
    if (position == types.size()) {
      typePositions.put(type, position);
      types.add(type);
    }
    termTypes.add(position);
    slots[slot] = size();
    if (size() > slots.length / 2) {
      rehash();
    }
    return size() - 1;
  }

  private void rehash() {
    slots = new int[2 * slots.length];
    for (int id = 0; id < size(); id++) {
      int slot = hash(id) & (slots.length - 1);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = id + 1;
    }
  }

  int size() {
    return hashes.size();
  }

  int hash(int id) {
    return hashes.getInt(id);
  }

  /** The position in {@link #types}. */
  int typePosition(int id) {
    return termTypes.getInt(id);
  }

  TermType type(int id) {
    return types.get(typePosition(id));
  }

  boolean isTripleTerm(int id) {
    return type(id).tag == TermType.Tag.TRIPLE;
  }

  /** The ids of a triple term's subject, predicate and object. */
  int[] parts(int id) {
    return TermText.parts(texts.get(id));
  }

  String text(int id) {
    return TermText.decode(texts.get(id));
  }

  @Override
  public void close() {
    texts.close();
  }
}
