package dev.podwalk.internal.web.http2;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts what a server sends into frames. */
final class FrameReader {
  private final InputStream in;

  /** Has room for a whole record of TLS behind the start of a frame. */
  private final ByteBuffer buffer = ByteBuffer.allocate(3 * Frame.LONGEST_PAYLOAD).limit(0);

  FrameReader(InputStream in) {
    this.in = in;
  }

  /** The next frame, or null if {@link #fill} must read more for it. */
  @Nullable Frame next() throws ProtocolException {
    if (buffer.remaining() < Frame.HEADER_BYTES) {
      return null;
    }
    int start = buffer.position();
    int length = buffer.getInt(start) >>> 8;
    if (length > Frame.LONGEST_PAYLOAD) {
      throw new ProtocolException("a frame has " + length + " bytes");
    } else if (buffer.remaining() < Frame.HEADER_BYTES + length) {
      return null;
    }
    buffer.position(start + Frame.HEADER_BYTES + length);
    return new Frame(
        buffer.get(start + 3) & 0xFF,
        buffer.get(start + 4) & 0xFF,
        buffer.getInt(start + 5) & Integer.MAX_VALUE,
        buffer.slice(start + Frame.HEADER_BYTES, length));
  }

  /** Blocks until more has come. It may be called again after a timeout. */
  void fill() throws IOException {
    buffer.compact();
    try {
      int count = in.read(buffer.array(), buffer.position(), buffer.remaining());
      if (count < 0) {
        throw new EOFException("the server closed the connection");
      }
      buffer.position(buffer.position() + count);
    } finally {
      buffer.flip();
    }
  }
}
