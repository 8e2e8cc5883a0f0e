package dev.podwalk.solid.internal.write;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.Redirects;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Session;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The documents of one update. Each is read once, and from its server, but for those that a WHERE
 * takes from the replica.
 */
final class Drafts {
  private static final int READ_AT_ONCE = 64;

  private final Fetcher fetcher;
  private final MemoryAccount memory;
  private final Map<String, CompletableFuture<Draft>> byUrl = new LinkedHashMap<>();

  Drafts(Fetcher fetcher, MemoryAccount memory) {
    this.fetcher = fetcher;
    this.memory = memory;
  }

  /**
   * Reads a document, without following a redirect. {@code from} is the document that links to it,
   * or null if the user chose it.
   */
  CompletableFuture<Draft> read(String url, @Nullable String from) {
    CompletableFuture<Draft> known = byUrl.get(Urls.identity(url));
    if (known == null || !isReusable(known, url)) {
      known = readVerbatim(url, from);
      byUrl.put(Urls.identity(url), known);
    }
    return known;
  }

  private CompletableFuture<Draft> readVerbatim(String url, @Nullable String from) {
    var source = new AtomicReference<byte @Nullable []>();
    return fetcher
        .verbatim(url, from, source::set)
        .handle((response, error) -> draft(url, response, source.get(), error));
  }

  boolean has(String url) {
    return byUrl.containsKey(Urls.identity(url));
  }

  /** Takes a response that came through the replica for the document. */
  CompletableFuture<Draft> adopt(String url, CompletableFuture<Fetched> copy) {
    CompletableFuture<Draft> adopted =
        copy.handle(
            (response, error) -> {
              Draft draft = draft(url, response, null, error);
              draft.isStoredCopy = response != null;
              return draft;
            });
    byUrl.put(Urls.identity(url), adopted);
    return adopted;
  }

  /**
   * Reads the stored copies that are to be written from their servers. One that differs stays a
   * stored copy. Returns why some could not be read.
   */
  List<Obstacle> confirmChangedCopies(Targets targets) {
    List<Draft> copies =
        all().stream()
            .filter(draft -> draft.isStoredCopy && draft.isChanged() && targets.allow(draft.url))
            .toList();
    List<Obstacle> unread = new ArrayList<>();
    for (int first = 0; first < copies.size(); first += READ_AT_ONCE) {
      List<Draft> batch = copies.subList(first, Math.min(copies.size(), first + READ_AT_ONCE));
      List<CompletableFuture<Draft>> readings =
          batch.stream().map(copy -> readVerbatim(copy.url, null)).toList();
      for (int i = 0; i < batch.size(); i++) {
        Draft current = Session.await(readings.get(i));
        batch.get(i).confirmBy(current);
        FetchException problem = current.problem();
        if (problem != null && batch.get(i).isStoredCopy) {
          unread.add(
              new Obstacle(
                  current, "a document to change could not be read: " + problem.message()));
        }
      }
    }
    return unread;
  }

  /**
   * Whether an earlier reading can serve again. It cannot if it made no request, or if the address
   * rules refused its link, since another link may be allowed.
   */
  private static boolean isReusable(CompletableFuture<Draft> known, String url) {
    if (!known.isDone() || known.isCompletedExceptionally()) {
      return true;
    }
    Draft draft = known.join();
    if (url.equals(draft.redirect()) && !url.equals(draft.url)) {
      // The server insists on this spelling.
      return false;
    }
    FetchException problem = draft.problem();
    return problem == null
        ? draft.read != null || draft.isChanged()
        : problem.kind() != FetchException.Kind.REFUSED;
  }

  private Draft draft(
      String url, @Nullable Fetched response, byte @Nullable [] source, @Nullable Throwable error) {
    if (response != null) {
      memory.charge(response.weight() + (source == null ? 0 : source.length));
      return new Draft(url, response, source, null);
    } else if (FetchException.unwrap(requireNonNull(error)) instanceof FetchException failure) {
      return new Draft(url, null, null, failure);
    }
    throw new CompletionException(FetchException.unwrap(error));
  }

  /** Reads the documents of some IRIs side by side, so that {@link #at} need not wait for each. */
  void readAhead(Stream<String> iris, Targets targets) {
    Deque<CompletableFuture<Draft>> underWay = new ArrayDeque<>();
    iris.map(Urls::document)
        .distinct()
        .filter(targets::allow)
        .forEach(
            url -> {
              if (underWay.size() == READ_AT_ONCE) {
                var unused = Session.await(underWay.remove());
              }
              underWay.add(read(url, null));
            });
  }

  /** The document of an IRI, after redirects. One that may not be written is not requested. */
  Draft at(String iri, Targets targets) {
    String url = Urls.document(iri);
    int most = fetcher.session().settings().maxRedirects();
    for (int hops = 0; hops <= most; hops++) {
      Draft unread = Draft.unread(url);
      Draft draft =
          Session.await(
              targets.allow(url)
                  ? read(url, null)
                  : byUrl.computeIfAbsent(
                      Urls.identity(url), key -> CompletableFuture.completedFuture(unread)));
      String next = draft.redirect();
      if (next == null) {
        return draft;
      }
      url = next;
    }
    throw Redirects.tooMany(iri, most)
        .fatal("nothing was written: " + iri + " redirects without end");
  }

  /** The document of an IRI that is only to be read, after redirects. */
  Draft source(String iri) {
    Draft draft = Session.await(read(Urls.document(iri), null));
    int most = fetcher.session().settings().maxRedirects();
    for (int hops = 0; hops <= most; hops++) {
      String next = draft.redirect();
      if (next == null) {
        return draft;
      }
      draft = Session.await(read(next, draft.url));
    }
    return new Draft(draft.url, null, null, Redirects.tooMany(iri, most));
  }

  /** The drafts that have arrived. A WHERE that was cut short leaves others on their way. */
  List<Draft> all() {
    return byUrl.values().stream()
        .filter(draft -> draft.isDone() && !draft.isCompletedExceptionally())
        .map(CompletableFuture::join)
        .toList();
  }
}
