package dev.podwalk.solid.internal.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.live.monitor.Notifications;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.Sockets;
import java.text.ParseException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A channel of the Solid Notifications Protocol for one document: a WebSocket, or else a stream,
 * which has no heartbeat. Messages never carry triples, so each one just means "read it again".
 */
final class NotificationChannel implements Notifications.Channel, Sockets.Listener {
  private static final String JSON_LD = "application/ld+json";
  private static final int LONGEST_REPLY = 1 << 16;

  private final String topic;
  private final Session session;
  private final IssuerLogin issuerLogin;
  private final Notifications.Listener listener;
  private final CompletableFuture<Boolean> closing = new CompletableFuture<>();

  /** The server's description of the channel. Its {@code id} is deleted to unsubscribe. */
  private volatile CompletableFuture<Map<String, Object>> granted =
      CompletableFuture.completedFuture(Map.of());

  private volatile String grantedBy = "";

  /** A stream begins with the state as it is, which the subscriber reads anyway. */
  private final AtomicBoolean awaitsGreeting = new AtomicBoolean();

  NotificationChannel(
      String topic, Session session, IssuerLogin issuerLogin, Notifications.Listener listener) {
    this.issuerLogin = issuerLogin;
    this.topic = topic;
    this.session = session;
    this.listener = listener;
  }

  NotificationChannel open(
      SubscriptionServices services, @Nullable String description, @Nullable String stream) {
    CompletableFuture<Optional<String>> service =
        description == null
            ? CompletableFuture.completedFuture(Optional.empty())
            : services.in(description, topic, session);
    granted =
        service.thenCompose(
            url ->
                subscribe(
                    url.orElseThrow(
                        () ->
                            FetchException.failed(
                                topic,
                                "no service",
                                "has no subscription service for WebSockets"))));
    CompletableFuture<?> opening =
        granted
            .thenCompose(this::connect)
            .thenRun(listener::opened)
            .exceptionallyCompose(
                error ->
                    stream == null || closing.isDone()
                        ? CompletableFuture.failedFuture(error)
                        : stream(stream)
                            .exceptionallyCompose(
                                second ->
                                    CompletableFuture.failedFuture(
                                        description == null ? second : error)));
    var unused =
        opening.whenComplete(
            (opened, error) -> {
              if (error != null) {
                listener.lost(Reasons.of(error));
              }
            });
    return this;
  }

  private CompletableFuture<Map<String, Object>> subscribe(String service) {
    if (closing.isDone()) {
      throw new CancellationException();
    }
    grantedBy = service;
    String body =
        JSONObjectUtils.toJSONString(
            Map.of(
                "@context", List.of("https://www.w3.org/ns/solid/notification/v1"),
                "type", SubscriptionServices.WEB_SOCKET,
                "topic", Urls.toUri(topic).toString()));
    return send(
        "POST",
        service,
        body,
        (head, reply) -> {
          if (!head.isSuccess()) {
            throw FetchException.status(service, head);
          }
          try {
            Map<String, Object> channel =
                JSONObjectUtils.parse(new String(reply.readNBytes(LONGEST_REPLY), UTF_8));
            lifetimeOf(channel, head).ifPresent(listener::endsIn);
            return channel;
          } catch (ParseException e) {
            throw FetchException.failed(service, "bad syntax", "answered with no channel");
          }
        });
  }

  /** By the server's clock. An end that cannot be read, or has passed, is taken for none. */
  private static Optional<Duration> lifetimeOf(Map<String, Object> channel, Head reply) {
    if (!(channel.get("endAt") instanceof String endAt)) {
      return Optional.empty();
    }
    Instant now = Objects.requireNonNullElseGet(reply.date("Date"), Instant::now);
    try {
      Instant end =
          Instant.from(DateTimeFormatter.ISO_DATE_TIME.withZone(ZoneOffset.UTC).parse(endAt));
      return end.isBefore(now) ? Optional.empty() : Optional.of(Duration.between(now, end));
    } catch (DateTimeException unreadable) {
      return Optional.empty();
    }
  }

  private CompletableFuture<Void> connect(Map<String, Object> channel) {
    if (closing.isDone()) {
      throw new CancellationException();
    }
    if (!(channel.get("receiveFrom") instanceof String url) || !url.matches("(?i)wss?://.+")) {
      throw FetchException.failed(grantedBy, "bad syntax", "answered with no WebSocket");
    }
    return adopt(Sockets.webSocket(session, url, topic, this))
        .exceptionallyCompose(
            error -> CompletableFuture.failedFuture(Reasons.ofSocket(url, error)));
  }

  private CompletableFuture<Void> stream(String url) {
    awaitsGreeting.set(true);
    return adopt(Sockets.stream(session, url, topic, "text/turtle", this));
  }

  /** Has a socket close with this channel, and tells when it is open. */
  private CompletableFuture<Void> adopt(Sockets.Socket socket) {
    var unused = closing.thenRun(socket::close);
    return socket.opened();
  }

  /**
   * A stranger's storage could name any container of the user's as its service. So the login goes
   * along only within the topic's own origin, or if the user trusts that origin anyway.
   */
  private <T> CompletableFuture<T> send(
      String method, String url, String body, Session.BodyReader<T> reader) {
    boolean isVouchedFor = Urls.sameOrigin(url, topic) || session.trust().logsInUnasked(topic);
    var request =
        new Request(
            method,
            url,
            isVouchedFor ? null : topic,
            body.isEmpty() ? Map.of() : Map.of("Content-Type", JSON_LD, "Accept", JSON_LD),
            body,
            false);
    return Sockets.permitted(session, url, topic)
        .thenCompose(uri -> issuerLogin.sessionFor(url, topic, session).send(request, reader));
  }

  /** A reply that names some document as the channel must not get that document deleted. */
  private boolean isChannel(String id) {
    return Urls.isHttp(id) && Urls.sameOrigin(id, grantedBy) && !id.equals(topic);
  }

  @Override
  public void message(String text) {
    if (awaitsGreeting.getAndSet(false)) {
      listener.opened();
    } else {
      listener.changed();
    }
  }

  @Override
  public void closed() {
    listener.lost(Reasons.CLOSED);
  }

  @Override
  public CompletableFuture<?> close() {
    closing.complete(true);
    return granted
        .thenCompose(
            channel ->
                channel.get("id") instanceof String id && isChannel(id)
                    ? send("DELETE", id, "", (head, body) -> true)
                    : CompletableFuture.completedFuture(false))
        .exceptionally(error -> false);
  }
}
