package dev.podwalk.solid;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.settings.HttpSettings;
import dev.podwalk.internal.web.http.Web;
import dev.podwalk.solid.internal.login.BrowserLogin;
import dev.podwalk.solid.internal.login.Client;
import dev.podwalk.solid.internal.login.ClientCredentials;
import dev.podwalk.solid.internal.login.CodeFlow;
import dev.podwalk.solid.internal.login.LoginFile;
import dev.podwalk.solid.internal.login.LoginStore;
import dev.podwalk.solid.internal.login.OidcSession;
import dev.podwalk.solid.internal.login.Provider;
import dev.podwalk.solid.internal.login.SavedLogin;
import dev.podwalk.solid.internal.login.WebLogins;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Makes and restores {@link Login}s, for any number of users. They work until this is closed.
 * Thread-safe.
 *
 * <pre>{@code
 * try (Logins logins = Podwalk.builder().logins()) {
 *   if (!Files.exists(file)) {
 *     logins.browser("https://login.example/", page -> System.out.println("Open " + page)).saveTo(file);
 *   }
 *   engine.query(sparql).authenticator(logins.open(file)).select().forEach(System.out::println);
 * }
 * }</pre>
 */
public final class Logins implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final HttpSettings settings;
  private final Web web;
  private final WebLogins webLogins;
  private final ExecutorService refreshes =
      Executors.newCachedThreadPool(Web.daemons("podwalk-login"));

  Logins(HttpSettings settings, Web web) {
    this.settings = settings;
    this.web = web;
    this.webLogins = new WebLogins(settings, web);
  }

  /** Returns a login by client credentials, which asks the provider on first use. */
  public Login clientCredentials(String issuer, String clientId, String clientSecret) {
    var provider =
        new Provider(Arguments.http("the identity provider", issuer), null, settings, web);
    return new SessionLogin(
        new ClientCredentials(
            provider, new Client(requireNonNull(clientId), requireNonNull(clientSecret))));
  }

  /**
   * Logs in a user who has a browser on this machine, and waits up to ten minutes for that.
   *
   * @param show gets the provider's page, to open or print
   * @throws dev.podwalk.LoginException if the login fails, or the user refuses it
   */
  public Login browser(String issuerOrWebId, Consumer<URI> show) {
    Arguments.http("the identity provider or WebID", issuerOrWebId);
    SavedLogin saved = BrowserLogin.run(CodeFlow.at(issuerOrWebId, null, settings, web), show);
    return from(LoginStore.inMemory(saved, text -> {}));
  }

  /**
   * Begins a login from a web app's page. The app keeps the {@linkplain PendingLogin#export export}
   * in the browser's session, and redirects to the {@linkplain PendingLogin#page page}.
   *
   * @param issuerOrWebId what the user typed. It must be within {@link Options#onlyOrigin}, if that
   *     is set, and otherwise public, unless {@link Options#allowPrivateAddresses} is set
   * @param callback the app's URL to which the browser comes back
   * @throws IllegalArgumentException if {@code issuerOrWebId} is no http or https URL
   * @throws dev.podwalk.LoginException if it leads to no provider that can be used
   */
  public PendingLogin begin(String issuerOrWebId, URI callback, OidcClient client) {
    Arguments.http("the identity provider or WebID", issuerOrWebId);
    return new PendingLogin(
        webLogins.begin(issuerOrWebId, OidcClient.checked(callback), client.name, client.id));
  }

  /**
   * Finishes a login that any instance of the app {@linkplain #begin began}, once. Remove {@code
   * pending} from the session then: instances do not know of each other, and node-solid-server
   * takes a code twice.
   *
   * @param pending the {@linkplain PendingLogin#export export} from this browser's session
   * @param request the URI with which the browser came back; only its query is read
   * @throws dev.podwalk.LoginException if the callback is replayed, too old, of another login or
   *     provider, or says that the user refused
   * @throws dev.podwalk.PodwalkException if {@code pending} is no such export
   */
  public Login finish(String pending, URI request) {
    return from(LoginStore.inMemory(webLogins.finish(pending, request), text -> {}));
  }

  /**
   * Returns the login that {@link Login#export} gave a text for.
   *
   * @param onRefresh gets each later text, to store in place of the last, which may no longer work
   * @throws dev.podwalk.PodwalkException if the text is no such login
   */
  public Login restore(String exported, Consumer<String> onRefresh) {
    return from(LoginStore.inMemory(SavedLogin.parse(exported, "the stored login"), onRefresh));
  }

  /**
   * Returns the login that {@link Login#saveTo} or {@code podwalk login} wrote to a file. It writes
   * each refresh back, and takes turns with other processes at that. Once one of them logs out, or
   * the file is deleted or holds another login, the queries and watches of this one fail.
   *
   * @throws dev.podwalk.PodwalkException if the file holds no login
   */
  public Login open(Path file) {
    return from(new LoginFile(file));
  }

  private Login from(LoginStore store) {
    return new SessionLogin(OidcSession.of(store, settings, web, refreshes));
  }

  /**
   * Ends the threads and connections that the logins share. It logs nobody out, and lets a refresh
   * that is under way be stored.
   */
  @Override
  public void close() {
    refreshes.shutdown();
    try {
      refreshes.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    web.close();
  }
}
