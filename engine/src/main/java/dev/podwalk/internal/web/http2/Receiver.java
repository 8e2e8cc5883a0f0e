package dev.podwalk.internal.web.http2;

import dev.podwalk.internal.web.http2.Http2Exception.Kind;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http2.hpack.HPackDecoder;
import org.apache.hc.core5.http2.hpack.HPackException;
import org.apache.hc.core5.util.ByteArrayBuffer;
import org.jspecify.annotations.Nullable;

/** A connection's own thread, which reads each frame and hands it to its stream. */
final class Receiver implements Runnable {
  /** The streams' windows bound the memory, so the connection's is given back as data comes. */
  static final int CONNECTION_WINDOW = 1 << 26;

  private static final int LONGEST_HEAD = 1 << 19;

  private final Http2Connection connection;
  private final FrameReader frames;
  private final FrameWriter writer;
  private final HPackDecoder decoder = new HPackDecoder(4096, (Charset) null);
  private final ByteArrayBuffer headerBlock = new ByteArrayBuffer(1024);
  private final Set<Http2Stream> changed = new LinkedHashSet<>();

  /** The HEADERS whose CONTINUATION is awaited. */
  private @Nullable Frame unfinished;

  private int usedWindow;

  Receiver(Http2Connection connection, FrameReader frames, FrameWriter writer) {
    this.connection = connection;
    this.frames = frames;
    this.writer = writer;
    decoder.setMaxListSize(LONGEST_HEAD);
  }

  @Override
  public void run() {
    IOException cause = new IOException("the connection broke");
    try {
      while (true) {
        awaitBytes();
        for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
          receive(frame);
        }
        wakeCallers();
        writer.flush();
      }
    } catch (IOException e) {
      cause = e;
    } catch (HPackException
        | BufferUnderflowException
        | IllegalStateException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      cause = new ProtocolException("the server sent a malformed frame");
    } finally {
      wakeCallers();
      connection.fail(cause);
    }
  }

  private void awaitBytes() throws IOException {
    try {
      frames.fill();
    } catch (SocketTimeoutException quiet) {
      connection.closeIfIdle();
    }
  }

  private void wakeCallers() {
    changed.forEach(Http2Stream::wake);
    changed.clear();
  }

  private void receive(Frame frame) throws IOException, HPackException {
    boolean continues = frame.type() == Frame.CONTINUATION;
    if (unfinished == null ? continues : !continues || frame.stream() != unfinished.stream()) {
      throw new ProtocolException("the frames of a head are out of order");
    }
    ByteBuffer payload = frame.payload();
    switch (frame.type()) {
      case Frame.DATA -> data(frame);
      case Frame.HEADERS, Frame.CONTINUATION -> headers(frame);
      case Frame.RST_STREAM -> reset(frame.stream(), payload.getInt());
      case Frame.SETTINGS -> settings(frame);
      case Frame.GOAWAY -> connection.goAway(payload.getInt() & Integer.MAX_VALUE);
      case Frame.PUSH_PROMISE ->
          throw new ProtocolException("the server pushed, though asked not to");
      case Frame.PING -> {
        if (!frame.has(Frame.ACK)) {
          writer.queue(
              Frame.PING, Frame.ACK, 0, ByteBuffer.allocate(8).putLong(payload.getLong()).array());
        }
      }
      default -> {
        // Priorities and the server's windows do not matter to requests without a body.
      }
    }
  }

  private void data(Frame frame) throws ProtocolException {
    int frameBytes = frame.payload().limit();
    usedWindow += frameBytes;
    if (usedWindow > CONNECTION_WINDOW / 4) {
      writer.queue(Frame.WINDOW_UPDATE, 0, usedWindow);
      usedWindow = 0;
    }
    ByteBuffer content = frame.content();
    deliver(frame, stream -> stream.receiveData(content, frameBytes));
  }

  /** Even the head of a cancelled stream is decoded, since later heads refer to it. */
  private void headers(Frame frame) throws ProtocolException, HPackException {
    Frame first = unfinished == null ? frame : unfinished;
    ByteBuffer part = frame.type() == Frame.HEADERS ? frame.content() : frame.payload();
    headerBlock.append(part.array(), part.arrayOffset(), part.remaining());
    if (headerBlock.length() > LONGEST_HEAD) {
      throw new ProtocolException("a head has over " + LONGEST_HEAD + " bytes");
    }
    unfinished = frame.has(Frame.END_HEADERS) ? null : first;
    if (unfinished == null) {
      List<Header> headers =
          decoder.decodeHeaders(ByteBuffer.wrap(headerBlock.array(), 0, headerBlock.length()));
      headerBlock.clear();
      deliver(first, stream -> stream.receiveHeaders(headers));
    }
  }

  private interface Delivery {
    void to(Http2Stream stream) throws Http2Exception;
  }

  private void deliver(Frame frame, Delivery delivery) {
    Http2Stream stream = connection.stream(frame.stream());
    if (stream == null) {
      return;
    }
    try {
      delivery.to(stream);
      changed.add(stream);
      if (frame.has(Frame.END_STREAM)) {
        // Remove the stream first, so that it no longer counts when the caller sees the end and
        // sends its next request.
        connection.remove(stream);
        stream.receiveEnd();
      }
    } catch (Http2Exception malformed) {
      connection.cancel(stream);
      stream.fail(malformed);
    }
  }

  private void reset(int id, int code) {
    Http2Stream stream = connection.stream(id);
    if (stream != null) {
      connection.remove(stream);
      stream.fail(
          code == Frame.REFUSED_STREAM
              ? new Http2Exception(Kind.UNPROCESSED, "the server refused the stream")
              : new Http2Exception(
                  Kind.STREAM_RESET, "the server reset the stream, with code " + code));
    }
  }

  private void settings(Frame frame) {
    if (frame.has(Frame.ACK)) {
      return;
    }
    long streams = -1;
    while (frame.payload().hasRemaining()) {
      int setting = frame.payload().getShort();
      long value = Integer.toUnsignedLong(frame.payload().getInt());
      if (setting == Frame.MAX_CONCURRENT_STREAMS) {
        streams = value;
      } else if (setting == Frame.HEADER_TABLE_SIZE) {
        writer.limitHeaderTable(value);
      }
    }
    writer.queue(Frame.SETTINGS, Frame.ACK, 0, new byte[0]);
    connection.settingsCame(streams);
  }
}
