package dev.podwalk.solid.internal.notify;

import dev.podwalk.Authenticator;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.Session;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets the login go to the user's identity provider, for the notifications of the user's own
 * documents. Where each pod has a host of its own, the provider's host keeps the subscription
 * service.
 *
 * @param issuerOf the identity provider of a login; null if it is not known
 */
record IssuerLogin(Function<Authenticator, @Nullable String> issuerOf) {
  /** The session in which to ask {@code service}, which the storage of {@code topic} has named. */
  Session sessionFor(String service, String topic, Session session) {
    Authenticator user = session.settings().access().authenticator();
    String issuer = user == null ? null : issuerOf.apply(user);
    return issuer != null && Urls.sameOrigin(service, issuer) && session.trust().isOwn(topic)
        ? session.siblingTrusting(service)
        : session;
  }
}
