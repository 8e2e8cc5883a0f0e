package dev.podwalk.internal.web.http;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A request body that is read while it is sent. A source that fails, or that has not its announced
 * length, breaks the request off, so that no server takes a part for the whole.
 */
public final class Upload {
  /** Opens the bytes from their start. */
  public interface Source {
    InputStream open() throws IOException;
  }

  private static final int REMEMBERED_BYTES = 4096;

  private final Source source;
  private final long length;
  private final boolean canReopen;
  private final ByteArrayOutputStream start = new ByteArrayOutputStream();
  private volatile LongConsumer listener = bytes -> {};
  private volatile long sent;
  private volatile boolean isSentWhole;
  private volatile @Nullable IOException sourceFailure;

  /** {@code length} is -1 if it is not known. */
  public Upload(Source source, long length, boolean canReopen) {
    this.source = source;
    this.length = length;
    this.canReopen = canReopen;
  }

  /** Has a listener told of {@link #sent} after each block. */
  public Upload reportingTo(LongConsumer bytesSent) {
    listener = bytesSent;
    return this;
  }

  long length() {
    return length;
  }

  boolean canBeSentAgain() {
    return sourceFailure == null && (canReopen || sent == 0);
  }

  /** The bytes that the last try has taken from the source. */
  public long sent() {
    return sent;
  }

  public boolean isSentWhole() {
    return isSentWhole;
  }

  /** The first bytes that were sent, by which the remains of a broken upload can be recognised. */
  public byte[] start() {
    return start.toByteArray();
  }

  /** Null unless it was the source that broke the request off. */
  public @Nullable IOException sourceFailure() {
    return sourceFailure;
  }

  /** The body for one try. {@code progress} is told of each block. */
  InputStream open(Runnable progress) {
    return new BlockStream() {
      private @Nullable InputStream bytes;

      @Override
      public int read(byte[] target, int offset, int most) throws IOException {
        try {
          if (bytes == null) {
            sent = 0;
            isSentWhole = false;
            start.reset();
            bytes = source.open();
          }
          int count = isSentWhole ? -1 : readChecked(bytes, target, offset, most);
          progress.run();
          listener.accept(sent);
          return count;
        } catch (IOException | RuntimeException e) {
          IOException failure = e instanceof IOException known ? known : new IOException(e);
          // An interrupt is the request's own timeout or cancellation.
          sourceFailure = Thread.currentThread().isInterrupted() ? null : failure;
          throw failure;
        }
      }

      @Override
      public void close() throws IOException {
        if (bytes != null) {
          bytes.close();
        }
      }
    };
  }

  private int readChecked(InputStream bytes, byte[] target, int offset, int most)
      throws IOException {
    int count = bytes.read(target, offset, most);
    long total = sent + Math.max(0, count);
    // The last block is held back until the source is known to end with it.
    if (length >= 0
        && (count < 0
            ? total < length
            : total > length || (total == length && bytes.read() >= 0))) {
      throw new IOException("its size changed while it was read");
    }
    start.write(target, offset, Math.max(0, Math.min(count, REMEMBERED_BYTES - start.size())));
    sent = total;
    isSentWhole = count < 0 || total == length;
    return count;
  }
}
