package dev.podwalk.internal.web.http2;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.internal.web.http2.Http2Exception.Kind;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.hc.core5.http2.hpack.HPackDecoder;
import org.apache.hc.core5.http2.hpack.HPackEncoder;
import org.apache.hc.core5.util.ByteArrayBuffer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The test plays the server, frame by frame. */
@Timeout(60)
class Http2ConnectionTest {
  private static final long PATIENCE_NANOS = 30_000_000_000L;
  private static final int WHOLE = Frame.END_HEADERS | Frame.END_STREAM;

  private final HPackEncoder encoder = new HPackEncoder(4096, (Charset) null);
  @AutoClose private Socket server;
  private Http2Connection connection;

  @BeforeEach
  void connect() throws IOException {
    try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var client = new Socket(listener.getInetAddress(), listener.getLocalPort());
      server = listener.accept();
      connection = Http2Connection.over(client, () -> close(client));
    }
    send(Frame.SETTINGS, 0, 0, new byte[0]);
    server.getInputStream().readNBytes(24);
    awaitAcknowledgement();
  }

  private static void close(Socket socket) {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void hintsPaddingContinuationsAndTrailersAreRead() throws Exception {
    Http2Stream stream = get();
    send(Frame.HEADERS, Frame.END_HEADERS, 1, head(":status", "103"));
    byte[] head = head(":status", "200", "content-type", "text/turtle");
    send(Frame.HEADERS, 0, 1, Arrays.copyOf(head, 3));
    send(Frame.CONTINUATION, Frame.END_HEADERS, 1, Arrays.copyOfRange(head, 3, head.length));
    send(Frame.DATA, Frame.PADDED, 1, new byte[] {2, 'h', 'i', 0, 0});
    send(Frame.HEADERS, WHOLE, 1, head("checksum", "1"));

    assertThat(stream.awaitHead().status()).isEqualTo(200);
    assertThat(stream.awaitHead().headers()).hasToString("[content-type: text/turtle]");
    assertThat(body(stream)).isEqualTo("hi");
  }

  @Test
  void aGoAwayEndsOnlyTheStreamsThatTheServerWillNotAnswer() throws Exception {
    Http2Stream taken = get();
    Http2Stream left = get();
    send(Frame.GOAWAY, 0, 0, ByteBuffer.allocate(8).putInt(1).array());
    assertFails(left, Kind.UNPROCESSED);
    assertThat(connection.takesRequests()).isFalse();

    send(Frame.HEADERS, Frame.END_HEADERS, 1, head(":status", "200"));
    send(Frame.DATA, Frame.END_STREAM, 1, "whole".getBytes(UTF_8));
    assertThat(body(taken)).isEqualTo("whole");
  }

  @Test
  void aBodyThatIsShorterThanAnnouncedOrResetOrCutOffNeverEndsWell() throws Exception {
    List<Http2Stream> streams = List.of(get(), get(), get());
    send(Frame.HEADERS, Frame.END_HEADERS, 1, head(":status", "200", "content-length", "9"));
    send(Frame.DATA, Frame.END_STREAM, 1, "short".getBytes(UTF_8));
    send(Frame.HEADERS, Frame.END_HEADERS, 3, head(":status", "200"));
    send(Frame.RST_STREAM, 0, 3, new byte[4]);
    send(Frame.HEADERS, Frame.END_HEADERS, 5, head(":status", "200"));
    server.shutdownOutput();

    assertFails(streams.get(0), Kind.STREAM_RESET);
    assertFails(streams.get(1), Kind.STREAM_RESET);
    assertThatThrownBy(() -> body(streams.get(2))).hasMessageContaining("closed");
  }

  @Test
  void aCancelledStreamFreesItsPlaceAndItsHeadStillCounts() throws Exception {
    set(Frame.MAX_CONCURRENT_STREAMS, 1);
    Http2Stream cancelled = get();
    assertThatThrownBy(this::get).hasFieldOrPropertyWithValue("kind", Kind.NO_FREE_STREAM);
    cancelled.close();
    Http2Stream next = get();

    assertThat(await(Frame.RST_STREAM).stream()).isEqualTo(1);
    send(Frame.HEADERS, WHOLE, 1, head(":status", "200", "etag", "same"));
    send(Frame.HEADERS, WHOLE, 3, head(":status", "200", "etag", "same"));
    assertThat(next.awaitHead().headers()).hasToString("[etag: same]");
  }

  @Test
  void aServerThatOverrunsItsWindowLosesOnlyThatStream() throws Exception {
    Http2Stream flooded = get();
    Http2Stream other = get();
    send(Frame.HEADERS, Frame.END_HEADERS, 1, head(":status", "200"));
    for (int sent = 0; sent <= Http2Stream.FIRST_WINDOW; sent += Frame.LONGEST_PAYLOAD) {
      send(Frame.DATA, 0, 1, new byte[Frame.LONGEST_PAYLOAD]);
    }
    send(Frame.HEADERS, WHOLE, 3, head(":status", "204"));

    assertThat(other.awaitHead().status()).isEqualTo(204);
    assertFails(flooded, Kind.STREAM_RESET);
  }

  @Test
  void aServerWithoutATableOfHeadersGetsEachInFull() throws Exception {
    set(Frame.HEADER_TABLE_SIZE, 0);
    for (int request = 0; request < 2; request++) {
      get();
      ByteBuffer block = await(Frame.HEADERS).payload();
      assertThat(block.get(0) == 0x20).as("empties the table").isEqualTo(request == 0);
      assertThat(new HPackDecoder(4096, (Charset) null).decodeHeaders(block).toString())
          .contains("accept: text/turtle");
    }
  }

  @Test
  void aPingIsAnsweredAndALineBreakInAHeaderIsRefused() throws Exception {
    send(Frame.PING, 0, 0, ByteBuffer.allocate(8).putLong(42).array());
    assertThat(await(Frame.PING).payload().getLong()).isEqualTo(42);
    assertThatThrownBy(() -> connection.request(Map.of("accept", "a\r\nb: c")))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void randomFramesNeverLeaveACallerWaiting() throws Exception {
    var random = new Random(1);
    for (int round = 0; round < 300; round++) {
      Http2Stream stream = get();
      var payload = new byte[random.nextInt(12)];
      random.nextBytes(payload);
      send(random.nextInt(11), random.nextInt(64) & ~Frame.END_STREAM, random.nextInt(2), payload);
      server.shutdownOutput();
      assertThatThrownBy(() -> body(stream))
          .isInstanceOf(IOException.class)
          .isNotInstanceOf(SocketTimeoutException.class);
      server.close();
      connect();
    }
  }

  private Http2Stream get() throws IOException, InterruptedException {
    return connection.request(new TreeMap<>(Map.of(":method", "GET", "accept", "text/turtle")));
  }

  private static String body(Http2Stream stream) throws IOException, InterruptedException {
    var text = new StringBuilder();
    var block = new byte[1 << 16];
    for (int count = 0; count >= 0; count = stream.read(block, 0, block.length, PATIENCE_NANOS)) {
      text.append(new String(block, 0, count, UTF_8));
    }
    return text.toString();
  }

  private static void assertFails(Http2Stream stream, Kind kind) {
    assertThatThrownBy(() -> body(stream)).hasFieldOrPropertyWithValue("kind", kind);
  }

  private byte[] head(String... namesAndValues) throws IOException {
    var block = new ByteArrayBuffer(64);
    for (int i = 0; i < namesAndValues.length; i += 2) {
      encoder.encodeHeader(block, namesAndValues[i], namesAndValues[i + 1], false);
    }
    return block.toByteArray();
  }

  private void set(int setting, int value) throws IOException {
    send(
        Frame.SETTINGS,
        0,
        0,
        ByteBuffer.allocate(6).putShort((short) setting).putInt(value).array());
    awaitAcknowledgement();
  }

  private void awaitAcknowledgement() throws IOException {
    while (!await(Frame.SETTINGS).has(Frame.ACK)) {
      // The client's own settings come first.
    }
  }

  private void send(int type, int flags, int stream, byte[] payload) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(Frame.HEADER_BYTES + payload.length);
    server
        .getOutputStream()
        .write(
            frame
                .putInt(payload.length << 8 | type)
                .put((byte) flags)
                .putInt(stream)
                .put(payload)
                .array());
  }

  private Frame await(int type) throws IOException {
    var in = new DataInputStream(server.getInputStream());
    while (true) {
      int start = in.readInt();
      var frame =
          new Frame(
              start & 0xFF,
              in.readUnsignedByte(),
              in.readInt(),
              ByteBuffer.wrap(in.readNBytes(start >>> 8)));
      if (frame.type() == type) {
        return frame;
      }
    }
  }
}
