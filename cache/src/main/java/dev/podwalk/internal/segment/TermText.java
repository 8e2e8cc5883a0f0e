package dev.podwalk.internal.segment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The text of a term as bytes, which sort in the order of code points. They are UTF-8, in which
 * half of a surrogate pair takes three bytes like any other code point (known as WTF-8).
 */
final class TermText {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;
  private static final char REPLACEMENT = 0xFFFD;

  private TermText() {}

  static byte[] encode(String text) {
    if (!hasSurrogate(text)) {
      return text.getBytes(UTF_8);
    }
    // Java would write a question mark for a lone surrogate.
    var out = new ByteArrayOutputStream();
    for (int point : text.codePoints().toArray()) {
      if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
        out.write(0xED);
        out.write(0x80 | ((point >> 6) & 0x3F));
        out.write(0x80 | (point & 0x3F));
      } else {
        out.writeBytes(Character.toString(point).getBytes(UTF_8));
      }
    }
    return out.toByteArray();
  }

  /**
   * Stands for the text of a triple term. Its parts are given by their ids while a segment is
   * built, and by their numbers in its file.
   */
  static byte[] ofParts(int subject, int predicate, int object) {
    return ByteBuffer.allocate(3 * Integer.BYTES)
        .putInt(subject)
        .putInt(predicate)
        .putInt(object)
        .array();
  }

  /** The subject, predicate and object that {@link #ofParts} was given. */
  static int[] parts(byte[] text) {
    ByteBuffer in = ByteBuffer.wrap(text);
    return new int[] {in.getInt(), in.getInt(), in.getInt()};
  }

  private static boolean hasSurrogate(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  static String decode(byte[] bytes) {
    String plain = new String(bytes, UTF_8);
    if (plain.indexOf(REPLACEMENT) < 0) {
      return plain;
    }
    var text = new StringBuilder();
    int start = 0;
    for (int i = 0; i + 2 < bytes.length; i++) {
      if (bytes[i] == (byte) 0xED && (bytes[i + 1] & 0x20) != 0) {
        text.append(new String(bytes, start, i - start, UTF_8));
        text.append((char) (0xD000 | ((bytes[i + 1] & 0x3F) << 6) | (bytes[i + 2] & 0x3F)));
        start = i + 3;
      }
    }
    return text.append(new String(bytes, start, bytes.length - start, UTF_8)).toString();
  }

  /** Part of the stored format. Each segment has a random seed, so no pod can plan collisions. */
  static int hash(long seed, TermType type, byte[] text) {
    long hash = mix(seed + type.hashCode()) + text.length;
    int at = 0;
    for (; at + Long.BYTES <= text.length; at += Long.BYTES) {
      hash = mix(hash ^ (long) LONGS.get(text, at));
    }
    long rest = 0;
    for (; at < text.length; at++) {
      rest = (rest << 8) | (text[at] & 0xFF);
    }
    return (int) mix(mix(hash ^ rest));
  }

  private static long mix(long value) {
    return Math.multiplyHigh(value, MULTIPLIER) ^ (value * MULTIPLIER);
  }
}
