package dev.podwalk.internal.web.http;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** One try of a request, on a connection. Closing it early abandons the rest of the body. */
interface Call extends AutoCloseable {
  /** Hears of bytes before they are handed on, and may wait. */
  interface Meter {
    void transferred(int bytes) throws InterruptedException;
  }

  /**
   * How a body is read.
   *
   * @param stallNanos the longest silence within it
   * @param mostAtOnce bytes between two calls of the meter
   */
  record Reading(long stallNanos, int mostAtOnce, Meter meter) {}

  /** What is sent. */
  record Outgoing(
      String method,
      URI uri,
      Map<String, String> headers,
      String body,
      @Nullable StreamedBody stream) {
    Outgoing(String method, URI uri, Map<String, String> headers, String body) {
      this(method, uri, headers, body, null);
    }
  }

  /** A body that is read while it is sent. Its {@code length} is -1 if it is not known. */
  record StreamedBody(InputStream bytes, long length, Executor workers) {}

  record Incoming(int status, HttpHeaders headers, HttpClient.Version version, InputStream body) {}

  /** Blocks until the head has come. */
  Incoming send() throws IOException, InterruptedException;

  /** Ends a wait that an interrupt would not. Any thread may call this. */
  default void abort() {}

  @Override
  void close();
}
