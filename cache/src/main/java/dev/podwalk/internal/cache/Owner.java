package dev.podwalk.internal.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/** The user to whom stored responses belong. The anonymous user has the id 0 and an empty WebID. */
record Owner(long id, String webId) {
  static Owner of(@Nullable String webId) {
    return webId == null ? new Owner(0, "") : new Owner(digest(webId), webId);
  }

  /** A 64-bit cryptographic hash, so that nobody can choose a WebID with another user's id. */
  static long digest(String text) {
    try {
      return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)))
          .getLong();
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
