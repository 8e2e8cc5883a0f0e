package dev.podwalk.solid;

import dev.podwalk.solid.internal.login.WebLogins;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** What identity providers know a web app as, for {@link Logins#begin}. Immutable. */
public final class OidcClient {
  final String name;
  final @Nullable URI id;

  private OidcClient(String name, @Nullable URI id) {
    Arguments.check(!name.isBlank(), "the app's name must not be blank");
    this.name = name;
    this.id = id;
  }

  /** Returns a client that registers with each provider, which shows the name to the user. */
  public static OidcClient named(String name) {
    return new OidcClient(name, null);
  }

  /**
   * Returns this client with a Client ID Document, which the app serves at {@code id}. Providers
   * must be able to fetch it. The client still registers with those that read no such documents.
   */
  public OidcClient publishedAt(URI id) {
    Arguments.http("the Client ID Document", id.toString());
    return new OidcClient(name, id);
  }

  /**
   * Returns the Client ID Document, to be served as {@code application/ld+json}.
   *
   * @throws IllegalStateException if this client is not {@linkplain #publishedAt published}
   */
  public String document(URI callback) {
    if (id == null) {
      throw new IllegalStateException("a Client ID Document needs its URL. Call publishedAt first");
    }
    return WebLogins.clientIdDocument(name, id, checked(callback));
  }

  static URI checked(URI callback) {
    Arguments.http("the callback", callback.toString());
    Arguments.check(callback.getFragment() == null, "the callback must have no fragment");
    return callback;
  }
}
