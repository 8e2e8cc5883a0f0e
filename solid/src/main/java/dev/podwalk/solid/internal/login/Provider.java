package dev.podwalk.solid.internal.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.podwalk.LoginException;
import dev.podwalk.internal.base.settings.HttpSettings;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.Web;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.text.ParseException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An identity provider, as its configuration describes it. Thread-safe. */
public final class Provider {
  private static final int LONGEST_RESPONSE = 1 << 20;
  private static final int MOST_REDIRECTS = 5;

  record Reply(Head head, Map<String, Object> json) {
    @Nullable String text(String name) {
      return json.get(name) instanceof String text ? text : null;
    }

    /** The description is left out: a server may quote the request in it. */
    String refusal() {
      String error = String.valueOf(json.get("error"));
      return "it answered "
          + head.status()
          + (error.matches("[a-z]+(_[a-z]+)+") ? " " + error : "");
    }
  }

  /** Without a closing slash, which users and profiles write or not as they like. */
  final String url;

  /** The web app's page on which a visitor named this provider, or null if the operator did. */
  final @Nullable String namedOn;

  final Settings settings;
  final Session session;
  private @Nullable Reply configuration;

  /**
   * @param web not the engine's, whose requests may use up an origin's concurrency while they wait
   *     for a token
   */
  public Provider(String issuer, @Nullable String namedOn, HttpSettings http, Web web) {
    this.url = withoutSlash(issuer);
    this.namedOn = namedOn;
    var own = new SettingsBuilder();
    own.requestTimeout = http.requestTimeout();
    own.allowPrivateAddresses = http.access().allowPrivateAddresses();
    if (namedOn != null) {
      own.onlyOrigins = http.access().onlyOrigins();
    } else if (!http.access().onlyOrigins().isEmpty()) {
      own.onlyOrigins =
          Stream.concat(http.access().onlyOrigins().stream(), Stream.of(Urls.origin(issuer)))
              .collect(Collectors.toSet());
    }
    this.settings = own.build();
    this.session = new Session(web, settings.http());
  }

  private static String withoutSlash(String issuer) {
    return issuer.replaceAll("/+$", "");
  }

  boolean isNamedBy(@Nullable String issuer) {
    return issuer != null && url.equals(withoutSlash(issuer));
  }

  synchronized Reply configuration() {
    if (configuration == null) {
      Reply reply =
          follow(
              Request.get(url + "/.well-known/openid-configuration", namedOn, "application/json"));
      if (reply.text("token_endpoint") == null) {
        throw refused(
            "it has no OpenID configuration (HTTP " + reply.head().status() + "). Check its URL",
            reply);
      } else if (!isNamedBy(reply.text("issuer"))) {
        throw refused("its configuration is that of another issuer, " + reply.text("issuer"));
      }
      configuration = reply;
    }
    return configuration;
  }

  /** Whether a list in the configuration has a value. */
  boolean lists(String key, String value) {
    return configuration().json().get(key) instanceof List<?> values && values.contains(value);
  }

  boolean promisesPkce() {
    return lists("code_challenge_methods_supported", "S256");
  }

  boolean promisesNonce() {
    return lists("claims_supported", "nonce");
  }

  /** The URL under a key of the configuration, such as {@code token_endpoint}. */
  String endpoint(String key) {
    String endpoint = configuration().text(key);
    if (endpoint == null || !Urls.isHttp(endpoint)) {
      throw refused("it has no " + key.replace('_', ' '));
    } else if (url.startsWith("https:") && !endpoint.startsWith("https:")) {
      throw refused("its " + key.replace('_', ' ') + " is not HTTPS");
    }
    return endpoint;
  }

  Reply get(String key) {
    return follow(Request.get(endpoint(key), url, "application/json"));
  }

  /** Only for a GET: a form holds secrets, which go nowhere but to the endpoint that was named. */
  private Reply follow(Request first) {
    Request request = first;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      Reply reply = send(request);
      String target = reply.head().redirect();
      if (target == null) {
        return reply;
      } else if (!Urls.isHttp(target)
          || (url.startsWith("https:") && !target.startsWith("https:"))) {
        throw refused(request.url() + " redirects to " + target + ", which is not HTTPS");
      }
      request = request.redirectedTo(target);
    }
    throw refused(first.url() + " redirects in a loop");
  }

  Reply postJson(String key, Map<String, Object> json) {
    return send(post(key, "application/json", JSONObjectUtils.toJSONString(json)).asIdempotent());
  }

  /** A form from a client, which proves who it is by its secret if it has one. */
  Request form(String key, Client client, Map<String, String> fields) {
    Map<String, String> all = new TreeMap<>(fields);
    String secret = client.secret();
    // Nextcloud reads the client from the form alone, even beside a Basic header.
    if (!"client_credentials".equals(fields.get("grant_type"))) {
      all.put("client_id", client.id());
    }
    if (secret != null && client.secretInForm()) {
      all.put("client_secret", secret);
    }
    Request request =
        post(
            key,
            "application/x-www-form-urlencoded",
            all.entrySet().stream()
                .map(field -> field.getKey() + "=" + Urls.encode(field.getValue()))
                .collect(Collectors.joining("&")));
    if (secret == null || client.secretInForm()) {
      return request;
    }
    String pair = Urls.encode(client.id()) + ":" + Urls.encode(secret);
    return request.with(
        "Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
  }

  private Request post(String key, String type, String body) {
    Map<String, String> headers = Map.of("Content-Type", type, "Accept", "application/json");
    return new Request("POST", endpoint(key), url, headers, body, false);
  }

  /** Asks the token endpoint with a proof, and once more if it wants its nonce in that. */
  Reply grant(Request form, Proofs proofs) {
    URI uri = Urls.toUri(form.url());
    Supplier<Reply> attempt =
        () -> send(form.with("DPoP", proofs.proof("POST", uri, Spelling.AS_SENT, null)));
    Reply reply = attempt.get();
    return proofs.takeNonce(uri, reply.head().headers()) && !reply.head().isSuccess()
        ? attempt.get()
        : reply;
  }

  Reply send(Request request) {
    try {
      return Session.await(session.send(request, Provider::read));
    } catch (FetchException e) {
      throw refused(e.message());
    }
  }

  private static Reply read(Head head, InputStream body) throws IOException {
    try {
      return new Reply(
          head, JSONObjectUtils.parse(new String(body.readNBytes(LONGEST_RESPONSE), UTF_8)));
    } catch (ParseException notJson) {
      return new Reply(head, Map.of());
    }
  }

  /** The same failure, as that of a logout. */
  LoginException asLogout(LoginException failure) {
    return new LoginException(
        String.valueOf(failure.getMessage()).replaceFirst("^could not log in", "could not log out"),
        url,
        failure.status().orElse(0));
  }

  LoginException refused(String why) {
    return new LoginException("could not log in at " + url + ": " + why, url, 0);
  }

  LoginException refused(String why, Reply reply) {
    return new LoginException(
        "could not log in at " + url + ": " + why,
        url,
        reply.head().isSuccess() ? 0 : reply.head().status());
  }
}
