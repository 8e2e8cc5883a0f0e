package dev.podwalk.internal.web.fetch;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Authenticator;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.settings.DocumentSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.Validators;
import dev.podwalk.internal.web.index.DocumentIndex;
import dev.podwalk.internal.web.parse.Syntax;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/**
 * A query's way to documents and to its user's cache on disk. It builds the requests, and {@link
 * DocumentLoader} carries them out on the engine's fetching threads. Thread-safe.
 */
public final class Fetcher implements DocumentAccess {

  private final Session session;
  private final DocumentSettings settings;
  private final CacheLookup cache;
  private final @Nullable DiskCache disk;
  private final @Nullable DiskAccess diskAccess;
  private final MemoryAccount memory;
  private final DocumentLoader loader;
  private final Alternates alternates = new Alternates();
  private final Map<String, DocumentMemory> untaken = new ConcurrentHashMap<>();

  public Fetcher(
      Session session, DocumentSettings settings, DocumentCache shared, MemoryAccount memory) {
    this.session = session;
    this.settings = settings;
    this.disk = shared.disk();
    this.diskAccess = disk == null ? null : new DiskAccess(disk, session, settings);
    this.cache = new CacheLookup(shared, session, settings, diskAccess);
    this.memory = memory;
    var parser = new ResponseParser(settings, new Contexts(session, settings, cache, memory));
    this.loader = new DocumentLoader(session, settings, cache, parser, alternates);
  }

  @Override
  public @Nullable DocumentIndex index() {
    return userCache();
  }

  /** What the user of this query has in the cache on disk; null if there is no such cache. */
  public @Nullable UserCache userCache() {
    return diskAccess == null ? null : diskAccess.userCache();
  }

  public FreshnessEvidence evidence() {
    return cache.evidence;
  }

  /** What the user has synced. The first call may have to log in. */
  public Replica replica() {
    return diskAccess == null ? Replica.NONE : diskAccess.replica();
  }

  /** Records what the user has synced. */
  public void saveReplica(Replica replica) {
    replica.write(requireNonNull(userCache()));
    requireNonNull(diskAccess).setReplica(replica);
  }

  /**
   * Whether this query would send credentials for a URL. A stored copy is used only if it was
   * requested in the same way.
   */
  public StoredResponse.Credentials credentialsAt(String url) {
    return requireNonNull(diskAccess).credentialsAt(url);
  }

  /** Waits until what has been read is on the disk. */
  public void flush() {
    requireNonNull(diskAccess).flush();
  }

  /** The documents whose stored copies a listing just read confirms, by identity. Blocks. */
  public Set<String> confirmedMembers(Fetched.Rdf listing) {
    return diskAccess != null && MemberDates.areIn(listing)
        ? diskAccess.confirmedMembers(Urls.withoutQuery(listing.url()), cache.evidence)
        : Set.of();
  }

  @Override
  public String webIdOf(Authenticator user) {
    return DiskAccess.webIdOf(user, session, disk);
  }

  /**
   * What memory or the disk holds for a URL, however stale, without a request. Empty also if this
   * query's limits or address rules forbid it. While the caller holds on to it, {@link #document}
   * does not load it again, and gives the very same list of triples if it is confirmed.
   */
  CompletableFuture<Optional<StoredCopy>> stored(Target target, @Nullable String from) {
    String url = target.url();
    Request request =
        target.headersOnly()
            ? headRequest(url, from)
            : Request.get(url, from, url.endsWith("/") ? Syntax.ACCEPT_RDF : Syntax.ACCEPT);
    return cache
        .stored(request)
        .thenApply(
            found ->
                found.map(
                    copy ->
                        new StoredCopy(
                            alternates.follow(request, copy.response()), copy.isFresh())));
  }

  /** The response that memory or the disk holds for a URL, however stale. Blocks. */
  public Optional<Fetched> storedResponse(String url, @Nullable String from) {
    return Session.await(stored(Target.document(url), from)).map(StoredCopy::response);
  }

  /** The document that memory or the disk holds for a URL, however stale. Blocks. */
  public Optional<Fetched.Rdf> storedDocument(String url) {
    return storedResponse(url, null)
        .filter(Fetched.Rdf.class::isInstance)
        .map(Fetched.Rdf.class::cast);
  }

  /**
   * Stores what a document is believed to hold now. The copy has no validators and the greatest
   * age, so it is used offline, and read again otherwise.
   */
  public void storeStale(Fetched.Rdf document, List<Statement> triples) {
    String url = document.url();
    Fetched copy = Revalidation.expired(document, triples);
    var unused =
        cache.getAnew(
            Request.get(url, null, url.endsWith("/") ? Syntax.ACCEPT_RDF : Syntax.ACCEPT),
            request -> CompletableFuture.completedFuture(copy));
  }

  public long maxDocumentBytes() {
    return settings.maxDocumentBytes();
  }

  /** Whether this query may ever ask a server about a stored response. */
  public boolean revalidates() {
    return cache.isOn() && !session.settings().access().offline();
  }

  void beforeEachRevalidation(Runnable action) {
    cache.beforeEachRevalidation(action);
  }

  private static Request headRequest(String url, @Nullable String from) {
    return new Request("HEAD", url, from, Map.of("Accept", Syntax.ACCEPT_RDF), "", false);
  }

  /** Ends the query's use of the cache on disk, and returns what went wrong with it. */
  public List<String> finish() {
    return diskAccess == null ? List.of() : diskAccess.finish();
  }

  @Override
  public Session session() {
    return session;
  }

  @Override
  public CompletableFuture<Fetched> document(String url, @Nullable String from) {
    var documentMemory = new DocumentMemory(url, session, memory);
    DocumentMemory earlier = untaken.put(url, documentMemory);
    if (earlier != null) {
      throw new IllegalStateException(url + " is on its way already");
    }
    return negotiated(url, from, request -> loader.load(request, documentMemory));
  }

  /**
   * Makes one request to the server, whatever the cache holds. Gives a 304 if the version that
   * {@code known} came with still holds.
   */
  public CompletableFuture<Fetched> anew(String url, @Nullable String from, @Nullable Head known) {
    return anew(
        url, from, sent -> known == null ? sent : Validators.ifChanged(sent, known), body -> {});
  }

  /**
   * Makes one request for a document that may be written. It asks for no compression, since proxies
   * weaken or change the ETag of what they compress.
   *
   * @param source is given the bytes that are parsed
   */
  public CompletableFuture<Fetched> verbatim(
      String url, @Nullable String from, Consumer<byte[]> source) {
    return anew(
        url,
        from,
        sent -> sent.with("Accept-Encoding", "identity").with("Cache-Control", "no-cache"),
        source);
  }

  private CompletableFuture<Fetched> anew(
      String url, @Nullable String from, UnaryOperator<Request> headers, Consumer<byte[]> source) {
    var documentMemory = new DocumentMemory(url, session, memory);
    return negotiated(
            url, from, request -> loader.loadAnew(request, documentMemory, headers, source))
        .whenComplete((response, error) -> documentMemory.close());
  }

  private static CompletableFuture<Fetched> negotiated(
      String url, @Nullable String from, Function<Request, CompletableFuture<Fetched>> get) {
    Request anyType = Request.get(url, from, Syntax.ACCEPT);
    if (!url.endsWith("/")) {
      return get.apply(anyType);
    }
    // Some servers give a folder's index.html in place of its listing to whoever accepts HTML at
    // all.
    return get.apply(Request.get(url, from, Syntax.ACCEPT_RDF))
        .thenCompose(
            response ->
                response.head().status() == 406
                    ? get.apply(anyType)
                    : CompletableFuture.completedFuture(response));
  }

  @Override
  public void taken(String url) {
    DocumentMemory documentMemory = untaken.remove(url);
    if (documentMemory != null) {
      documentMemory.close();
    }
  }

  private CompletableFuture<Fetched> hop(Request request) {
    var documentMemory = new DocumentMemory(request.url(), session, memory);
    return loader
        .load(request, documentMemory)
        .whenComplete((response, error) -> documentMemory.close());
  }

  @Override
  public CompletableFuture<Head> head(String url, String from) {
    Request request = headRequest(url, from);
    return cache
        .get(
            request,
            bytes -> {},
            sent -> session.send(sent, (head, body) -> new Fetched.Other(head)))
        .thenApply(Fetched::head);
  }

  @Override
  public CompletableFuture<Fetched.Rdf> follow(Request request) {
    return Redirects.follow(request, this::hop, session.settings().maxRedirects())
        .thenApply(Fetched.Rdf.class::cast);
  }
}
