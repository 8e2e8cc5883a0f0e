package dev.podwalk.internal.web.http2;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.apache.hc.core5.http2.hpack.HPackEncoder;
import org.apache.hc.core5.util.ByteArrayBuffer;

/**
 * Queues frames, and sends them. Whichever thread finds the socket free writes all that is queued,
 * so a burst of requests shares packets, and at most one thread is ever blocked. Thread-safe.
 */
final class FrameWriter {
  private static final String PREFACE = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";
  private static final int HEADER_TABLE_BYTES = 4096;
  private static final int EMPTY_HEADER_TABLE = 0x20;
  private static final int MOST_QUEUED_BYTES = 1 << 22;
  private static final Duration STUCK = Duration.ofSeconds(1);

  /** A secret's compressed size could betray it, and a path would only push out useful entries. */
  private static final Set<String> NEVER_INDEXED =
      Set.of(":path", "authorization", "cookie", "dpop");

  private final OutputStream out;

  /** Without a charset it writes Latin-1. With one, its buffer would grow at every header. */
  private final HPackEncoder encoder = new HPackEncoder(HEADER_TABLE_BYTES, (Charset) null);

  private final ByteArrayOutputStream queued = new ByteArrayOutputStream();
  private boolean mustEmptyHeaderTable;
  private boolean isWriting;
  private long writingSince;

  FrameWriter(OutputStream out) {
    this.out = out;
    queued.writeBytes(PREFACE.getBytes(StandardCharsets.US_ASCII));
  }

  synchronized void queue(int type, int flags, int stream, byte[] payload) {
    queue(type, flags, stream, payload, 0, payload.length);
  }

  /** For the frames whose payload is one number. */
  void queue(int type, int stream, int number) {
    queue(type, 0, stream, ByteBuffer.allocate(4).putInt(number).array());
  }

  private void queue(int type, int flags, int stream, byte[] payload, int start, int length) {
    ByteBuffer header = ByteBuffer.allocate(Frame.HEADER_BYTES);
    queued.writeBytes(header.putInt(length << 8 | type).put((byte) flags).putInt(stream).array());
    queued.write(payload, start, length);
  }

  synchronized void queueRequest(int stream, Map<String, String> headers)
      throws CharacterCodingException {
    var block = new ByteArrayBuffer(256);
    if (mustEmptyHeaderTable) {
      block.append(EMPTY_HEADER_TABLE);
      mustEmptyHeaderTable = false;
    }
    for (Map.Entry<String, String> header : headers.entrySet()) {
      String name = header.getKey();
      boolean isLiteral = encoder.getMaxTableSize() == 0 || NEVER_INDEXED.contains(name);
      encoder.encodeHeader(block, name, header.getValue(), isLiteral);
    }
    for (int start = 0; start < block.length(); start += Frame.LONGEST_PAYLOAD) {
      int length = Math.min(Frame.LONGEST_PAYLOAD, block.length() - start);
      int flags =
          (start == 0 ? Frame.END_STREAM : 0)
              | (start + length == block.length() ? Frame.END_HEADERS : 0);
      queue(
          start == 0 ? Frame.HEADERS : Frame.CONTINUATION,
          flags,
          stream,
          block.array(),
          start,
          length);
    }
  }

  /** If the server keeps a smaller table of headers than the usual one, we do without. */
  synchronized void limitHeaderTable(long bytes) {
    if (bytes < encoder.getMaxTableSize()) {
      encoder.setMaxTableSize(0);
      mustEmptyHeaderTable = true;
    }
  }

  void flush() throws IOException {
    synchronized (this) {
      if (queued.size() > MOST_QUEUED_BYTES) {
        throw new ProtocolException("the server does not read what is sent to it");
      } else if (isWriting) {
        return;
      }
      isWriting = true;
      writingSince = System.nanoTime();
    }
    for (byte[] bytes = takeQueued(); bytes.length > 0; bytes = takeQueued()) {
      out.write(bytes);
    }
  }

  private synchronized byte[] takeQueued() {
    byte[] bytes = queued.toByteArray();
    queued.reset();
    isWriting = bytes.length > 0;
    writingSince = System.nanoTime();
    return bytes;
  }

  /** Whether a thread is blocked in a write, from which only closing the socket frees it. */
  synchronized boolean isStuck() {
    return isWriting && System.nanoTime() - writingSince > STUCK.toNanos();
  }
}
