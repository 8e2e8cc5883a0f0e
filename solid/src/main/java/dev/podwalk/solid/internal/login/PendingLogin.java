package dev.podwalk.solid.internal.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An authorization request that waits for its answer. It holds all that is needed to check that
 * answer, and is as secret as a password until then.
 *
 * @param page where the user's browser is to go
 * @param expectedWebId null if the user named only the provider
 */
public record PendingLogin(
    URI page,
    Client client,
    URI callback,
    String state,
    String nonce,
    String verifier,
    @Nullable String expectedWebId,
    Instant begun) {
  boolean isAnsweredBy(Map<String, String> parameters) {
    return MessageDigest.isEqual(
        state.getBytes(UTF_8), parameters.getOrDefault("state", "").getBytes(UTF_8));
  }

  @Override
  public String toString() {
    return "a login that comes back to " + callback;
  }
}
