package dev.podwalk.internal.web.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.settings.DocumentSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.WebLink;
import dev.podwalk.internal.web.parse.JsonLd;
import dev.podwalk.internal.web.parse.Parsing;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** The JSON-LD contexts of one query, each loaded once whatever the cache does. Thread-safe. */
final class Contexts {
  private static final String ACCEPT = "application/ld+json, application/json;q=0.9, */*;q=0.1";

  private static final String LWS = "https://www.w3.org/ns/lws/v1";

  /**
   * Every listing of Linked Web Storage names this context, so it is read without a request. The
   * drafts have called a member's media type both {@code mediaType} and {@code format}.
   */
  private static final String LWS_TERMS =
      """
      {"@context": {
        "id": "@id",
        "type": "@type",
        "lws": "https://www.w3.org/ns/lws#",
        "Container": "lws:Container",
        "DataResource": "lws:DataResource",
        "Storage": "lws:Storage",
        "StorageResource": "lws:StorageResource",
        "StorageRoot": "lws:StorageRoot",
        "items": {"@id": "lws:items", "@type": "@id"},
        "totalItems": "lws:totalItems",
        "capability": "lws:capability",
        "format": "http://purl.org/dc/terms/format",
        "mediaType": "https://www.w3.org/ns/activitystreams#mediaType",
        "modified": {
          "@id": "http://purl.org/dc/terms/modified",
          "@type": "http://www.w3.org/2001/XMLSchema#dateTime"
        },
        "size": {"@id": "https://schema.org/size", "@type": "http://www.w3.org/2001/XMLSchema#long"}
      }}
      """;

  private final Session session;
  private final DocumentSettings settings;
  private final CacheLookup cache;
  private final MemoryAccount memory;
  private final Map<String, CompletableFuture<Fetched>> loaded = new ConcurrentHashMap<>();

  Contexts(Session session, DocumentSettings settings, CacheLookup cache, MemoryAccount memory) {
    this.session = session;
    this.settings = settings;
    this.cache = cache;
    this.memory = memory;
  }

  /** The contexts that the headers of plain JSON name, by JSON-LD 1.1 section 6.1. */
  static List<String> linkedFrom(Head head) {
    String type = head.mediaType();
    boolean isPlainJson =
        type.equals("application/json")
            || (type.endsWith("+json") && !type.equals("application/ld+json"));
    return isPlainJson ? head.links("http://www.w3.org/ns/json-ld#context") : List.of();
  }

  /**
   * Loads a context for a document, and blocks meanwhile. It is loaded once for each origin of such
   * documents, since the address rules depend on who links to it.
   */
  Parsing.Context load(String url, String document) {
    if (url.equals(LWS)) {
      return new Parsing.Context(LWS, LWS_TERMS.getBytes(UTF_8));
    }
    Request request = Request.get(Urls.document(url), document, ACCEPT);
    try {
      Fetched context =
          Session.await(
              loaded.computeIfAbsent(
                  Urls.origin(document) + " " + url,
                  key -> Redirects.follow(request, this::hop, session.settings().maxRedirects())));
      return new Parsing.Context(context.head().url(), ((Fetched.Raw) context).body());
    } catch (FetchException e) {
      throw FetchException.failed(
          document,
          JsonLd.CONTEXT_FAILURE,
          "needs a context that could not be loaded: " + e.message());
    }
  }

  private CompletableFuture<Fetched> hop(Request request) {
    return cache.get(
        request, bytes -> keep(request.url(), bytes), sent -> session.send(sent, this::read));
  }

  private Fetched read(Head head, InputStream body) throws IOException {
    List<String> alternates =
        head.mediaType().endsWith("json")
            ? List.of()
            : head.typedLinks("alternate").stream()
                .filter(link -> "application/ld+json".equals(link.type()))
                .map(WebLink::target)
                .toList();
    if (head.isSuccess() && !alternates.isEmpty()) {
      // JSON-LD 1.1 lets a page name its context this way, as schema.org does.
      return Alternates.redirect(head, alternates.get(0));
    }
    return new Download(head.url(), settings, bytes -> keep(head.url(), bytes)).read(head, body);
  }

  /**
   * Charges for a context. The memory is not released, since contexts are kept until the query
   * ends.
   */
  private void keep(String url, long bytes) {
    try {
      memory.charge(bytes);
    } catch (MemoryAccount.Exceeded e) {
      throw bytes > memory.limit() / 32 ? DocumentMemory.tooLarge(url) : e;
    }
  }
}
