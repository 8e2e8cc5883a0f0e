package dev.podwalk.solid.internal.login;

import static dev.podwalk.solid.internal.login.SavedLogin.required;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.podwalk.PodwalkException;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.MessageDigest;
import java.text.ParseException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An authorization request that waits for its answer. It holds all that is needed to check that
 * answer, and is as secret as a password until then.
 *
 * @param page where the user's browser is to go
 * @param isClientShared whether other logins use the same client
 * @param expectedWebId null if the user named only the provider
 */
public record AuthorizationRequest(
    String issuer,
    URI page,
    Client client,
    boolean isClientShared,
    URI callback,
    String state,
    String nonce,
    String verifier,
    @Nullable String expectedWebId,
    Instant begun) {
  static final Duration LIFETIME = Duration.ofMinutes(15);
  private static final int VERSION = 1;

  /** The values of a repeated parameter are joined, so that they match nothing. */
  static Map<String, String> parametersOf(URI answer) {
    Map<String, String> parameters = new HashMap<>();
    URLUtils.parseParameters(answer.getRawQuery())
        .forEach((name, values) -> parameters.put(name, String.join(" ", values)));
    return parameters;
  }

  boolean isAnsweredBy(Map<String, String> parameters) {
    return MessageDigest.isEqual(
        state.getBytes(UTF_8), parameters.getOrDefault("state", "").getBytes(UTF_8));
  }

  public String toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("version", VERSION);
    json.put("issuer", issuer);
    json.put("page", page.toString());
    json.put("clientId", client.id());
    if (client.secret() != null) {
      json.put("clientSecret", client.secret());
    }
    json.put("secretInForm", client.secretInForm());
    json.put("clientShared", isClientShared);
    json.put("callback", callback.toString());
    json.put("state", state);
    json.put("nonce", nonce);
    json.put("verifier", verifier);
    if (expectedWebId != null) {
      json.put("webId", expectedWebId);
    }
    json.put("begun", begun.toString());
    return JSONObjectUtils.toJSONString(json);
  }

  /** No error quotes the text. */
  static AuthorizationRequest parse(String text) {
    try {
      Map<String, Object> json = JSONObjectUtils.parse(text);
      int version = JSONObjectUtils.getInt(json, "version");
      if (version != VERSION) {
        throw new PodwalkException(
            "the pending login has format %d, and this Podwalk reads format %d. Log in again"
                .formatted(version, VERSION));
      }
      return new AuthorizationRequest(
          required(json, "issuer"),
          new URI(required(json, "page")),
          new Client(
              required(json, "clientId"),
              JSONObjectUtils.getString(json, "clientSecret"),
              JSONObjectUtils.getBoolean(json, "secretInForm")),
          JSONObjectUtils.getBoolean(json, "clientShared"),
          new URI(required(json, "callback")),
          required(json, "state"),
          required(json, "nonce"),
          required(json, "verifier"),
          JSONObjectUtils.getString(json, "webId"),
          Instant.parse(required(json, "begun")));
    } catch (ParseException | URISyntaxException | DateTimeException e) {
      throw new PodwalkException("the pending login is damaged. Log in again");
    }
  }

  @Override
  public String toString() {
    return "a login that comes back to " + callback;
  }
}
