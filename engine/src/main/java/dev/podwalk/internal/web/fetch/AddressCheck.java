package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Session;
import java.net.UnknownHostException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Applies a query's address rules to a response that it did not request itself. Otherwise the
 * cache, or another query, could hand it a document from a private address that it may not read.
 */
final class AddressCheck {
  private AddressCheck() {}

  /** The same response, or a {@link FetchException} unless {@code from} may link to the URL. */
  static CompletableFuture<Fetched> apply(
      Session session, String url, @Nullable String from, CompletableFuture<Fetched> response) {
    // Without a DNS lookup the check is cheaper than a switch to another thread.
    boolean atOnce = response.isDone() && !session.addresses().needsLookup(url, from);
    return response.thenApplyAsync(
        allowed -> {
          try {
            session.addresses().check(url, from);
            return allowed;
          } catch (UnknownHostException e) {
            throw FetchException.failed(url, "unknown host", "could not be read: unknown host");
          }
        },
        atOnce ? Runnable::run : session.web().workers());
  }
}
