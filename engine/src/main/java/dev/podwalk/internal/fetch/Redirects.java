package dev.podwalk.internal.fetch;

import dev.podwalk.internal.http.FetchException;
import dev.podwalk.internal.http.Request;
import dev.podwalk.internal.settings.Settings;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Follows redirects, for the requests that the frontier does not keep track of. */
public final class Redirects {
  private Redirects() {}

  /** Fails with a {@link FetchException} unless the hops end at a response with a body. */
  static CompletableFuture<Fetched> follow(
      Request request, Function<Request, CompletableFuture<Fetched>> hop, Settings settings) {
    return follow(request, hop, settings, 0);
  }

  private static CompletableFuture<Fetched> follow(
      Request request,
      Function<Request, CompletableFuture<Fetched>> hop,
      Settings settings,
      int redirects) {
    return hop.apply(request)
        .thenCompose(
            response -> {
              if (!(response instanceof Fetched.Other other)) {
                return CompletableFuture.completedFuture(response);
              }
              String target = other.head().redirect();
              if (target == null) {
                throw other.problem();
              } else if (redirects >= settings.maxRedirects) {
                throw tooMany(request.url(), settings);
              }
              return follow(request.redirectedTo(target), hop, settings, redirects + 1);
            });
  }

  public static FetchException tooMany(String url, Settings settings) {
    return FetchException.failed(
        url,
        "too many redirects",
        "redirects in a loop, or more than "
            + settings.maxRedirects
            + " times. See --max-redirects");
  }
}
