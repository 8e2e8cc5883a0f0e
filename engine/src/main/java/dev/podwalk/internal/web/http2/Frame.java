package dev.podwalk.internal.web.http2;

import java.net.ProtocolException;
import java.nio.ByteBuffer;

/** A frame that has come. Its payload is valid only until the next one is read. */
record Frame(int type, int flags, int stream, ByteBuffer payload) {
  static final int HEADER_BYTES = 9;

  /** The size that both ends must accept. We never allow more. */
  static final int LONGEST_PAYLOAD = 1 << 14;

  static final int DATA = 0;
  static final int HEADERS = 1;
  static final int RST_STREAM = 3;
  static final int SETTINGS = 4;
  static final int PUSH_PROMISE = 5;
  static final int PING = 6;
  static final int GOAWAY = 7;
  static final int WINDOW_UPDATE = 8;
  static final int CONTINUATION = 9;

  // Flags. The first bit means one thing on a stream, and another on the connection.
  static final int END_STREAM = 1;
  static final int ACK = 1;
  static final int END_HEADERS = 4;
  static final int PADDED = 8;
  static final int PRIORITY = 32;

  // Settings.
  static final int HEADER_TABLE_SIZE = 1;
  static final int ENABLE_PUSH = 2;
  static final int MAX_CONCURRENT_STREAMS = 3;
  static final int INITIAL_WINDOW_SIZE = 4;

  // Error codes.
  static final int REFUSED_STREAM = 7;
  static final int CANCEL = 8;

  private static final int PRIORITY_BYTES = 5;

  boolean has(int flag) {
    return (flags & flag) != 0;
  }

  /** The payload of DATA or HEADERS, without padding and priority. */
  ByteBuffer content() throws ProtocolException {
    int start = (has(PADDED) ? 1 : 0) + (type == HEADERS && has(PRIORITY) ? PRIORITY_BYTES : 0);
    int padding = has(PADDED) && payload.hasRemaining() ? payload.get(0) & 0xFF : 0;
    if (start + padding > payload.limit()) {
      throw new ProtocolException("a frame is shorter than its padding");
    }
    return payload.slice(start, payload.limit() - start - padding);
  }
}
