package dev.podwalk.internal.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads what {@link ByteWriter} wrote. */
final class ByteReader {
  private final byte[] bytes;
  private int position;

  ByteReader(byte[] bytes) {
    this.bytes = bytes;
  }

  static boolean isSound(byte[] sealed, Address address, long validator) {
    int size = sealed.length - Integer.BYTES;
    return size >= 0
        && ByteBuffer.wrap(sealed).getInt(size) == address.checksum(validator, sealed, size);
  }

  /** Whether anything but the checksum is left. */
  boolean hasMore() {
    return position < bytes.length - Integer.BYTES;
  }

  long number() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  int count() {
    return (int) number();
  }

  /** The first {@code shared} bytes of {@code start}, followed by those that were written. */
  byte[] bytes(byte[] start, int shared) {
    int length = count();
    byte[] whole = Arrays.copyOf(start, shared + length);
    System.arraycopy(bytes, position, whole, shared, length);
    position += length;
    return whole;
  }

  String text() {
    int header = count();
    int length = header >>> 1;
    if (header % 2 == 0) {
      position += length;
      return new String(bytes, position - length, length, UTF_8);
    }
    char[] characters = new char[length];
    for (int i = 0; i < length; i++) {
      characters[i] = (char) number();
    }
    return new String(characters);
  }
}
