package dev.podwalk.solid.internal.login;

import com.nimbusds.oauth2.sdk.Scope;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A client that a provider knows, and the scope that it may ask for.
 *
 * @param isShared whether the client serves more than one login
 */
record Registration(Client client, Scope scope, boolean isShared) {
  private static final String OFFLINE_ACCESS = "offline_access";

  /** Registers a client for one login (RFC 7591). {@code type} is {@code native} or {@code web}. */
  static Registration at(Provider provider, String name, String type, URI callback) {
    Scope wanted = scopeAt(provider);
    Map<String, Object> metadata = metadata(name, callback, wanted);
    metadata.put("application_type", type);
    Provider.Reply reply = provider.postJson("registration_endpoint", metadata);
    String id = reply.text("client_id");
    if (!reply.head().isSuccess() || id == null || id.isBlank()) {
      throw provider.refused(reply.refusal() + " when " + name + " registered as a client", reply);
    }
    // A provider may register other values than those asked for.
    String method = reply.text("token_endpoint_auth_method");
    String granted = reply.text("scope");
    return new Registration(
        new Client(
            id,
            "none".equals(method) ? null : reply.text("client_secret"),
            "client_secret_post".equals(method)),
        granted == null ? wanted : scope(Scope.parse(granted).contains(OFFLINE_ACCESS)),
        false);
  }

  /** The client of a Client ID Document, which the provider fetches by itself. */
  static Registration published(Provider provider, URI id) {
    return new Registration(new Client(id.toString(), null), scopeAt(provider), true);
  }

  Registration shared() {
    return new Registration(client, scope, true);
  }

  /** What a registration and a Client ID Document both say of a client. */
  static Map<String, Object> metadata(String name, URI callback, Scope scope) {
    return new HashMap<>(
        Map.of(
            "client_name", name,
            "token_endpoint_auth_method", "none",
            "grant_types", List.of("authorization_code", "refresh_token"),
            "response_types", List.of("code"),
            "scope", scope.toString(),
            "redirect_uris", List.of(callback.toString())));
  }

  private static Scope scopeAt(Provider provider) {
    return scope(
        !provider.configuration().json().containsKey("scopes_supported")
            || provider.lists("scopes_supported", OFFLINE_ACCESS));
  }

  static Scope scope(boolean withRefresh) {
    return withRefresh
        ? new Scope("openid", "webid", OFFLINE_ACCESS)
        : new Scope("openid", "webid");
  }
}
