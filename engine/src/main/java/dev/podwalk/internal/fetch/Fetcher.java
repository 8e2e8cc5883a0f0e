package dev.podwalk.internal.fetch;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.http.FetchException;
import dev.podwalk.internal.http.Head;
import dev.podwalk.internal.http.Request;
import dev.podwalk.internal.http.Session;
import dev.podwalk.internal.limit.Memory;
import dev.podwalk.internal.parse.DocumentParser;
import dev.podwalk.internal.parse.Parsing;
import dev.podwalk.internal.parse.Syntax;
import dev.podwalk.internal.parse.Triples;
import dev.podwalk.internal.settings.Settings;
import dev.podwalk.internal.url.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpHeaders;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Fetches and parses for one query, on the engine's fetching threads. Thread-safe. */
public final class Fetcher {
  private static final String CONTEXT_TYPES =
      "application/ld+json, application/json;q=0.9, */*;q=0.1";

  /** A body is held as bytes, once more while it grows, and as text. */
  private static final int COPIES_OF_A_BODY = 4;

  private final Session session;
  private final Settings settings;
  private final DocumentCache cache;
  private final Memory memory;
  private final Map<String, CompletableFuture<byte[]>> contexts = new ConcurrentHashMap<>();

  public Fetcher(Session session, Settings settings, DocumentCache cache, Memory memory) {
    this.session = session;
    this.settings = settings;
    this.cache = cache;
    this.memory = memory;
  }

  public Session session() {
    return session;
  }

  /** One hop: gives a document, or the response that stands in its place. */
  public CompletableFuture<Fetched> document(String url, @Nullable String from) {
    return document(Request.get(url, from, Syntax.ACCEPT));
  }

  private CompletableFuture<Fetched> document(Request request) {
    return cache.get(
        request,
        session,
        settings,
        sent -> {
          var held = new Held(request.url());
          return session
              .send(
                  sent,
                  (head, body) ->
                      isWorthReading(head) ? read(head, body, held) : new Fetched.Other(head))
              .thenApplyAsync(
                  response -> response instanceof Fetched.Raw raw ? parse(raw, held) : response,
                  session.web()::onWorker)
              .whenComplete((response, error) -> held.release());
        });
  }

  /** Asks only for the headers of a URL. */
  public CompletableFuture<Head> head(String url, String from) {
    var request =
        new Request("HEAD", url, from, Map.of("Accept", "text/turtle, */*;q=0.1"), "", false);
    return cache
        .get(
            request,
            session,
            settings,
            sent -> session.send(sent, (head, body) -> new Fetched.Other(head)))
        .thenApply(Fetched::head);
  }

  /** Follows redirects, and fails with a {@link FetchException} unless they end at a document. */
  public CompletableFuture<Fetched.Rdf> follow(Request request) {
    return follow(request, this::document, 0).thenApply(Fetched.Rdf.class::cast);
  }

  private CompletableFuture<Fetched> follow(
      Request request, Function<Request, CompletableFuture<Fetched>> hop, int redirects) {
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
                throw tooManyRedirects(request.url(), settings);
              }
              return follow(request.redirectedTo(target), hop, redirects + 1);
            });
  }

  public static FetchException tooManyRedirects(String url, Settings settings) {
    return FetchException.failed(
        url,
        "too many redirects",
        "redirects in a loop, or more than "
            + settings.maxRedirects
            + " times. See --max-redirects");
  }

  private static boolean isWorthReading(Head head) {
    return head.isSuccess()
        && (Syntax.declared(head.mediaType()) != null || !Syntax.isMedia(head.mediaType()));
  }

  private Fetched read(Head head, InputStream body, Held held) throws IOException {
    if (head.status() == 206) {
      throw FetchException.failed(head.url(), "broken response", "came only in part");
    }
    byte[] start =
        Syntax.declared(head.mediaType()) == null ? body.readNBytes(Syntax.PEEK) : new byte[0];
    if (start.length > 0 && Syntax.guess(start) == null) {
      return new Fetched.Other(head);
    }
    long announced = head.length();
    byte[] buffer = start;
    int size = start.length;
    for (int count = 0; count >= 0; count = body.read(buffer, size, buffer.length - size)) {
      size += count;
      if (Math.max(size, announced) > settings.maxDocumentBytes) {
        throw FetchException.failed(
            head.url(),
            "too large",
            "is larger than " + settings.maxDocumentBytes + " bytes. Raise --max-document-size");
      } else if (size == buffer.length) {
        long length =
            Math.min(
                settings.maxDocumentBytes + 1,
                Math.max(announced > 0 ? announced + 1 : 8192, 2L * size));
        held.accept(COPIES_OF_A_BODY * (length - buffer.length));
        buffer = Arrays.copyOf(buffer, (int) length);
      }
    }
    return new Fetched.Raw(head, Arrays.copyOf(buffer, size));
  }

  private Fetched parse(Fetched.Raw raw, Held held) {
    Head head = raw.head();
    try {
      var parsing =
          new Parsing(head.url(), settings.maxNesting, url -> context(url, head.url()), held);
      Triples triples = DocumentParser.parse(raw.body(), head.mediaType(), head.charset(), parsing);
      return triples == null
          ? new Fetched.Other(head)
          : new Fetched.Rdf(
              head,
              triples.statements(),
              List.copyOf(triples.warnings()),
              1_000 + triples.weight());
    } catch (FetchException | PodwalkException | CancellationException e) {
      throw e;
    } catch (Parsing.TooDeep e) {
      throw FetchException.failed(head.url(), "too deep", String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      // Parsers throw more than their own exception at input that they did not foresee.
      String fault = Objects.requireNonNullElse(e.getMessage(), "the parser gave up");
      throw FetchException.failed(
          head.url(),
          "bad syntax",
          "is not valid RDF: " + fault.substring(0, Math.min(fault.length(), 300)));
    } catch (StackOverflowError e) {
      throw FetchException.failed(head.url(), "too deep", "nests too deep to be parsed");
    }
  }

  /** Loaded once a query, whatever the cache does; the address rules are asked for each origin. */
  private byte[] context(String url, String document) {
    try {
      return Session.await(
          contexts.computeIfAbsent(
              Urls.origin(document) + " " + url,
              key ->
                  follow(
                          Request.get(Urls.document(url), document, CONTEXT_TYPES),
                          this::contextHop,
                          0)
                      .thenApply(response -> ((Fetched.Raw) response).body())));
    } catch (FetchException e) {
      throw FetchException.failed(
          document, "JSON-LD context", "needs a context that could not be loaded: " + e.message());
    }
  }

  private CompletableFuture<Fetched> contextHop(Request request) {
    return cache.get(
        request,
        session,
        settings,
        sent ->
            session.send(
                sent,
                (head, body) -> {
                  List<String> alternates =
                      head.mediaType().endsWith("json") ? List.of() : head.links("alternate");
                  if (head.isSuccess() && !alternates.isEmpty()) {
                    // JSON-LD 1.1 lets a page name its context this way, as schema.org does.
                    return new Fetched.Other(
                        new Head(
                            head.url(),
                            303,
                            HttpHeaders.of(Map.of("Location", alternates), (name, value) -> true)));
                  }
                  return head.isSuccess()
                      ? read(head, body, new Held(head.url()))
                      : new Fetched.Other(head);
                }));
  }

  /** The memory that one document takes while it is read and parsed. */
  private final class Held implements LongConsumer {
    private final AtomicLong bytes = new AtomicLong();
    private final String url;

    Held(String url) {
      this.url = url;
    }

    @Override
    public void accept(long more) {
      if (session.isClosed()) {
        throw new CancellationException();
      }
      try {
        memory.charge(more);
      } catch (Memory.Exceeded e) {
        // A document that is itself to blame fails alone, and the query goes on.
        boolean toBlame = bytes.get() + more > settings.maxMemory / 16;
        throw toBlame
            ? FetchException.failed(
                url,
                "too large",
                "needs more memory than is left. Raise --max-memory and the heap (-Xmx)")
            : e;
      }
      bytes.addAndGet(more);
    }

    void release() {
      memory.charge(-bytes.getAndSet(0));
    }
  }
}
