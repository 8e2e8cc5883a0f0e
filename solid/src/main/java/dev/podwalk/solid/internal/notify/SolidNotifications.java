package dev.podwalk.solid.internal.notify;

import dev.podwalk.Authenticator;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.live.monitor.Notifications;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.Sockets;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Picks, by a document's headers, the way to hear of its changes that costs its server least. */
public final class SolidNotifications implements Notifications {
  private static final String TERMS = "http://www.w3.org/ns/solid/terms#";

  private final IssuerLogin issuerLogin;
  private final UpdatesVia updatesVia = new UpdatesVia();
  private final SubscriptionServices services = new SubscriptionServices();

  private record Way(String socket, boolean isShared, BiFunction<Session, Listener, Channel> opener)
      implements Offer {
    @Override
    public Channel open(Session session, Listener listener) {
      return opener.apply(session, listener);
    }
  }

  /** {@code issuerOf} gives the identity provider of a login, or null if it is not known. */
  public SolidNotifications(Function<Authenticator, @Nullable String> issuerOf) {
    this.issuerLogin = new IssuerLogin(issuerOf);
  }

  @Override
  public @Nullable Offer offerIn(Head head, Session reader) {
    String topic = head.url();
    String shared = Sockets.announcedFor(head, reader);
    if (shared != null && shared.matches("(?i)wss?://\\S+")) {
      return new Way(
          shared,
          true,
          (session, listener) ->
              updatesVia.subscribe(
                  shared,
                  topic,
                  issuerLogin.sessionFor(Sockets.asHttp(shared), topic, session),
                  listener));
    }
    String description = first(head, "storageDescription");
    String stream = first(head, "updatesViaStreamingHttp2023");
    if (description == null && stream == null) {
      return null;
    }
    return new Way(
        description + " " + stream,
        false,
        (session, listener) ->
            new NotificationChannel(topic, session, issuerLogin, listener)
                .open(services, description, stream));
  }

  private static @Nullable String first(Head head, String relation) {
    return head.links(TERMS + relation).stream().filter(Urls::isHttp).findFirst().orElse(null);
  }
}
