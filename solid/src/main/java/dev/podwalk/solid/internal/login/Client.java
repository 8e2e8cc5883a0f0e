package dev.podwalk.solid.internal.login;

import org.jspecify.annotations.Nullable;

/**
 * What a provider knows this program as.
 *
 * @param secret null for a public client
 * @param secretInForm whether the provider wants the secret in the form, and not in a Basic header
 */
public record Client(String id, @Nullable String secret, boolean secretInForm) {
  public Client(String id, @Nullable String secret) {
    this(id, secret, false);
  }

  @Override
  public String toString() {
    return "the client " + id;
  }
}
