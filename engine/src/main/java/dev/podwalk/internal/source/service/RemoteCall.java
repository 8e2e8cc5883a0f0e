package dev.podwalk.internal.source.service;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Redirects;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** One query to an endpoint, whose rows reach the query's thread as they are parsed. */
final class RemoteCall {
  private static final String ACCEPT =
      "application/sparql-results+json, application/sparql-results+xml;q=0.8";

  /**
   * A long query is posted as a form, which every endpoint accepts. Some never answer a query that
   * is posted directly, or misread its encoding.
   */
  private static final String FORM = "application/x-www-form-urlencoded; charset=UTF-8";

  private static final int LONGEST_GET = 1_500;

  /** Hears of the rows, and then either {@link #ended} or {@link #failed}. */
  interface Listener {
    void row(BindingSet row);

    /** {@code cut} says why rows are missing; it is null if none are known to be. */
    void ended(@Nullable String cut);

    void failed(FetchException failure);
  }

  private record Reply(@Nullable String redirect, @Nullable String cut) {}

  private final RemoteEndpoint endpoint;
  private final Session session;
  private final String query;
  private final Listener listener;
  private final ResultsReader reader;

  /** Bounded, so that a busy query slows the download. */
  private final BlockingQueue<BindingSet> rows = new LinkedBlockingQueue<>(4_096);

  private final AtomicBoolean drainDue = new AtomicBoolean();
  private @Nullable CompletableFuture<?> response;
  private boolean cancelled;

  private RemoteCall(RemoteEndpoint endpoint, String query, Listener listener) {
    this.endpoint = endpoint;
    this.session = endpoint.io().fetcher().session();
    this.query = query;
    this.listener = listener;
    this.reader = new ResultsReader(endpoint, this::pass);
  }

  static RemoteCall send(RemoteEndpoint endpoint, String query, Listener listener) {
    var call = new RemoteCall(endpoint, query, listener);
    String exclusion = call.session.addresses().exclusion(endpoint.url());
    if (exclusion != null) {
      endpoint
          .io()
          .inbox()
          .post(() -> listener.failed(FetchException.skipped(endpoint.url(), exclusion)));
    } else {
      call.send(Urls.document(endpoint.url()), endpoint.from(), 0);
    }
    return call;
  }

  private void send(String target, @Nullable String from, int redirects) {
    String form = "query=" + Urls.encode(query);
    String url = target + (target.contains("?") ? "&" : "?") + form;
    Request request =
        url.length() <= LONGEST_GET
            ? new Request("GET", url, from, Map.of("Accept", ACCEPT), "", true)
            : new Request(
                    "POST",
                    target,
                    from,
                    Map.of("Accept", ACCEPT, "Content-Type", FORM),
                    form,
                    true)
                .asIdempotent();
    CompletableFuture<Reply> sent =
        session.send(
            request,
            (head, body) ->
                new Reply(
                    head.redirect(),
                    head.redirect() == null ? reader.read(head, body).orElse(null) : null));
    response = sent;
    endpoint
        .io()
        .inbox()
        .whenDone(
            sent,
            reply -> {
              drain();
              if (cancelled) {
                return;
              } else if (reply.redirect() == null) {
                listener.ended(reply.cut());
              } else if (redirects < session.settings().maxRedirects()) {
                send(reply.redirect().replaceFirst("[?&]query=[^&]*$", ""), target, redirects + 1);
              } else {
                listener.failed(Redirects.tooMany(target, session.settings().maxRedirects()));
              }
            },
            failure -> {
              drain();
              if (!cancelled) {
                listener.failed(
                    new FetchException(
                        failure.kind(),
                        target,
                        failure.reason(),
                        failure.message().replace(url, target)));
              }
            });
  }

  void cancel() {
    cancelled = true;
    if (response != null) {
      response.cancel(false);
    }
  }

  long bytes() {
    return reader.bytes();
  }

  private void pass(BindingSet row) {
    try {
      rows.put(row);
    } catch (InterruptedException e) {
      throw new CancellationException();
    }
    if (!drainDue.getAndSet(true)) {
      endpoint.io().inbox().post(this::drain);
    }
  }

  private void drain() {
    drainDue.set(false);
    List<BindingSet> batch = new ArrayList<>();
    rows.drainTo(batch);
    if (!cancelled) {
      batch.forEach(listener::row);
    }
  }
}
