package dev.podwalk.solid;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Authenticator;
import dev.podwalk.InvalidQueryException;
import dev.podwalk.Results;
import dev.podwalk.UpdateReport;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.base.url.SeedLines;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.live.LiveQueries;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.run.Strategies;
import dev.podwalk.internal.web.fetch.DiskCache;
import dev.podwalk.internal.web.fetch.DocumentCache;
import dev.podwalk.internal.web.http.Proxies;
import dev.podwalk.internal.web.http.Web;
import dev.podwalk.solid.internal.PodCrawlRules;
import dev.podwalk.solid.internal.SolidConventions;
import dev.podwalk.solid.internal.notify.SolidNotifications;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.repository.Repository;
import org.jspecify.annotations.Nullable;

/**
 * Answers SPARQL over Solid pods by following links. One engine serves a whole app: it is
 * thread-safe, and its queries share connections and a cache.
 *
 * <pre>{@code
 * try (Podwalk engine = Podwalk.builder().follow(Follow.GUIDED).timeout(Duration.ofSeconds(10)).build();
 *     Results<BindingSet> rows = engine.query("SELECT ?name { ?me foaf:knows/foaf:name ?name }")
 *         .bind("me", Values.iri("http://localhost:3000/wren/profile/card#me"))
 *         .select()) {
 *   rows.forEach(row -> System.out.println(row.getValue("name").stringValue()));
 *   rows.report().cutShort().ifPresent(System.err::println);
 * }
 * }</pre>
 */
public final class Podwalk implements AutoCloseable {
  private final Engine engine;
  private final LiveQueries watches;
  private final SettingsBuilder defaults;
  private final @Nullable Logins logins;

  private Podwalk(Builder builder) {
    this.defaults = builder.settings.copy();
    this.logins = builder.login == null ? null : builder.logins();
    DiskCache disk;
    try {
      if (builder.login != null) {
        defaults.authenticator = builder.login.apply(logins);
      }
      disk =
          builder.cacheDirectory == null
              ? null
              : DiskCache.open(builder.cacheDirectory, builder.cacheLimit, builder.cacheProgress);
    } catch (RuntimeException e) {
      // The caller gets no engine that it could close.
      if (logins != null) {
        logins.close();
      }
      throw e;
    }
    this.engine =
        new Engine(
            builder.newWeb(),
            new DocumentCache(builder.cacheBytes, disk),
            SolidConventions::new,
            PodCrawlRules::new,
            Strategies.STANDARD);
    this.watches =
        new LiveQueries(
            engine,
            new SolidNotifications(user -> user instanceof Login login ? login.issuer() : null),
            builder.socketsPerOrigin);
  }

  /** Returns a builder whose options are the defaults of the engine's queries. */
  public static Builder builder() {
    return new Builder();
  }

  /** Prepares a query of any form, to which options and bindings can be added before it runs. */
  public Query query(String sparql) {
    return new Query(engine, watches, defaults.copy(), sparql);
  }

  /**
   * Starts a SELECT with the engine's options.
   *
   * @throws InvalidQueryException if the text is no SELECT that can be run
   */
  public Results<BindingSet> select(String sparql) {
    return query(sparql).select();
  }

  /** Prepares an update, to which options and bindings can be added before it is run. */
  public Update prepareUpdate(String sparql) {
    return new Update(engine, watches, defaults.copy(), sparql);
  }

  /** {@linkplain Update#run Runs} an update with the engine's options, and waits for it. */
  public UpdateReport update(String sparql) {
    return prepareUpdate(sparql).run();
  }

  /** Returns the pod of the engine's own login. Without one, it reaches what is open to all. */
  public Pod pod() {
    return new Pod(engine, watches, defaults.copy());
  }

  /** Returns the pod of one user, such as a {@link Login}, with the engine's options. */
  public Pod pod(Authenticator user) {
    SettingsBuilder settings = defaults.copy();
    settings.authenticator = requireNonNull(user);
    return new Pod(engine, watches, settings);
  }

  /**
   * Starts to read the seeds' pods and containers whole into the {@linkplain Builder#cacheDirectory
   * cache on disk}, with the engine's options. A WebID leads to its profile, type indexes and
   * storage. The results are the URLs of the documents read; the crawl goes on only while they are
   * taken. One that was cut short is resumed by the next from the same seeds.
   *
   * @throws IllegalArgumentException if the engine has no cache on disk, or is offline
   */
  public Results<String> crawl(String... seeds) {
    return crawl(/* entersEachPod= */ false, seeds);
  }

  /** Starts a {@link #crawl} that also enters the pod of each WebID that it meets. */
  public Results<String> crawlPods(String... seeds) {
    return crawl(/* entersEachPod= */ true, seeds);
  }

  private Results<String> crawl(boolean entersEachPod, String... seeds) {
    Arguments.check(seeds.length > 0, "a crawl needs a seed URL");
    SettingsBuilder settings = defaults.copy();
    settings.seeds =
        SeedLines.in(List.of(seeds)).stream().map(seed -> Arguments.http("a seed", seed)).toList();
    return engine.crawl(settings.build(), entersEachPod);
  }

  /**
   * Starts to bring pods into the user's replica, in the {@linkplain Builder#cacheDirectory cache
   * on disk}. From then on, a query without a seed or {@code follow} is answered over all that is
   * synced. Without seeds, this refreshes all earlier ones, or at first takes the user's own pod.
   * The results are the URLs of the documents read or confirmed; the sync goes on only while they
   * are taken.
   *
   * @throws IllegalArgumentException if the engine has no cache on disk, or is offline
   */
  public Results<String> sync(String... seeds) {
    Sync sync = prepareSync();
    SeedLines.in(List.of(seeds)).forEach(sync::seed);
    return sync.run();
  }

  /** Prepares a {@link #sync}, to which options can be added before it runs. */
  public Sync prepareSync() {
    SettingsBuilder settings = defaults.copy();
    settings.seeds = List.of();
    return new Sync(engine, watches, settings);
  }

  /**
   * Returns a read-only view for code that is written against RDF4J. A query that is cut short
   * throws there, after its last result. Shutting the view down leaves the engine open.
   */
  public Repository asRepository() {
    return new PodRepository(this);
  }

  /**
   * Forgets the document of a URL, in memory and on disk and for all users, so that the next query
   * reads it anew, and watches do so at once. Call it after a write by other means than {@link
   * #update}.
   *
   * @throws dev.podwalk.PodwalkException if the cache on disk cannot be written
   */
  public void invalidate(String url) {
    Arguments.http("the URL to invalidate", url);
    watches.invalidate(Urls.document(url));
  }

  /**
   * Cancels the queries and watches that still run, and ends the engine's threads and connections.
   */
  @Override
  public void close() {
    watches.close();
    engine.close();
    if (logins != null) {
      logins.close();
    }
  }

  /** Makes an engine. Not thread-safe. */
  public static final class Builder extends Options<Builder> {
    private long cacheBytes = Runtime.getRuntime().maxMemory() / 8;
    private @Nullable Function<Logins, Login> login;
    private @Nullable Path cacheDirectory;
    private long cacheLimit = DiskCache.DEFAULT_LIMIT;
    private Consumer<String> cacheProgress = line -> {};
    private int socketsPerOrigin = 64;
    private String userAgent = Web.USER_AGENT;
    private Proxies proxies = Proxies.OF_THE_JVM;

    private Builder() {
      super(new SettingsBuilder());
    }

    @Override
    Builder self() {
      return this;
    }

    /**
     * Bounds the parsed documents that queries share; 0 shares none. Default: an eighth of the
     * heap.
     */
    public Builder cacheSize(long bytes) {
      cacheBytes = Arguments.atLeast(0, "the cache size", bytes);
      return this;
    }

    /**
     * Keeps documents and an index of them in a folder, between runs. It needs the artifact {@code
     * dev.podwalk:cache}. Default: none.
     */
    public Builder cacheDirectory(Path folder) {
      cacheDirectory = folder;
      return this;
    }

    /**
     * Bounds the bytes in the cache directory, from which the oldest documents go. Default: 4 GiB.
     */
    public Builder cacheLimit(long bytes) {
      cacheLimit = Arguments.atLeast(1, "the cache limit", bytes);
      return this;
    }

    /**
     * Gets a line for the user every few seconds while the {@link #cacheDirectory} is upgraded or
     * its index is built. It is called on a background thread. By default nothing is said.
     */
    public Builder cacheProgress(Consumer<String> listener) {
      cacheProgress = Objects.requireNonNull(listener);
      return this;
    }

    /**
     * Bounds the sockets on which all watches together wait for one origin's notifications. The
     * other documents are polled, and with 0 all are. Default: 64.
     */
    public Builder maxSockets(int sockets) {
      socketsPerOrigin = (int) Arguments.atLeast(0, "the most sockets", sockets);
      return this;
    }

    /** Logs in with Solid-OIDC client credentials and DPoP, when the first query starts. */
    public Builder login(String issuer, String clientId, String clientSecret) {
      Arguments.http("the identity provider", issuer);
      return login(logins -> logins.clientCredentials(issuer, clientId, clientSecret));
    }

    /**
     * Logs in as {@code logins -> logins.open(file)} or the like says, when the engine is built.
     * The login ends with the engine.
     */
    public Builder login(Function<Logins, Login> how) {
      login = requireNonNull(how);
      return this;
    }

    /** Returns a maker of logins that reaches servers as this builder says. It must be closed. */
    public Logins logins() {
      return new Logins(settings.build().http(), newWeb());
    }

    /** Sets the {@code User-Agent} of every request. Default: {@code Podwalk/} and the version. */
    public Builder userAgent(String value) {
      if (!value.matches("[ -~]+") || value.isBlank()) {
        throw new IllegalArgumentException("the user agent must be one line of printable ASCII");
      }
      userAgent = value.strip();
      return this;
    }

    /**
     * Chooses proxies by {@code http_proxy}, {@code https_proxy} and {@code no_proxy}, in lower or
     * upper case, from a map such as {@link System#getenv()}. Java sends the password of {@code
     * https_proxy} only if the system property {@code jdk.http.auth.tunneling.disabledSchemes} is
     * empty. Default: the JVM's {@link java.net.ProxySelector}.
     */
    public Builder proxyVariables(Map<String, String> environment) {
      proxies = new Proxies(environment);
      return this;
    }

    private Web newWeb() {
      return new Web(userAgent, proxies);
    }

    /** Returns an engine, which must be closed. */
    public Podwalk build() {
      return new Podwalk(this);
    }
  }
}
