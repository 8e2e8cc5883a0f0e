package dev.podwalk.solid.internal.login;

import com.nimbusds.jose.jwk.ECKey;
import dev.podwalk.Authenticator;
import dev.podwalk.LoginException;
import dev.podwalk.internal.base.limit.Scheduler;
import dev.podwalk.internal.base.settings.HttpSettings;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.http.Revocable;
import dev.podwalk.internal.web.http.Signer;
import dev.podwalk.internal.web.http.Web;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Signs requests with a token, and gets a new one when that is old or rejected. Thread-safe. */
public abstract sealed class OidcSession
    implements Authenticator, Signer.Factory, AccessToken.Source, DiskCache.Login, Revocable
    permits ClientCredentials, RefreshedSession {
  private static final Duration LEAST_TIME_BETWEEN_RENEWALS = Duration.ofSeconds(5);

  final Provider provider;
  final Proofs proofs;
  private final Scheduler clock;
  private final BooleanSupplier isStillStored;
  private final Map<String, Long> lastRenewalByOrigin = new HashMap<>();
  private volatile @Nullable AccessToken token;
  private long renewAt;
  private volatile boolean isLoggedOut;

  /** {@code isStillStored} tells whether the session has not been ended from elsewhere. */
  OidcSession(Provider provider, ECKey key, BooleanSupplier isStillStored) {
    this.isStillStored = isStillStored;
    this.provider = provider;
    this.proofs = new Proofs(key);
    this.clock = provider.session.web().scheduler();
  }

  /** Opens what was stored, without a request. */
  public static OidcSession of(
      LoginStore store, HttpSettings settings, Web web, Executor refreshes) {
    SavedLogin saved = store.read();
    var provider = new Provider(saved.issuer(), saved.namedOn(), settings, web);
    return saved.grant() == null
        ? new ClientCredentials(provider, saved.client(), () -> store.holds(saved))
        : new RefreshedSession(provider, store, saved, refreshes);
  }

  /** Gets a token in place of {@code spent}, which is null the first time. */
  abstract AccessToken obtain(@Nullable AccessToken spent);

  boolean canRenew() {
    return true;
  }

  /** Tells the provider that the session is over, where that means anything. */
  abstract void revoke();

  /** All that is needed to open the session again. */
  public abstract SavedLogin saved();

  public String issuer() {
    return provider.url;
  }

  public void logOut() {
    isLoggedOut = true;
    try {
      revoke();
    } catch (LoginException e) {
      throw provider.asLogout(e);
    }
  }

  @Override
  public void checkLoggedIn() {
    if (isLoggedOut || !isStillStored.getAsBoolean()) {
      throw new LoginException(
          "you have logged out of "
              + provider.url
              + ", or another login has taken the place of this one. Log in, and start again",
          provider.url,
          0);
    }
  }

  @Override
  public @Nullable String knownWebId() {
    AccessToken known = token;
    return known == null ? null : known.webId();
  }

  @Override
  public String webId() {
    String known = knownWebId();
    return known == null ? token().webId() : known;
  }

  @Override
  public Map<String, String> headers(String method, URI uri) {
    return signer(method, uri).headers();
  }

  @Override
  public boolean challenged(URI uri, HttpHeaders response) {
    return signer("GET", uri).challenged(response);
  }

  @Override
  public Signer signer(String method, URI uri) {
    return new DpopSigner(this, proofs, method, uri);
  }

  @Override
  public synchronized boolean replace(AccessToken rejected, String origin) {
    long now = clock.nanoTime();
    if (!canRenew()) {
      return false;
    } else if (!rejected.equals(token) || now - renewAt >= 0) {
      // Requests under way are all refused at once; one new token serves them.
      return true;
    }
    // If an origin rejects a token that was just renewed for it, another will not help.
    lastRenewalByOrigin
        .values()
        .removeIf(then -> now - then > LEAST_TIME_BETWEEN_RENEWALS.toNanos());
    if (lastRenewalByOrigin.putIfAbsent(origin, now) != null) {
      return false;
    }
    renewAt = now;
    return true;
  }

  @Override
  public AccessToken token() {
    checkLoggedIn();
    return freshToken();
  }

  private synchronized AccessToken freshToken() {
    AccessToken current = token;
    long now = clock.nanoTime();
    if (current == null || now - renewAt >= 0) {
      current = obtain(current);
      token = current;
      renewAt = now + current.lifetime().toNanos();
    }
    return current;
  }
}
