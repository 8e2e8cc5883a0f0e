package dev.podwalk.solid.internal.pod;

import dev.podwalk.Authenticator;
import dev.podwalk.PodwalkException;
import dev.podwalk.RequestException;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.settings.HttpSettings;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.live.LiveQueries;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.fetch.Redirects;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import dev.podwalk.internal.web.http.Request;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.parse.Syntax;
import dev.podwalk.solid.internal.OwnOrigins;
import dev.podwalk.solid.internal.write.OwnWrites;
import dev.podwalk.solid.internal.write.WriteResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The requests of one operation on a pod, under the engine's rules and one user's login. */
public final class PodSession implements AutoCloseable {
  private final MemoryAccount memory;
  private final Fetcher fetcher;
  private final LiveQueries watches;
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private @Nullable List<String> storages;

  public PodSession(Engine engine, LiveQueries watches, Settings settings) {
    this.watches = watches;
    this.memory = new MemoryAccount(settings.run().maxMemory());
    this.fetcher = engine.newFetcher(settings, memory);
  }

  /** Logs in, and learns which origins are the user's own. It comes before any request. */
  public void logIn() {
    fetcher.session().checkLoggedIn();
    OwnOrigins.trust(fetcher, warnings::add);
  }

  public Fetcher fetcher() {
    return fetcher;
  }

  /** Null if nobody is logged in. */
  public @Nullable String webId() {
    Authenticator user = fetcher.session().settings().access().authenticator();
    return user == null ? null : fetcher.webIdOf(user);
  }

  /** The storages that the profile names, or else the one that it lies in. */
  public List<String> storages() {
    if (storages == null) {
      storages = OwnOrigins.trustAndFindStorages(fetcher, warnings::add);
    }
    return storages;
  }

  /** The user's first storage. */
  public String storage() {
    String webId = webId();
    if (webId == null) {
      throw new PodwalkException("nobody is logged in, so there is no own storage. Log in first");
    } else if (storages().isEmpty()) {
      throw new PodwalkException(
          "no storage was found for "
              + webId
              + (warnings.isEmpty()
                  ? ". Name one in the profile, as pim:storage"
                  : ": " + warnings.get(0)));
    }
    return storages().get(0);
  }

  /** Sends one request, past the caches. */
  public WriteResponse send(Request request) {
    return Session.await(fetcher.session().send(request, WriteResponse::read));
  }

  /** Asks the server for the headers of a URL. {@code from} is null if the user named it. */
  public Head head(String url, @Nullable String from) {
    return send(new Request("HEAD", url, from, Map.of("Accept", acceptFor(url)), "", false)).head();
  }

  /** Some servers give a folder's index.html in place of its listing to whoever accepts HTML. */
  static String acceptFor(String url) {
    return url.endsWith("/") ? Syntax.ACCEPT_RDF : "*/*";
  }

  /** Reads a document through its redirects: from its server, unless the engine is offline. */
  public Fetched read(String url, @Nullable String from) {
    HttpSettings http = fetcher.session().settings();
    if (http.access().offline()) {
      return Session.await(
          fetcher.follow(
              Request.get(url, from, url.endsWith("/") ? Syntax.ACCEPT_RDF : Syntax.ACCEPT)));
    }
    Fetched response = Session.await(fetcher.anew(url, from, null));
    for (int redirects = 0; ; redirects++) {
      String target = response.head().redirect();
      if (target == null) {
        return response;
      } else if (redirects >= http.maxRedirects()) {
        throw Redirects.tooMany(url, http.maxRedirects());
      }
      response = Session.await(fetcher.anew(target, response.head().url(), null));
    }
  }

  /** Returns the document in a response, or throws why there is none, or only a part. */
  static Fetched.Rdf whole(Fetched response) {
    String url = response.head().url();
    if (!(response instanceof Fetched.Rdf document)) {
      throw response.head().isSuccess()
          ? new RequestException(url + " is not RDF", url, 0)
          : FetchException.status(url, response.head());
    } else if (document.loss().isPresent()) {
      throw new RequestException(url + " " + document.loss().get(), url, 0);
    }
    return document;
  }

  static boolean isAbsent(Head head) {
    return head.status() == 404 || head.status() == 410;
  }

  /** Tells the caches, the watches and the replica that a resource was stored or deleted. */
  public void wrote(String url, boolean exists) {
    ownWrites().record(url, exists);
    if (exists && fetcher.userCache() != null) {
      try {
        Session.await(fetcher.anew(url, null, null));
      } catch (FetchException | PodwalkException e) {
        // The write stands. The stored listing names it, so the next query asks for it.
      }
    }
  }

  void mayHaveWritten(String url) {
    ownWrites().forget(url);
  }

  private OwnWrites ownWrites() {
    return new OwnWrites(fetcher, watches, warnings::add);
  }

  @Override
  public void close() {
    fetcher.session().close();
    var unused = fetcher.finish();
    memory.close();
  }
}
