package dev.podwalk.internal.web.fetch;

import dev.podwalk.Authenticator;
import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.settings.DocumentSettings;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.Trust;
import dev.podwalk.internal.web.parse.Syntax;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One query's access to its user's {@link UserCache}. It decides which stored copies the query may
 * use, and which responses are stored or removed. Thread-safe.
 */
final class DiskAccess {
  private static final Duration PATIENCE = Duration.ofMillis(250);
  private static final Set<Integer> GONE = Set.of(401, 403, 404, 410);

  private final DiskCache disk;
  private final Session session;
  private final DocumentSettings settings;
  private volatile @Nullable UserCache userCache;
  private volatile @Nullable Replica replica;

  DiskAccess(DiskCache disk, Session session, DocumentSettings settings) {
    this.disk = disk;
    this.session = session;
    this.settings = settings;
  }

  /** The cache of the query's user. The first call may log in, to learn the WebID. */
  UserCache userCache() {
    UserCache known = userCache;
    return known == null ? findUserCache() : known;
  }

  private synchronized UserCache findUserCache() {
    UserCache found = userCache;
    if (found == null) {
      Authenticator user = session.settings().access().authenticator();
      String webId = user == null ? null : webIdOf(user, session, disk);
      if (webId != null && user instanceof DiskCache.Login login && !isOffline()) {
        disk.rememberWebId(login, webId);
      }
      found = disk.userCache(webId);
      userCache = found;
    }
    return found;
  }

  /** What the user had synced when this was first asked. */
  Replica replica() {
    Replica known = replica;
    if (known == null) {
      known = disk.hasReplica() ? Replica.read(userCache()) : Replica.NONE;
      replica = known;
    }
    return known;
  }

  void setReplica(Replica grown) {
    replica = grown;
  }

  /**
   * The identities of the documents in a container whose stored copies its listing has confirmed.
   */
  Set<String> confirmedMembers(String container, FreshnessEvidence evidence) {
    Instant now = Instant.now();
    Set<String> confirmed = new HashSet<>();
    userCache()
        .heads(container)
        .forEach(
            (url, stored) -> {
              if (stored.response().head().isSuccess()
                  && stored.credentials() == credentialsAt(url)
                  && evidence.confirms(
                      url, stored.listedVersion(), Duration.between(stored.received(), now))) {
                confirmed.add(url);
              }
            });
    return confirmed;
  }

  void flush() {
    disk.flush();
  }

  static String webIdOf(Authenticator user, Session session, @Nullable DiskCache disk) {
    if (!session.settings().access().offline() || !(user instanceof DiskCache.Login login)) {
      return session.awaitUnlessClosed(user::webId);
    }
    String known = login.knownWebId();
    String webId = known != null || disk == null ? known : disk.webIdOf(login);
    if (webId == null) {
      throw new PodwalkException(
          "the cache does not know the WebID of this login. Use it once with cacheDirectory() and without offline(true)");
    }
    return webId;
  }

  /** Blocks. Null if there is no copy that this query may use or revalidate. */
  DocumentCache.@Nullable Copy load(Request request, LongConsumer chargeMemory) {
    String url = request.url();
    if (session.isClosed()) {
      throw new CancellationException();
    }
    StoredResponse stored = userCache().get(url, variantOf(request), chargeMemory);
    if (stored == null || (!isOffline() && stored.credentials() != credentialsAt(url))) {
      return null;
    }
    Fetched response = stored.response();
    if (response instanceof Fetched.Rdf && stored.maxNesting() > settings.maxNesting()) {
      return null;
    } else if (sizeOf(response) > settings.maxDocumentBytes()) {
      if (isOffline()) {
        throw Download.tooLarge(url, settings);
      }
      return null;
    }
    if (isOffline() && stored.privateAddress()) {
      session.addresses().markPrivate(url);
    }
    long age = Duration.between(stored.received(), Instant.now()).toNanos();
    return new DocumentCache.Copy(
        response,
        Freshness.of(response.head(), stored.requested(), stored.received()),
        session.web().scheduler().nanoTime() - age,
        stored.listedVersion());
  }

  void save(
      Request request,
      Revalidation.Outcome outcome,
      Freshness freshness,
      Instant requested,
      Instant received,
      @Nullable String listedVersion,
      boolean isInReplica) {
    String url = request.url();
    String variant = variantOf(request);
    Head head = outcome.response().head();
    if (hasUserInfo(url)) {
      return;
    }
    boolean denied =
        (head.status() == 401 || head.status() == 403) && request.method().equals("GET");
    // An error to a HEAD is stored, since its Link header can still say that the URL is a storage.
    // A replica stores each 401 and 403, so that its queries can report them without asking again.
    boolean storable =
        freshness.storable()
            || (denied && isInReplica)
            || (freshness.keptForOffline()
                && (head.status() < 400 || request.method().equals("HEAD")));
    // Some servers refuse every HEAD, which says nothing of the document.
    boolean gone = GONE.contains(head.status()) && request.method().equals("GET");
    if (denied) {
      userCache().withdraw(url);
    } else if (gone || (!storable && head.status() < 400 && request.method().equals("GET"))) {
      userCache().remove(url);
    }
    if (storable) {
      var stored =
          new StoredResponse(
              outcome.response(),
              requested,
              received,
              credentialsAt(url),
              settings.maxNesting(),
              session.addresses().isKnownPrivate(url),
              listedVersion == null || denied || MemberDates.isListing(outcome.response())
                  ? null
                  : listedVersion);
      if (outcome.unchanged()) {
        userCache().refresh(variant, stored);
      } else {
        userCache().put(variant, stored);
      }
      if (variant.equals(UserCache.DOCUMENT)
          && (denied || outcome.response() instanceof Fetched.Rdf)
          && !UserCache.isIndexed(variant, outcome.response())) {
        userCache().markUnindexed(url);
      }
    } else if (head.status() < 400 && request.method().equals("GET")) {
      userCache().markUnindexed(url);
    }
  }

  /** Waits briefly for the query's writes, and returns the cache's warnings. */
  List<String> finish() {
    UserCache used = userCache;
    if (used == null) {
      return List.of();
    }
    disk.flush(PATIENCE);
    return used.warnings();
  }

  private boolean isOffline() {
    return session.settings().access().offline();
  }

  StoredResponse.Credentials credentialsAt(String url) {
    Trust.Identity identity = session.trust().identityAt(url);
    if (identity == null) {
      return StoredResponse.Credentials.NONE;
    }
    return identity.onlyIfAsked()
        ? StoredResponse.Credentials.IF_ASKED
        : StoredResponse.Credentials.SENT;
  }

  private static String variantOf(Request request) {
    String accept = request.headers().getOrDefault("Accept", "");
    boolean traversed = accept.equals(Syntax.ACCEPT) || accept.equals(Syntax.ACCEPT_RDF);
    return traversed && request.method().equals("GET")
        ? UserCache.DOCUMENT
        : request.method() + " " + Integer.toHexString(accept.hashCode());
  }

  private static long sizeOf(Fetched response) {
    if (response instanceof Fetched.Rdf document) {
      return document.size();
    }
    return response instanceof Fetched.Raw raw ? raw.body().length : 0;
  }

  /** A URL with user information may hold a password, and so is never stored. */
  private static boolean hasUserInfo(String url) {
    int at = url.indexOf('@');
    return at >= 0 && url.lastIndexOf('/', at) == url.indexOf("//") + 1;
  }
}
