package dev.podwalk.internal.web.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.apache.hc.core5.http.NoHttpResponseException;
import org.jspecify.annotations.Nullable;

/**
 * A request over HTTP/1.1, wholly on the caller's thread. It costs a fraction of the processor time
 * of Java's client, which hands every step from thread to thread.
 */
final class DirectCall extends BlockStream implements Call {
  private final DirectConnections connections;
  private final Outgoing request;
  private final Reading reading;
  private final boolean wasIdle;
  private DirectConnection connection;
  private InputStream body = InputStream.nullInputStream();
  private boolean atEnd;
  private boolean isOver;

  /**
   * {@code idle} is null if a connection must be opened. A request that fails on an idle one is
   * sent again, so a write gets none.
   */
  DirectCall(
      DirectConnections connections,
      String origin,
      @Nullable DirectConnection idle,
      Outgoing request,
      Reading reading) {
    this.connections = connections;
    this.request = request;
    this.reading = reading;
    this.wasIdle = idle != null;
    this.connection = idle == null ? connections.create(origin) : idle;
  }

  @Override
  public Incoming send() throws IOException {
    if (wasIdle) {
      try {
        Incoming response = exchange();
        if (response.status() != 408) {
          return response;
        }
      } catch (NoHttpResponseException | SocketException | SSLException e) {
        // Its server has closed it meanwhile, which some announce by a 408.
      }
      replaceConnection();
    }
    connection.connect(0);
    return exchange();
  }

  private synchronized void replaceConnection() throws InterruptedIOException {
    if (isOver) {
      throw new InterruptedIOException("cancelled");
    }
    connections.drop(connection);
    connections.dropIdle(connection.origin);
    connection = connections.create(connection.origin);
  }

  private Incoming exchange() throws IOException {
    long stallMillis = TimeUnit.NANOSECONDS.toMillis(reading.stallNanos());
    Incoming response =
        connection.exchange(request, (int) Math.max(1, Math.min(Integer.MAX_VALUE, stallMillis)));
    body = response.body();
    return new Incoming(response.status(), response.headers(), response.version(), this);
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = reading.read(length, most -> atEnd ? -1 : body.read(target, offset, most));
    atEnd = count < 0;
    return count;
  }

  @Override
  public synchronized void abort() {
    if (!isOver) {
      isOver = true;
      connections.drop(connection);
    }
  }

  @Override
  public synchronized void close() {
    if (!isOver && atEnd && connection.isReusable()) {
      isOver = true;
      connections.keep(connection);
    }
    abort();
  }
}
