package dev.podwalk.solid.internal.login;

import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A session by the client-credentials grant. It logs in on first use. */
public final class ClientCredentials extends OidcSession {
  private final Client client;

  public ClientCredentials(Provider provider, Client client) {
    this(provider, client, () -> true);
  }

  ClientCredentials(Provider provider, Client client, BooleanSupplier isStillStored) {
    super(provider, Proofs.newKey(), isStillStored);
    this.client = client;
  }

  @Override
  public String name() {
    return provider.url + " " + client.id();
  }

  @Override
  AccessToken obtain(@Nullable AccessToken spent) {
    Map<String, String> fields = Map.of("grant_type", "client_credentials", "scope", "webid");
    Provider.Reply reply =
        provider.grant(provider.form("token_endpoint", client, fields).asIdempotent(), proofs);
    if (!reply.head().isSuccess() || reply.text("access_token") == null) {
      throw provider.refused(reply.refusal() + ". Check the client id and secret", reply);
    }
    return AccessToken.in(reply, null, provider);
  }

  @Override
  void revoke() {
    // The credentials are the user's to delete, in the account that made them.
  }

  @Override
  public SavedLogin saved() {
    return new SavedLogin(provider.url, null, client, null);
  }
}
