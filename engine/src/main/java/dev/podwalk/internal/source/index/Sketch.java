package dev.podwalk.internal.source.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;

/**
 * The smallest hashes of a set of terms. Most documents have few terms, and their sketch is the
 * whole set; larger ones keep a sample that is the same wherever those terms occur.
 *
 * @param hashes ascending
 * @param distinct the size of the whole set
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared by equality.
public record Sketch(int[] hashes, int distinct) {
  private static final int MOST_HASHES = 256;

  public static Sketch of(Collection<? extends Value> terms) {
    int[] all = terms.stream().mapToInt(Sketch::hash).sorted().distinct().toArray();
    return new Sketch(Arrays.copyOf(all, Math.min(all.length, MOST_HASHES)), all.length);
  }

  /** Part of the format: the high half of 64-bit FNV-1a over the term's text, mixed once more. */
  public static int hash(Value term) {
    long hash = 0xCBF29CE484222325L;
    for (byte each : textOf(term).getBytes(UTF_8)) {
      hash = (hash ^ (each & 0xFF)) * 0x100000001B3L;
    }
    return (int) (((hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32);
  }

  /** RDF4J's text of a triple term has the language tag, whose case must not count. */
  private static String textOf(Value term) {
    return term instanceof Triple triple
        ? triple.getSubject().stringValue()
            + " "
            + triple.getPredicate().stringValue()
            + " "
            + textOf(triple.getObject())
        : term.stringValue();
  }

  /**
   * The largest hash up to which the sketch is complete: a term with a smaller hash is in the set
   * only if it is in the sketch.
   */
  public int horizon() {
    return hashes.length == distinct ? Integer.MAX_VALUE : hashes[hashes.length - 1];
  }

  /** False only if the set is sure to lack a term with this hash. */
  public boolean mayContain(int hash) {
    return hash > horizon() || Arrays.binarySearch(hashes, hash) >= 0;
  }

  /** The size of the set, then the hashes, as big-endian integers in Base64. */
  String encoded() {
    ByteBuffer bytes = ByteBuffer.allocate(4 + 4 * hashes.length).putInt(distinct);
    bytes.asIntBuffer().put(hashes);
    return Base64.getEncoder().withoutPadding().encodeToString(bytes.array());
  }

  static Sketch decode(String text) {
    IntBuffer numbers = ByteBuffer.wrap(Base64.getDecoder().decode(text)).asIntBuffer();
    if (numbers.remaining() < 2 || numbers.get(0) < numbers.remaining() - 1) {
      throw new IllegalArgumentException("a sketch is damaged");
    }
    var hashes = new int[numbers.remaining() - 1];
    int distinct = numbers.get();
    numbers.get(hashes);
    return new Sketch(hashes, distinct);
  }
}
