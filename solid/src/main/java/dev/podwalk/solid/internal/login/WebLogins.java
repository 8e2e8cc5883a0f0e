package dev.podwalk.solid.internal.login;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.podwalk.internal.base.settings.HttpSettings;
import dev.podwalk.internal.web.http.Web;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Logins that come back to a web app's own callback. Any visitor can name the provider, so it
 * counts as a link from the app's page, and not as an address that the operator gave. Thread-safe.
 */
public final class WebLogins {
  /** A provider may forget a client, and would then tell only the user's browser. */
  private static final Duration REGISTRATION_LIFETIME = Duration.ofHours(1);

  private record ClientKey(String issuer, String name, URI callback) {}

  /** Registers on first use, outside the cache's own locks, which a slow provider would hold. */
  private static final class SharedClient {
    private @Nullable Registration registration;

    synchronized Registration at(Provider provider, ClientKey key) {
      if (registration == null) {
        registration = Registration.at(provider, key.name(), "web", key.callback()).shared();
      }
      return registration;
    }
  }

  private final HttpSettings settings;
  private final Web web;
  private final Cache<ClientKey, SharedClient> clients =
      Caffeine.newBuilder().maximumSize(1_000).expireAfterWrite(REGISTRATION_LIFETIME).build();

  /**
   * The logins that this instance of the app has finished, so that it refuses a replay. At another
   * instance the provider refuses it, or the app finds no pending login.
   */
  private final Cache<String, Boolean> answeredStates =
      Caffeine.newBuilder()
          .maximumSize(100_000)
          .expireAfterWrite(AuthorizationRequest.LIFETIME)
          .build();

  public WebLogins(HttpSettings settings, Web web) {
    this.settings = settings;
    this.web = web;
  }

  /** Writes a Client ID Document, as in section 5 of Solid-OIDC. */
  public static String clientIdDocument(String name, URI id, URI callback) {
    Map<String, Object> json =
        new TreeMap<>(Registration.metadata(name, callback, Registration.scope(true)));
    json.put("@context", List.of("https://www.w3.org/ns/solid/oidc-context.jsonld"));
    json.put("client_id", id.toString());
    return JSONObjectUtils.toJSONString(json);
  }

  /** {@code id} is the URL of the app's Client ID Document, or null if it has none. */
  public AuthorizationRequest begin(
      String issuerOrWebId, URI callback, String name, @Nullable URI id) {
    CodeFlow flow = CodeFlow.at(issuerOrWebId, callback.toString(), settings, web);
    return flow.begin(callback, client(flow.provider, callback, name, id));
  }

  private Registration client(Provider provider, URI callback, String name, @Nullable URI id) {
    // The scope "webid" is how a provider says that it follows Solid-OIDC.
    if (id != null && provider.lists("scopes_supported", "webid")) {
      return Registration.published(provider, id);
    } else if (!provider.promisesPkce() && !provider.promisesNonce()) {
      // Each login registers a client of its own, since nothing else would bind its code to it.
      return Registration.at(provider, name, "web", callback);
    }
    var key = new ClientKey(provider.url, name, callback);
    return clients.get(key, unused -> new SharedClient()).at(provider, key);
  }

  public SavedLogin finish(String exported, URI answer) {
    AuthorizationRequest login = AuthorizationRequest.parse(exported);
    var provider = new Provider(login.issuer(), login.callback().toString(), settings, web);
    Map<String, String> parameters = AuthorizationRequest.parametersOf(answer);
    // Any page can send the browser to the callback, so a wrong state does not use up the login.
    if (login.isAnsweredBy(parameters)
        && answeredStates.asMap().putIfAbsent(login.state(), true) != null) {
      throw provider.refused("this callback has been used already. Log in again");
    }
    return new CodeFlow(provider, login.expectedWebId()).finish(login, parameters);
  }
}
