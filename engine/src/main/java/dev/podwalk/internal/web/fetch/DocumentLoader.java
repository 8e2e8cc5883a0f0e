package dev.podwalk.internal.web.fetch;

import dev.podwalk.internal.base.settings.DocumentSettings;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Turns one request into a parsed document: asks the cache, downloads and parses if the cache says
 * so, and tries once more if memory was short. It follows no redirect. Thread-safe.
 */
final class DocumentLoader {
  private final Session session;
  private final DocumentSettings settings;
  private final CacheLookup cache;
  private final ResponseParser parser;
  private final Alternates alternates;

  DocumentLoader(
      Session session,
      DocumentSettings settings,
      CacheLookup cache,
      ResponseParser parser,
      Alternates alternates) {
    this.session = session;
    this.settings = settings;
    this.cache = cache;
    this.parser = parser;
    this.alternates = alternates;
  }

  CompletableFuture<Fetched> load(Request request, DocumentMemory memory) {
    return retryIfCrowdedOut(
        request,
        memory,
        () ->
            cache
                .get(request, memory::charge, sent -> download(sent, memory, body -> {}))
                .thenCompose(response -> parsed(response, memory)));
  }

  /**
   * Asks the server, whatever the cache holds.
   *
   * @param headers adds headers to the request that is sent
   * @param source is given the bytes that are parsed
   */
  CompletableFuture<Fetched> loadAnew(
      Request request,
      DocumentMemory memory,
      UnaryOperator<Request> headers,
      Consumer<byte[]> source) {
    return retryIfCrowdedOut(
        request,
        memory,
        () -> cache.getAnew(request, sent -> download(headers.apply(sent), memory, source)));
  }

  /**
   * The cache gives an unparsed body if it holds the document under another spelling of its URL.
   */
  private CompletableFuture<Fetched> parsed(Fetched response, DocumentMemory memory) {
    return response instanceof Fetched.Raw raw
        ? CompletableFuture.supplyAsync(() -> parser.parse(raw, memory), session.web().workers())
        : CompletableFuture.completedFuture(response);
  }

  /**
   * If other documents hold the memory that this one needs, waits for its turn and tries once more.
   * Meanwhile it holds no connection and no request in the cache, since the other documents may
   * need those to finish.
   */
  private CompletableFuture<Fetched> retryIfCrowdedOut(
      Request request, DocumentMemory memory, Supplier<CompletableFuture<Fetched>> attempt) {
    return attempt
        .get()
        .exceptionallyCompose(
            error ->
                memory.wasCrowdedOut()
                    ? memory
                        .awaitTurn()
                        .thenComposeAsync(turn -> attempt.get(), session.web().workers())
                    : CompletableFuture.failedFuture(error))
        .thenApply(
            response -> {
              memory.arrived(response);
              return alternates.follow(request, response);
            });
  }

  private CompletableFuture<Fetched> download(
      Request request, DocumentMemory memory, Consumer<byte[]> source) {
    Fetched.Raw unparsed = memory.unparsed();
    CompletableFuture<Fetched> body =
        unparsed != null
            ? CompletableFuture.completedFuture(unparsed)
            : session.send(
                request,
                (head, stream) -> {
                  memory.downloadStarted();
                  return new Download(request.url(), settings, memory::charge).read(head, stream);
                });
    return body.thenApplyAsync(
        response -> {
          if (!(response instanceof Fetched.Raw raw)) {
            return response;
          }
          source.accept(raw.body());
          return parser.parse(raw, memory);
        },
        session.web()::onWorker);
  }
}
