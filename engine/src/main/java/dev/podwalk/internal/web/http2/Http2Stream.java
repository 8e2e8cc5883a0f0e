package dev.podwalk.internal.web.http2;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.hc.core5.http.Header;
import org.jspecify.annotations.Nullable;

/**
 * One response, as it comes. The connection's thread fills it, and the caller's reads it. The
 * server may send only a window ahead of the caller, which bounds the memory of a body that is not
 * read.
 */
public final class Http2Stream {
  /** The status, and the headers without it. */
  public record Head(int status, List<Header> headers) {}

  static final int FIRST_WINDOW = 1 << 18;

  /** The window doubles up to this while a body is read, or a distant download would be slow. */
  private static final int LARGEST_WINDOW = 1 << 23;

  final int id;
  private final Http2Connection connection;
  private final boolean mayHaveBody;
  private @Nullable Head head;
  private @Nullable IOException failure;
  private boolean hasEnded;
  private long announcedBytes = -1;
  private long receivedBytes;
  private byte[] buffer = new byte[0];
  private int start;
  private int end;
  private int window = FIRST_WINDOW;

  /** What the server may still send. */
  private int credit = FIRST_WINDOW;

  Http2Stream(Http2Connection connection, int id, boolean mayHaveBody) {
    this.connection = connection;
    this.id = id;
    this.mayHaveBody = mayHaveBody;
  }

  public synchronized Head awaitHead() throws IOException, InterruptedException {
    while (head == null) {
      if (failure != null) {
        throw failure;
      }
      wait();
    }
    return head;
  }

  /** Reads as an {@code InputStream} does, but gives up after a silence of {@code stallNanos}. */
  public int read(byte[] target, int offset, int length, long stallNanos)
      throws IOException, InterruptedException {
    long since = System.nanoTime();
    while (true) {
      grantCredit();
      synchronized (this) {
        long left = stallNanos - (System.nanoTime() - since);
        if (start < end) {
          int count = Math.min(length, end - start);
          System.arraycopy(buffer, start, target, offset, count);
          start += count;
          return count;
        } else if (failure != null) {
          throw failure;
        } else if (hasEnded) {
          return -1;
        } else if (left <= 0) {
          throw new SocketTimeoutException();
        } else if (!needsCredit()) {
          TimeUnit.NANOSECONDS.timedWait(this, left);
        }
      }
    }
  }

  private boolean needsCredit() {
    return !hasEnded && failure == null && credit + (end - start) < window / 2;
  }

  private void grantCredit() {
    int granted;
    synchronized (this) {
      if (!needsCredit()) {
        return;
      }
      window = Math.min(LARGEST_WINDOW, 2 * window);
      granted = window - credit - (end - start);
      credit += granted;
    }
    connection.send(Frame.WINDOW_UPDATE, id, granted);
  }

  /** Tells the server to stop, unless the response has ended. */
  public void close() {
    connection.cancel(this);
  }

  /** Skips an interim response, and trailers. */
  synchronized void receiveHeaders(List<Header> headers) throws Http2Exception {
    if (head != null) {
      return;
    }
    boolean hasStatus = !headers.isEmpty() && headers.get(0).getName().equals(":status");
    long status = hasStatus ? number(headers.get(0)) : -1;
    if (status < 100 || status > 999) {
      throw malformed("has no status");
    } else if (status >= 200) {
      head = new Head((int) status, headers.subList(1, headers.size()));
      for (Header header : headers) {
        if (mayHaveBody
            && status != 204
            && status != 304
            && header.getName().equals("content-length")) {
          announcedBytes = number(header);
        }
      }
    }
  }

  private static long number(Header header) {
    try {
      return Long.parseLong(header.getValue());
    } catch (NumberFormatException e) {
      return -1;
    }
  }

  /** {@code frameBytes} includes the padding, which takes credit too. */
  synchronized void receiveData(ByteBuffer data, int frameBytes) throws Http2Exception {
    credit -= frameBytes;
    if (head == null || credit < 0) {
      throw malformed(head == null ? "has a body before its head" : "overran its window");
    }
    int length = data.remaining();
    if (end + length > buffer.length) {
      int held = end - start;
      buffer = Arrays.copyOfRange(buffer, start, start + 2 * held + length);
      start = 0;
      end = held;
    }
    data.get(buffer, end, length);
    end += length;
    receivedBytes += length;
  }

  synchronized void receiveEnd() throws Http2Exception {
    if (head == null) {
      throw malformed("has no status");
    } else if (announcedBytes >= 0 && announcedBytes != receivedBytes) {
      throw malformed("has " + receivedBytes + " bytes, but announced " + announcedBytes);
    }
    hasEnded = true;
  }

  synchronized void fail(IOException cause) {
    if (!hasEnded && failure == null) {
      failure = cause;
    }
    notifyAll();
  }

  /** Is apart from receiving, so that the frames of one packet wake the caller once. */
  synchronized void wake() {
    notifyAll();
  }

  private static Http2Exception malformed(String problem) {
    return new Http2Exception(Http2Exception.Kind.STREAM_RESET, "the response " + problem);
  }
}
