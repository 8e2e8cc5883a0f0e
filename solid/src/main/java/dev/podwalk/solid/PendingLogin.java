package dev.podwalk.solid;

import dev.podwalk.solid.internal.login.AuthorizationRequest;
import java.net.URI;

/** A web login between {@link Logins#begin} and {@link Logins#finish}. It lasts 15 minutes. */
public final class PendingLogin {
  private final AuthorizationRequest request;

  PendingLogin(AuthorizationRequest request) {
    this.request = request;
  }

  /** Returns the provider's page, to which the user's browser is to be redirected. */
  public URI page() {
    return request.page();
  }

  /**
   * Returns a text for {@link Logins#finish}, in any instance of the app. It holds secrets, and is
   * trusted as it is: keep it on the server, in the session of the browser that began the login.
   */
  public String export() {
    return request.toJson();
  }
}
