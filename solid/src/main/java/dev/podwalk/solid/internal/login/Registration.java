package dev.podwalk.solid.internal.login;

import com.nimbusds.oauth2.sdk.Scope;
import java.net.URI;
import java.util.List;
import java.util.Map;

/** A client that a provider has just registered (RFC 7591), and the scope that it may ask for. */
record Registration(Client client, Scope scope) {
  private static final String OFFLINE_ACCESS = "offline_access";

  static Registration at(Provider provider, URI callback) {
    Scope wanted =
        scope(
            !(provider.configuration().json().get("scopes_supported") instanceof List<?> supported)
                || supported.contains(OFFLINE_ACCESS));
    Provider.Reply reply =
        provider.postJson(
            "registration_endpoint",
            Map.of(
                "client_name", "Podwalk",
                "application_type", "native",
                "token_endpoint_auth_method", "none",
                "grant_types", List.of("authorization_code", "refresh_token"),
                "response_types", List.of("code"),
                "scope", wanted.toString(),
                "redirect_uris", List.of(callback.toString())));
    String id = reply.text("client_id");
    if (!reply.head().isSuccess() || id == null || id.isBlank()) {
      throw provider.refused(reply.refusal() + " when Podwalk registered as a client", reply);
    }
    // A provider may register other values than those asked for.
    String method = reply.text("token_endpoint_auth_method");
    String granted = reply.text("scope");
    return new Registration(
        new Client(
            id,
            "none".equals(method) ? null : reply.text("client_secret"),
            "client_secret_post".equals(method)),
        granted == null ? wanted : scope(Scope.parse(granted).contains(OFFLINE_ACCESS)));
  }

  private static Scope scope(boolean withRefresh) {
    return withRefresh
        ? new Scope("openid", "webid", OFFLINE_ACCESS)
        : new Scope("openid", "webid");
  }
}
