package dev.podwalk.internal.web.http2;

import dev.podwalk.internal.web.http2.Http2Exception.Kind;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One connection, which all requests to an origin share. A caller writes its own request and waits
 * on its stream, and a {@link Receiver} reads for them all. Thread-safe.
 */
public final class Http2Connection {
  /** Routers forget a connection that is idle for a few minutes, and tell neither end. */
  private static final Duration LONGEST_IDLE = Duration.ofSeconds(60);

  /** So many requests go without waiting a round trip for the server's limit. */
  private static final int STREAMS_BEFORE_SETTINGS = 16;

  private final FrameWriter writer;
  private final Runnable hangUp;
  private final Map<Integer, Http2Stream> streams = new HashMap<>();
  private int nextId = 1;
  private long maxStreams = Long.MAX_VALUE;
  private boolean hasSettings;
  private boolean takesRequests = true;

  private Http2Connection(FrameWriter writer, Runnable hangUp) {
    this.writer = writer;
    this.hangUp = hangUp;
  }

  /**
   * Takes over a socket whose ends have agreed on HTTP/2.
   *
   * @param hangUp closes the socket without blocking. It may be run more than once
   */
  public static Http2Connection over(Socket socket, Runnable hangUp) throws IOException {
    socket.setSoTimeout((int) LONGEST_IDLE.toMillis());
    var writer = new FrameWriter(socket.getOutputStream());
    ByteBuffer settings =
        ByteBuffer.allocate(12)
            .putShort((short) Frame.ENABLE_PUSH)
            .putInt(0)
            .putShort((short) Frame.INITIAL_WINDOW_SIZE)
            .putInt(Http2Stream.FIRST_WINDOW);
    writer.queue(Frame.SETTINGS, 0, 0, settings.array());
    writer.queue(Frame.WINDOW_UPDATE, 0, Receiver.CONNECTION_WINDOW);
    var connection = new Http2Connection(writer, hangUp);
    var receiver = new Receiver(connection, new FrameReader(socket.getInputStream()), writer);
    var thread = new Thread(receiver, "podwalk-http2");
    thread.setDaemon(true);
    thread.start();
    return connection;
  }

  /** Sends a request. The names of its headers are in lower case, with {@code :method} first. */
  public Http2Stream request(Map<String, String> headers) throws IOException, InterruptedException {
    headers.forEach(Http2Connection::checkValue);
    Http2Stream stream = open(headers);
    flush();
    return stream;
  }

  private static void checkValue(String name, String value) {
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c > 0xFF || (c < ' ' && c != '\t')) {
        throw new IllegalArgumentException(
            "the header " + name + " has a character that HTTP forbids");
      }
    }
  }

  /** The lock keeps the requests in the order of their numbers, as the protocol demands. */
  private synchronized Http2Stream open(Map<String, String> headers)
      throws IOException, InterruptedException {
    while (takesRequests && !hasSettings && streams.size() >= STREAMS_BEFORE_SETTINGS) {
      wait();
    }
    if (!takesRequests) {
      throw new Http2Exception(Kind.UNPROCESSED, "the connection is closing");
    } else if (streams.size() >= maxStreams) {
      throw new Http2Exception(Kind.NO_FREE_STREAM, "the server allows " + maxStreams + " streams");
    }
    var stream = new Http2Stream(this, nextId, !"HEAD".equals(headers.get(":method")));
    writer.queueRequest(stream.id, headers);
    streams.put(stream.id, stream);
    nextId += 2;
    takesRequests = nextId > 0;
    return stream;
  }

  public synchronized boolean takesRequests() {
    return takesRequests;
  }

  /** Returns whether the connection had no request under way, and so is closed now. */
  public boolean closeIfIdle() {
    synchronized (this) {
      if (!streams.isEmpty()) {
        return false;
      }
      takesRequests = false;
    }
    hangUp.run();
    return true;
  }

  /** Frees a caller that is blocked in writing to a server which has stopped reading. */
  public void closeIfStuck() {
    if (writer.isStuck()) {
      hangUp.run();
    }
  }

  synchronized @Nullable Http2Stream stream(int id) {
    return streams.get(id);
  }

  /** {@code limit} is the most streams that the server allows, or -1 if it did not say. */
  synchronized void settingsCame(long limit) {
    maxStreams = limit < 0 ? maxStreams : limit;
    hasSettings = true;
    notifyAll();
  }

  void send(int type, int stream, int number) {
    writer.queue(type, stream, number);
    flush();
  }

  private void flush() {
    try {
      writer.flush();
    } catch (IOException e) {
      fail(e);
    }
  }

  void cancel(Http2Stream stream) {
    if (stream(stream.id) != null) {
      // The server must hear of this before a request that takes the stream's place.
      writer.queue(Frame.RST_STREAM, stream.id, Frame.CANCEL);
      remove(stream);
      flush();
    }
  }

  void remove(Http2Stream stream) {
    synchronized (this) {
      streams.remove(stream.id);
      notifyAll();
      if (takesRequests) {
        return;
      }
    }
    closeIfIdle();
  }

  /** The server will still answer the streams up to {@code lastId}. */
  void goAway(int lastId) {
    endStreamsAfter(lastId, new Http2Exception(Kind.UNPROCESSED, "the server said GOAWAY"));
  }

  void fail(IOException cause) {
    endStreamsAfter(0, cause);
  }

  private void endStreamsAfter(int lastId, IOException cause) {
    List<Http2Stream> ended;
    synchronized (this) {
      takesRequests = false;
      ended = new ArrayList<>(streams.values());
      ended.removeIf(stream -> stream.id <= lastId);
      streams.keySet().removeIf(id -> id > lastId);
      notifyAll();
    }
    ended.forEach(stream -> stream.fail(cause));
    closeIfIdle();
  }
}
