package dev.podwalk.internal.web.http;

/** A login that can end while queries use it, perhaps by a logout in another process. */
public interface Revocable {
  /**
   * Makes no request, and does not wait for one.
   *
   * @throws dev.podwalk.LoginException if the login has ended
   */
  void checkLoggedIn();
}
