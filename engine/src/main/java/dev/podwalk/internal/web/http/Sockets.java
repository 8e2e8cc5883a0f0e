package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.url.Urls;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Opens WebSockets and streams, on which a server pushes messages. They obey the session's rules
 * for addresses and credentials, but do not count among its requests in flight, and do not end with
 * it.
 */
public final class Sockets {
  /** Is called on the HTTP client's own thread, and must not block. */
  public interface Listener {
    /** For a stream, a part of its body. A long text is cut. */
    void message(String text);

    /** A connection that was open has been lost. */
    void closed();
  }

  /** A connection, from the moment that it is asked for. */
  public interface Socket extends AutoCloseable {
    /** Completes when the server has accepted, and fails if it never does. */
    CompletableFuture<Void> opened();

    /** Sends once the connection is open. Does nothing on a stream. */
    default void send(String text) {}

    /** Hangs up, also on a server that has yet to answer. */
    @Override
    void close();
  }

  private Sockets() {}

  /** Opens a WebSocket that the document at {@code from} names. It gets no credentials. */
  public static Socket webSocket(
      Session session, String url, String from, Listener listener, String... protocols) {
    return new MessageSocket(session, url, from, listener, null).open(List.of(protocols));
  }

  /** Opens a WebSocket whose handshake carries credentials wherever a GET of its URL would. */
  public static Socket webSocketWithLogin(
      Session session, String url, String from, Listener listener, String... protocols) {
    var login = new Authentication(session, Request.get(asHttp(url), from, "*/*"));
    return new MessageSocket(session, url, from, listener, login).open(List.of(protocols));
  }

  /**
   * The {@code Updates-Via} of a response, or else the last that its server has sent; null if none.
   */
  public static @Nullable String announcedFor(Head head, Session session) {
    String own = head.header("Updates-Via");
    return own != null ? own : session.web.announcedSockets.at(head.url(), session.trust());
  }

  /** The URL that the handshake of a WebSocket asks for. */
  public static String asHttp(String webSocketUrl) {
    return webSocketUrl.replaceFirst("(?i)^ws", "http");
  }

  /** Sends a GET whose response goes on for as long as it is read. */
  public static Socket stream(
      Session session, String url, String from, String accept, Listener listener) {
    return new StreamSocket(session, url, from, accept, listener).open();
  }

  /**
   * Checks that the document at {@code from} may lead to {@code url}: the address rules hold, and
   * https does not lead to plain http. Completes on a fetching thread.
   */
  public static CompletableFuture<URI> permitted(Session session, String url, String from) {
    return CompletableFuture.supplyAsync(
        () -> {
          if (Urls.origin(from).startsWith("https:") && !Urls.origin(url).startsWith("https:")) {
            throw FetchException.skipped(Urls.origin(url), "not encrypted");
          }
          try {
            session.addresses().check(url, from);
          } catch (UnknownHostException e) {
            throw FetchException.failed(Urls.origin(url), "unknown host", "is an unknown host");
          }
          session.requireNoPause(url);
          return Urls.toUri(url);
        },
        session.web.workers());
  }
}
