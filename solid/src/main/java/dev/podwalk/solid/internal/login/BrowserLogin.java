package dev.podwalk.solid.internal.login;

import static java.util.Objects.requireNonNull;

import dev.podwalk.LoginException;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** A login by a browser on this machine, which comes back to a loopback port. */
public final class BrowserLogin {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private BrowserLogin() {}

  /** Gives {@code browser} the page to show, and waits for the user. */
  public static SavedLogin run(CodeFlow flow, Consumer<URI> browser) {
    Provider provider = flow.provider;
    try (var callback = new Callback()) {
      AuthorizationRequest login =
          flow.begin(
              callback.uri(), Registration.at(provider, "Podwalk", "native", callback.uri()));
      callback.expect(login);
      browser.accept(login.page());
      try {
        SavedLogin saved = flow.finish(login, callback.await(PATIENCE));
        callback.tell(
            200,
            "You are logged in as "
                + requireNonNull(saved.grant()).token().webId()
                + ". You can close this tab.");
        return saved;
      } catch (LoginException e) {
        callback.tell(400, "Podwalk " + e.getMessage());
        throw e;
      }
    } catch (IOException e) {
      throw provider.refused("no loopback port is free for the browser to come back to");
    } catch (TimeoutException e) {
      throw provider.refused(
          "the browser did not come back in " + PATIENCE.toMinutes() + " minutes");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw provider.refused("the wait for the browser was interrupted");
    }
  }
}
