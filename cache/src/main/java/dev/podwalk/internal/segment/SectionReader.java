package dev.podwalk.internal.segment;

import static java.nio.channels.FileChannel.MapMode.READ_ONLY;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32C;

/** Checks a file and maps each {@link Section} on its own, so that the whole may exceed 2 GB. */
final class SectionReader {
  private final Map<Section, ByteBuffer> sections = new EnumMap<>(Section.class);

  SectionReader(Path path) throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      int footerBytes = Section.values().length * Long.BYTES + Integer.BYTES;
      if (file.size() < Section.HEADER_BYTES + footerBytes) {
        throw damaged(path);
      }
      ByteBuffer header = map(file, 0, Section.HEADER_BYTES);
      if (header.getInt() != Section.MAGIC || header.getInt() != Section.VERSION) {
        throw new IOException(path + " is not an index of version " + Section.VERSION);
      }
      ByteBuffer footer = map(file, file.size() - footerBytes, file.size());
      if (footer.getInt(footerBytes - Integer.BYTES)
          != checksum(file, file.size() - Integer.BYTES)) {
        throw damaged(path);
      }
      long start = Section.HEADER_BYTES;
      for (Section section : Section.values()) {
        long end = footer.getLong();
        sections.put(section, map(file, start, end));
        start = Section.aligned(end);
      }
    }
  }

  static IOException damaged(Path path) {
    return new IOException(path + " is damaged: its checksum is wrong");
  }

  /** Reads through the channel, where a bad disk is an exception and not a crash. */
  static int checksum(FileChannel file, long length) throws IOException {
    var checksum = new CRC32C();
    ByteBuffer buffer = ByteBuffer.allocateDirect((int) Math.min(length, 1 << 18));
    for (long at = 0; at < length; at += buffer.limit()) {
      buffer.clear().limit((int) Math.min(buffer.capacity(), length - at));
      if (file.read(buffer, at) < 0) {
        throw new IOException("a file of the index shrank while it was read");
      }
      checksum.update(buffer.flip());
    }
    return (int) checksum.getValue();
  }

  private static ByteBuffer map(FileChannel file, long start, long end) throws IOException {
    return file.map(READ_ONLY, start, end - start).order(ByteOrder.nativeOrder());
  }

  ByteBuffer bytes(Section section) {
    return Objects.requireNonNull(sections.get(section));
  }

  IntBuffer ints(Section section) {
    return bytes(section).asIntBuffer();
  }

  /** Reads on from the buffer's position. */
  static String text(ByteBuffer section) {
    var bytes = new byte[section.getInt()];
    section.get(bytes);
    return TermText.decode(bytes);
  }
}
