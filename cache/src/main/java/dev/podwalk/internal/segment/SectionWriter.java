package dev.podwalk.internal.segment;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.podwalk.internal.base.file.OwnerOnly;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32C;

/** Writes a new file, one {@link Section} after the other. */
final class SectionWriter implements AutoCloseable {
  private final FileChannel file;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 18).order(ByteOrder.nativeOrder());
  private final CRC32C checksum = new CRC32C();
  private final Map<Section, Long> ends = new EnumMap<>(Section.class);
  private long flushed;
  private long sectionStart = Section.HEADER_BYTES;

  SectionWriter(Path path) throws IOException {
    file = FileChannel.open(path, Set.of(CREATE_NEW, WRITE), OwnerOnly.file(path));
    buffer.putInt(Section.MAGIC).putInt(Section.VERSION);
  }

  void putInt(int value) throws IOException {
    reserve(Integer.BYTES).putInt(value);
  }

  void putLong(long value) throws IOException {
    reserve(Long.BYTES).putLong(value);
  }

  /** Seven bits a byte, the lowest first. */
  void putVarint(int value) throws IOException {
    reserve(5);
    int rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      buffer.put((byte) (rest | 0x80));
    }
    buffer.put((byte) rest);
  }

  void putBytes(byte[] bytes, int from) throws IOException {
    for (int at = from; at < bytes.length; ) {
      int length = Math.min(bytes.length - at, reserve(1).remaining());
      buffer.put(bytes, at, length);
      at += length;
    }
  }

  /** For {@link SectionReader#text}. */
  void putText(String text) throws IOException {
    byte[] bytes = TermText.encode(text);
    putInt(bytes.length);
    putBytes(bytes, 0);
  }

  /** The bytes of the current section so far. */
  int offset() throws IOException {
    long offset = flushed + buffer.position() - sectionStart;
    if (offset > Integer.MAX_VALUE) {
      throw new IOException(
          "the index cannot hold over 2 GB of distinct text or 500 million triples for one user."
              + " Sync fewer pods into this cache");
    }
    return (int) offset;
  }

  void end(Section section) throws IOException {
    long end = sectionStart + offset();
    ends.put(section, end);
    sectionStart = Section.aligned(end);
    putBytes(new byte[(int) (sectionStart - end)], 0);
  }

  /** Completes the file, and waits until it is on the disk. */
  void finish() throws IOException {
    for (long end : ends.values()) {
      putLong(end);
    }
    flush();
    putInt((int) checksum.getValue());
    flush();
    file.force(true);
  }

  private ByteBuffer reserve(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      flush();
    }
    return buffer;
  }

  private void flush() throws IOException {
    checksum.update(buffer.array(), 0, buffer.position());
    flushed += buffer.position();
    buffer.flip();
    while (buffer.hasRemaining()) {
      file.write(buffer);
    }
    buffer.clear();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
