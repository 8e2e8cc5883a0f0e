package dev.podwalk.solid;

import dev.podwalk.Authenticator;
import java.nio.file.Path;

/**
 * One user's Solid-OIDC session, made by {@link Logins}. Give it to {@link Options#authenticator},
 * or put its {@link #headers} on a request of your own. Thread-safe. Not for apps to implement.
 *
 * <p>It renews its token as needed, and throws {@link dev.podwalk.LoginException} when it cannot.
 */
public interface Login extends Authenticator {
  /** Returns the URL of the identity provider. */
  String issuer();

  /** Returns a text for {@link Logins#restore}, which is as secret as a password. */
  String export();

  /**
   * Writes a file for {@link Logins#open} that only its owner can read. Use the login opened from
   * it from then on, since that keeps the file up to date.
   */
  void saveTo(Path file);

  /**
   * Ends this session, and has the provider revoke its refresh token. Its queries and watches fail
   * from then on, even where a cache could answer. A browser login ends in all processes that have
   * opened its file.
   *
   * @throws dev.podwalk.LoginException if the provider could not be told
   */
  void logOut();
}
