package dev.podwalk.internal.web.http;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Connects to the first of a host's addresses that accepts, as RFC 1123 2.3 asks. */
final class Dialer {
  /** How long an address may stay silent before the next gets its turn. */
  private static final int FIRST_PATIENCE_MILLIS = 1_000;

  private Socket socket = new Socket(Proxy.NO_PROXY);
  private boolean closed;

  /**
   * Addresses that stay silent are tried again, for longer each time. A patience of 0 has no end.
   */
  Socket connect(List<InetAddress> addresses, int port, int patienceMillis) throws IOException {
    Deque<InetAddress> left = new ArrayDeque<>(addresses);
    for (int tries = 0; ; tries++) {
      InetAddress address = left.remove();
      int millis = FIRST_PATIENCE_MILLIS << Math.min(tries / addresses.size(), 6);
      boolean isLast = left.isEmpty() || (patienceMillis > 0 && millis >= patienceMillis);
      Socket fresh = replaceSocket();
      try {
        fresh.setTcpNoDelay(true);
        fresh.connect(new InetSocketAddress(address, port), isLast ? patienceMillis : millis);
        return fresh;
      } catch (SocketTimeoutException e) {
        if (isLast) {
          throw e;
        }
        left.add(address);
      } catch (SocketException e) {
        if (left.isEmpty()) {
          throw new ConnectException(e.getMessage());
        }
      }
    }
  }

  private synchronized Socket replaceSocket() throws IOException {
    if (closed) {
      throw new InterruptedIOException("cancelled");
    }
    socket.close();
    socket = new Socket(Proxy.NO_PROXY);
    return socket;
  }

  synchronized Socket socket() {
    return socket;
  }

  /** Ends the connection, or the wait for one. Any thread may call this. */
  synchronized void close() {
    closed = true;
    try {
      socket.close();
    } catch (IOException e) {
      // It is of no use either way.
    }
  }
}
