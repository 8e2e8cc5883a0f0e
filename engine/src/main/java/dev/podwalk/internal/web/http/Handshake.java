package dev.podwalk.internal.web.http;

import java.net.URI;
import java.net.http.HttpClient;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/**
 * Opens one of the {@link Sockets}, and can be given up at any moment. Stopping Java 17's client is
 * not enough for that, since it leaves the connections that are in use open. Thread-safe.
 */
final class Handshake {
  private final Session session;
  private final String url;
  private final String from;
  private final CompletableFuture<Void> outcome = new CompletableFuture<>();
  private final CompletableFuture<Boolean> abandoned = new CompletableFuture<>();

  Handshake(Session session, String url, String from) {
    this.session = session;
    this.url = url;
    this.from = from;
  }

  /** {@code sender} must return the client's own future, since only that can end its request. */
  <T> CompletableFuture<T> request(BiFunction<HttpClient, URI, CompletableFuture<T>> sender) {
    return Sockets.permitted(session, url, from)
        .thenComposeAsync(
            uri -> {
              if (isAbandoned()) {
                throw new CancellationException();
              }
              session.requests.incrementAndGet();
              // The pool is never released, so that it is not replaced under a quiet socket.
              CompletableFuture<T> sent =
                  sender.apply(session.web.lasting().acquire().client(), uri);
              // Cancel a copy of the future. That still ends the request, but a response that has
              // just come reaches its reader, which alone can close it by then.
              whenAbandoned(() -> sent.copy().cancel(true));
              return sent;
            },
            // Signing a request may wait for a token.
            session.web.workers());
  }

  void endWith(CompletableFuture<?> lastStep) {
    var unused =
        lastStep.whenComplete(
            (value, error) -> {
              if (error == null) {
                outcome.complete(null);
              } else {
                outcome.completeExceptionally(error);
              }
            });
  }

  CompletableFuture<Void> outcome() {
    return outcome;
  }

  /** Runs {@code hangUp} at once if the handshake has been abandoned already. */
  void whenAbandoned(Runnable hangUp) {
    var unused = abandoned.thenRun(hangUp);
  }

  boolean isAbandoned() {
    return abandoned.isDone();
  }

  void abandon() {
    abandoned.complete(true);
    outcome.cancel(false);
  }
}
