package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.url.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpTimeoutException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executor;
import org.apache.hc.core5.http.Header;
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
  record Reading(long stallNanos, int mostAtOnce, Meter meter) {
    /** Reads one block of a body, meters it, and words a failure alike for both HTTP versions. */
    int read(int length, BlockSource source) throws IOException {
      try {
        int count = source.read(Math.min(length, mostAtOnce));
        if (count > 0) {
          meter.transferred(count);
        }
        return count;
      } catch (SocketTimeoutException e) {
        throw new HttpTimeoutException("the body stalled");
      } catch (InterruptedException e) {
        throw new InterruptedIOException("cancelled");
      } catch (IOException e) {
        throw new IOException("the body was cut off", e);
      }
    }
  }

  /** Reads at most so many bytes of a body, and returns their count, or -1 at its end. */
  interface BlockSource {
    int read(int most) throws IOException, InterruptedException;
  }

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

    String authority() {
      return Urls.host(uri) + (Urls.port(uri) < 0 ? "" : ":" + Urls.port(uri));
    }

    /** The path with the query. */
    String target() {
      String path = uri.getRawPath().isEmpty() ? "/" : uri.getRawPath();
      return uri.getRawQuery() == null ? path : path + "?" + uri.getRawQuery();
    }
  }

  /** A body that is read while it is sent. Its {@code length} is -1 if it is not known. */
  record StreamedBody(InputStream bytes, long length, Executor workers) {}

  record Incoming(int status, HttpHeaders headers, HttpClient.Version version, InputStream body) {
    static Incoming of(
        int status, List<Header> headers, HttpClient.Version version, InputStream body) {
      Map<String, List<String>> byName = new HashMap<>();
      for (Header header : headers) {
        byName
            .computeIfAbsent(header.getName().toLowerCase(Locale.ROOT), name -> new ArrayList<>(1))
            .add(header.getValue());
      }
      return new Incoming(status, HttpHeaders.of(byName, (name, value) -> true), version, body);
    }
  }

  /** Blocks until the head has come. */
  Incoming send() throws IOException, InterruptedException;

  /** Ends a wait that an interrupt would not. Any thread may call this. */
  default void abort() {}

  @Override
  void close();
}
