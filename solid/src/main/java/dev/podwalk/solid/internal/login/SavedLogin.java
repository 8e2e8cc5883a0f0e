package dev.podwalk.solid.internal.login;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.podwalk.PodwalkException;
import java.text.ParseException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A session as JSON. It is as secret as a password.
 *
 * @param namedOn the callback of a web login, whose provider stays subject to the address rules
 * @param grant null for client credentials
 */
public record SavedLogin(
    String issuer, @Nullable String namedOn, Client client, @Nullable Grant grant) {
  private static final int VERSION = 1;

  /** Whether both are states of one session, whatever its tokens are by now. */
  boolean isSameSessionAs(SavedLogin other) {
    return issuer.equals(other.issuer)
        && client.equals(other.client)
        && (grant == null
            ? other.grant == null
            : other.grant != null && grant.key().equals(other.grant.key()));
  }

  public String toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("version", VERSION);
    json.put("issuer", issuer);
    if (namedOn != null) {
      json.put("namedOn", namedOn);
    }
    json.put("clientId", client.id());
    if (client.secret() != null) {
      json.put("clientSecret", client.secret());
    }
    if (client.secretInForm()) {
      json.put("secretInForm", true);
    }
    if (grant != null) {
      json.put("webId", grant.token().webId());
      json.put("key", grant.key().toJSONObject());
      json.put("accessToken", grant.token().value());
      json.put("bound", grant.token().bound());
      json.put("renewAt", grant.renewAt().toString());
      if (grant.refreshToken() != null) {
        json.put("refreshToken", grant.refreshToken());
      }
    }
    return JSONObjectUtils.toJSONString(json);
  }

  /** {@code source} says in an error where the text is from. No error quotes the text. */
  public static SavedLogin parse(String text, String source) {
    try {
      Map<String, Object> json = JSONObjectUtils.parse(text);
      int version = JSONObjectUtils.getInt(json, "version");
      if (version != VERSION) {
        throw new PodwalkException(
            source
                + " has format "
                + version
                + ", and this Podwalk reads format "
                + VERSION
                + ". Upgrade Podwalk, or log in again");
      }
      boolean byBrowser = json.containsKey("key");
      String secret =
          byBrowser
              ? JSONObjectUtils.getString(json, "clientSecret")
              : required(json, "clientSecret");
      return new SavedLogin(
          required(json, "issuer"),
          JSONObjectUtils.getString(json, "namedOn"),
          new Client(
              required(json, "clientId"), secret, Boolean.TRUE.equals(json.get("secretInForm"))),
          byBrowser ? grantIn(json) : null);
    } catch (ParseException | DateTimeException e) {
      throw new PodwalkException(source + " is damaged. Log in again");
    }
  }

  private static Grant grantIn(Map<String, Object> json) throws ParseException {
    return new Grant(
        ECKey.parse(
            Objects.requireNonNullElse(JSONObjectUtils.getJSONObject(json, "key"), Map.of())),
        new AccessToken(
            required(json, "accessToken"),
            required(json, "webId"),
            JSONObjectUtils.getBoolean(json, "bound"),
            Duration.ZERO),
        Instant.parse(required(json, "renewAt")),
        JSONObjectUtils.getString(json, "refreshToken"));
  }

  static String required(Map<String, Object> json, String name) throws ParseException {
    if (json.get(name) instanceof String text) {
      return text;
    }
    throw new ParseException(name, 0);
  }
}
