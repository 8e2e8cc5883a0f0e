package dev.podwalk.internal.web.fetch;

import dev.podwalk.Authenticator;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.index.DocumentIndex;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The Web as the cache remembers it, however stale. Whatever is asked for and is not fresh is
 * offered to the {@link Prefetcher}. Nothing that it gives may reach an answer. Thread-safe.
 */
public final class StoredDocuments implements DocumentAccess {
  private final Fetcher fetcher;
  private final Prefetcher prefetcher;

  /**
   * This session sends nothing. It is separate from the query's, so that a stale profile cannot
   * make the query send credentials to an origin.
   */
  private final Session session;

  private volatile boolean lackedDocument;

  StoredDocuments(Fetcher fetcher, Prefetcher prefetcher) {
    this.fetcher = fetcher;
    this.prefetcher = prefetcher;
    this.session = new Session(fetcher.session().web(), fetcher.session().settings());
  }

  static FetchException notStored(String url) {
    return FetchException.skipped(url, "not stored");
  }

  /** Whether a document was asked for that exists, but is not stored. */
  public boolean lackedDocument() {
    return lackedDocument;
  }

  @Override
  public CompletableFuture<Fetched> document(String url, @Nullable String from) {
    return visit(Target.document(url), from);
  }

  @Override
  public CompletableFuture<Head> head(String url, String from) {
    return visit(Target.headers(url), from).thenApply(Fetched::head);
  }

  private CompletableFuture<Fetched> visit(Target target, @Nullable String from) {
    return fetcher
        .stored(target, from)
        .thenCompose(copy -> useOrOffer(target, from, copy.orElse(null)));
  }

  private CompletableFuture<Fetched> useOrOffer(
      Target target, @Nullable String from, @Nullable StoredCopy copy) {
    if (copy == null) {
      // Most redirects cannot be stored, but what they lead to may be.
      return prefetcher
          .offer(target, from)
          .thenApply(
              response -> {
                if (response.isEmpty()) {
                  lackedDocument = true;
                  throw notStored(target.url());
                }
                return response.get();
              });
    } else if (!copy.isFresh()) {
      var unused = prefetcher.offer(target, from);
    }
    return CompletableFuture.completedFuture(copy.response());
  }

  /** The query makes such requests before it starts, so they are not offered. */
  @Override
  public CompletableFuture<Fetched.Rdf> follow(Request request) {
    return Redirects.follow(request, this::storedHop, session.settings().maxRedirects())
        .thenApply(Fetched.Rdf.class::cast);
  }

  private CompletableFuture<Fetched> storedHop(Request request) {
    return fetcher
        .stored(Target.document(request.url()), request.from())
        .thenApply(copy -> copy.orElseThrow(() -> notStored(request.url())).response());
  }

  @Override
  public void taken(String url) {}

  @Override
  public String webIdOf(Authenticator user) {
    return fetcher.webIdOf(user);
  }

  @Override
  public Session session() {
    return session;
  }

  @Override
  public @Nullable DocumentIndex index() {
    return fetcher.index();
  }
}
