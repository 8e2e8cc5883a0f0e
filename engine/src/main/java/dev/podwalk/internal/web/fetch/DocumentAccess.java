package dev.podwalk.internal.web.fetch;

import dev.podwalk.Authenticator;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.index.DocumentIndex;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** How the sources of a query get documents. Thread-safe. */
public interface DocumentAccess {
  Session session();

  /** The WebID of a user. Online this may log in. */
  String webIdOf(Authenticator user);

  /** The index of the cache on disk, as the query's user sees it; null without such a cache. */
  @Nullable DocumentIndex index();

  /**
   * Makes one request, and follows no redirect. Gives a document, or else the redirect or error
   * that came. Whatever the outcome, call {@link #taken} afterwards, since other documents may wait
   * for its memory.
   */
  CompletableFuture<Fetched> document(String url, @Nullable String from);

  /** Says that the query is done with what {@link #document} gave for a URL. */
  void taken(String url);

  /** Asks only for the headers of a URL. */
  CompletableFuture<Head> head(String url, String from);

  /** Follows redirects, and fails with a {@link FetchException} unless they end at a document. */
  CompletableFuture<Fetched.Rdf> follow(Request request);
}
