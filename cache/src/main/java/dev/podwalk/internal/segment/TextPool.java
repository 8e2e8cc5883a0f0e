package dev.podwalk.internal.segment;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.podwalk.internal.base.file.OwnerOnly;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Byte strings, numbered from 0. Only the newest chunk of them is on the heap, and the others are
 * mapped from a scratch file. Several threads may read once nothing more is added.
 */
final class TextPool implements AutoCloseable {
  private static final int CHUNK_BYTES = 4 << 20;

  private final Path scratchFolder;
  private final List<ByteBuffer> chunks = new ArrayList<>(List.of(ByteBuffer.allocate(1 << 14)));

  /** The chunk in the upper half, and the position in it in the lower. */
  private final LongArrayList addresses = new LongArrayList();

  private final IntArrayList lengths = new IntArrayList();
  private @Nullable FileChannel scratch;

  TextPool(Path scratchFolder) {
    this.scratchFolder = scratchFolder;
  }

  void add(byte[] text) throws IOException {
    ByteBuffer chunk = chunks.get(chunks.size() - 1);
    if (chunk.remaining() < text.length) {
      if (chunk.capacity() >= CHUNK_BYTES) {
        chunks.set(chunks.size() - 1, spill(chunk.flip()));
        chunks.add(chunk.clear());
      }
      if (chunk.remaining() < text.length) {
        chunk = ByteBuffer.allocate(2 * chunk.position() + text.length).put(chunk.flip());
        chunks.set(chunks.size() - 1, chunk);
      }
    }
    addresses.add(((long) (chunks.size() - 1) << 32) | chunk.position());
    lengths.add(text.length);
    chunk.put(text);
  }

  /** Writes through the channel, since a full disk would crash a write to mapped memory. */
  private ByteBuffer spill(ByteBuffer chunk) throws IOException {
    if (scratch == null) {
      scratch =
          FileChannel.open(
              scratchFolder.resolve("terms-" + UUID.randomUUID() + ".tmp"),
              Set.of(CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE),
              OwnerOnly.file(scratchFolder));
    }
    long start = scratch.position();
    while (chunk.hasRemaining()) {
      scratch.write(chunk);
    }
    return scratch.map(FileChannel.MapMode.READ_ONLY, start, chunk.limit());
  }

  byte[] get(int index) {
    long address = addresses.getLong(index);
    var text = new byte[lengths.getInt(index)];
    chunks.get((int) (address >>> 32)).get((int) address, text);
    return text;
  }

  /** By unsigned bytes. */
  int compare(int first, int second) {
    long firstAddress = addresses.getLong(first);
    long secondAddress = addresses.getLong(second);
    ByteBuffer one = chunks.get((int) (firstAddress >>> 32));
    ByteBuffer other = chunks.get((int) (secondAddress >>> 32));
    int common = Math.min(lengths.getInt(first), lengths.getInt(second));
    int at = 0;
    for (; at + Long.BYTES <= common; at += Long.BYTES) {
      long left = one.getLong((int) firstAddress + at);
      long right = other.getLong((int) secondAddress + at);
      if (left != right) {
        return Long.compareUnsigned(left, right);
      }
    }
    for (; at < common; at++) {
      int order =
          Byte.compareUnsigned(
              one.get((int) firstAddress + at), other.get((int) secondAddress + at));
      if (order != 0) {
        return order;
      }
    }
    return lengths.getInt(first) - lengths.getInt(second);
  }

  @Override
  public void close() {
    chunks.clear();
    try (FileChannel file = scratch) {
      if (file != null && file.isOpen()) {
        // A mapped file would keep its space until the garbage collector unmaps it.
        file.truncate(0);
      }
    } catch (IOException e) {
      // Windows does not truncate a mapped file, and deletes it once it is unmapped.
    }
  }
}
