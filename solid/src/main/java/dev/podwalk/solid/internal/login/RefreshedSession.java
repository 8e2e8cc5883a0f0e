package dev.podwalk.solid.internal.login;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.web.http.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A session that began in a browser, and goes on by its refresh token. */
final class RefreshedSession extends OidcSession {
  private final LoginStore store;
  private final Grant first;
  private final Executor refreshes;

  private volatile SavedLogin latest;

  RefreshedSession(Provider provider, LoginStore store, SavedLogin opened, Executor refreshes) {
    super(provider, requireNonNull(opened.grant()).key(), () -> store.holds(opened));
    this.latest = opened;
    this.refreshes = refreshes;
    this.store = store;
    this.first = requireNonNull(opened.grant());
  }

  @Override
  public String name() {
    return provider.url + " " + knownWebId();
  }

  @Override
  public String knownWebId() {
    return first.token().webId();
  }

  @Override
  boolean canRenew() {
    return first.refreshToken() != null;
  }

  @Override
  public SavedLogin saved() {
    return store.read();
  }

  /**
   * A refresh token may work only once. So the refresh runs on a thread of its own, which goes on
   * to store the next one even if the query that needed it is cancelled.
   */
  @Override
  AccessToken obtain(@Nullable AccessToken spent) {
    SavedLogin renewed =
        Session.await(
            CompletableFuture.supplyAsync(
                () -> store.update(saved -> usable(saved, spent)), refreshes));
    Grant grant = grantOf(renewed);
    latest = renewed;
    return grant.token().lasting(Duration.between(Instant.now(), grant.renewAt()));
  }

  /** Another process may have refreshed the session already. */
  private SavedLogin usable(SavedLogin saved, @Nullable AccessToken spent) {
    Grant grant = grantOf(saved);
    Instant now = Instant.now();
    if (now.isBefore(grant.renewAt())
        && (spent == null || !spent.value().equals(grant.token().value()))) {
      return saved;
    } else if (grant.refreshToken() == null) {
      throw provider.refused("your session has ended. Log in again");
    }
    Map<String, String> fields =
        Map.of("grant_type", "refresh_token", "refresh_token", grant.refreshToken());
    Provider.Reply reply =
        provider.grant(provider.form("token_endpoint", saved.client(), fields), proofs);
    if (!reply.head().isSuccess()) {
      boolean ended = reply.head().status() == 400 || reply.head().status() == 401;
      throw provider.refused(
          reply.refusal() + (ended ? ", so your session has ended. Log in again" : ""), reply);
    }
    return new SavedLogin(
        saved.issuer(), saved.namedOn(), saved.client(), grant.renewedBy(reply, now, provider));
  }

  private Grant grantOf(SavedLogin saved) {
    Grant grant = saved.grant();
    if (grant == null || !grant.key().equals(first.key())) {
      throw provider.refused("another login has taken the place of this one. Start again");
    }
    return grant;
  }

  @Override
  void revoke() {
    // The store comes first, so that other processes stop even if the provider does not answer.
    SavedLogin saved = store.end(latest);
    latest = saved;
    String refreshToken = grantOf(saved).refreshToken();
    if (refreshToken == null) {
      return;
    }
    Map<String, String> fields = Map.of("token", refreshToken, "token_type_hint", "refresh_token");
    Provider.Reply reply =
        provider.send(provider.form("revocation_endpoint", saved.client(), fields).asIdempotent());
    if (!reply.head().isSuccess()) {
      throw provider.refused(reply.refusal(), reply);
    }
  }
}
