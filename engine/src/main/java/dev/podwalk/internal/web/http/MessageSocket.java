package dev.podwalk.internal.web.http;

import java.net.URI;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A WebSocket that carries texts. */
final class MessageSocket implements WebSocket.Listener, Sockets.Socket {
  /** Routers forget a quiet connection and tell neither end, which only a lost ping shows. */
  private static final Duration PING_INTERVAL = Duration.ofSeconds(30);

  private static final int LONGEST_MESSAGE = 1 << 16;

  private final Session session;
  private final String httpUrl;
  private final Handshake handshake;
  private final @Nullable Authentication authentication;
  private final Sockets.Listener listener;
  private final StringBuilder text = new StringBuilder();
  private final CompletableFuture<WebSocket> connected = new CompletableFuture<>();
  private final AtomicBoolean ended = new AtomicBoolean();

  /** Java's client takes a message only once the one before has left. */
  private CompletableFuture<WebSocket> lastSent = connected;

  private volatile @Nullable Future<?> nextPing;
  private volatile boolean awaitsPong;

  MessageSocket(
      Session session,
      String url,
      String from,
      Sockets.Listener listener,
      @Nullable Authentication authentication) {
    this.session = session;
    this.httpUrl = Sockets.asHttp(url);
    this.handshake = new Handshake(session, httpUrl, from);
    this.listener = listener;
    this.authentication = authentication;
  }

  MessageSocket open(List<String> protocols) {
    handshake.endWith(ask(protocols));
    return this;
  }

  private CompletableFuture<WebSocket> ask(List<String> protocols) {
    return handshake
        .request(
            (client, uri) -> {
              WebSocket.Builder builder =
                  client
                      .newWebSocketBuilder()
                      .connectTimeout(session.settings.requestTimeout())
                      .header("User-Agent", session.web.userAgent);
              session.web.proxies.headersFor(uri).forEach(builder::header);
              if (authentication != null) {
                authentication.headers().forEach(builder::header);
              }
              protocols.forEach(builder::subprotocols);
              return builder.buildAsync(URI.create("ws" + uri.toString().substring(4)), this);
            })
        .exceptionallyComposeAsync(
            error -> {
              if (!(FetchException.unwrap(error) instanceof WebSocketHandshakeException refusal)) {
                return CompletableFuture.failedFuture(error);
              }
              var head =
                  new Head(
                      httpUrl, refusal.getResponse().statusCode(), refusal.getResponse().headers());
              return head.status() == 401
                      && authentication != null
                      && authentication.shouldRetry(head)
                  ? ask(protocols)
                  : CompletableFuture.failedFuture(FetchException.status(httpUrl, head));
            },
            session.web.workers());
  }

  @Override
  public CompletableFuture<Void> opened() {
    return handshake.outcome();
  }

  @Override
  public void onOpen(WebSocket socket) {
    connected.complete(socket);
    socket.request(Long.MAX_VALUE);
    pingLater(socket);
  }

  private void pingLater(WebSocket socket) {
    nextPing = session.web.scheduler().schedule(() -> ping(socket), PING_INTERVAL.toNanos());
  }

  private void ping(WebSocket socket) {
    if (awaitsPong) {
      lost();
    } else if (!ended.get()) {
      awaitsPong = true;
      var unused = socket.sendPing(ByteBuffer.allocate(0));
      pingLater(socket);
    }
  }

  @Override
  public @Nullable CompletionStage<?> onPong(WebSocket socket, ByteBuffer message) {
    awaitsPong = false;
    return null;
  }

  @Override
  public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
    text.append(part, 0, Math.min(part.length(), LONGEST_MESSAGE - text.length()));
    if (last) {
      listener.message(text.toString());
      text.setLength(0);
    }
    return null;
  }

  @Override
  public @Nullable CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
    lost();
    return null;
  }

  @Override
  public void onError(WebSocket socket, Throwable error) {
    lost();
  }

  private void lost() {
    if (end()) {
      listener.closed();
    }
  }

  @Override
  public synchronized void send(String message) {
    lastSent = lastSent.thenCompose(socket -> socket.sendText(message, true));
  }

  @Override
  public void close() {
    end();
  }

  private boolean end() {
    Future<?> ping = nextPing;
    if (ping != null) {
      ping.cancel(false);
    }
    boolean isFirst = !ended.getAndSet(true);
    handshake.abandon();
    var unused = connected.thenAccept(WebSocket::abort);
    return isFirst;
  }
}
