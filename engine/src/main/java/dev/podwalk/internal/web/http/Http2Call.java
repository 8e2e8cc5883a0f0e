package dev.podwalk.internal.web.http;

import dev.podwalk.internal.web.http2.Http2Connection;
import dev.podwalk.internal.web.http2.Http2Stream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A GET or HEAD on its origin's HTTP/2 connection. If the server turns out to have no HTTP/2, it
 * goes on as a {@link DirectCall}.
 */
final class Http2Call extends BlockStream implements Call {
  private final Connections.Pool pool;
  private final String origin;
  private final Outgoing request;
  private final Reading reading;
  private @Nullable Http2Stream stream;
  private @Nullable DirectCall overHttp1;

  /** Ends the present step, if an interrupt would not. */
  private Runnable abortStep = () -> {};

  private boolean isAborted;

  Http2Call(Connections.Pool pool, String origin, Outgoing request, Reading reading) {
    this.pool = pool;
    this.origin = origin;
    this.request = request;
    this.reading = reading;
  }

  @Override
  public Incoming send() throws IOException, InterruptedException {
    Http2Connection connection = pool.shared.await(origin);
    if (connection == null) {
      DirectConnection fresh = pool.direct.create(origin);
      connection = connect(fresh);
      if (connection == null) {
        overHttp1 = new DirectCall(pool.direct, origin, fresh, request, reading);
        onAbort(overHttp1::abort);
        return overHttp1.send();
      }
    }
    onAbort(connection::closeIfStuck);
    stream = connection.request(headers());
    Http2Stream.Head head = stream.awaitHead();
    return Incoming.of(head.status(), head.headers(), HttpClient.Version.HTTP_2, this);
  }

  /** Null if the server has chosen HTTP/1.1. */
  private @Nullable Http2Connection connect(DirectConnection fresh) throws IOException {
    Runnable hangUp = () -> pool.direct.drop(fresh);
    try {
      onAbort(hangUp);
      Socket socket = fresh.connectOfferingHttp2();
      if (socket == null) {
        pool.shared.noteLackOfHttp2(origin);
        return null;
      }
      onAbort(() -> {});
      return pool.shared.add(origin, Http2Connection.over(socket, hangUp));
    } catch (IOException | RuntimeException e) {
      hangUp.run();
      throw e;
    } finally {
      pool.shared.endConnecting(origin);
    }
  }

  private Map<String, String> headers() {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put(":method", request.method());
    headers.put(":scheme", "https");
    headers.put(":authority", request.authority());
    headers.put(":path", request.target());
    request.headers().forEach((name, value) -> headers.put(name.toLowerCase(Locale.ROOT), value));
    return headers;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    return reading.read(
        length,
        most -> stream == null ? -1 : stream.read(target, offset, most, reading.stallNanos()));
  }

  private synchronized void onAbort(Runnable step) throws InterruptedIOException {
    if (isAborted) {
      throw new InterruptedIOException("cancelled");
    }
    abortStep = step;
  }

  @Override
  public synchronized void abort() {
    isAborted = true;
    abortStep.run();
  }

  @Override
  public void close() {
    if (stream != null) {
      stream.close();
    } else if (overHttp1 != null) {
      overHttp1.close();
    }
  }
}
