package dev.podwalk.solid;

import static dev.podwalk.solid.Arguments.atLeast;
import static dev.podwalk.solid.Arguments.check;
import static dev.podwalk.solid.Arguments.http;
import static dev.podwalk.solid.Arguments.notNegative;
import static dev.podwalk.solid.Arguments.plus;
import static dev.podwalk.solid.Arguments.positive;
import static java.util.Objects.requireNonNull;

import dev.podwalk.Authenticator;
import dev.podwalk.Event;
import dev.podwalk.Follow;
import dev.podwalk.LinkExtractor;
import dev.podwalk.Priority;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.base.url.SeedLines;
import dev.podwalk.internal.base.url.Urls;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * What can be set for all queries of an engine, on its {@link Podwalk.Builder}, or for one {@link
 * Query} or {@link Update}. Each method checks its argument at once, and throws {@link
 * IllegalArgumentException}.
 *
 * @param <S> the builder or the query, for chaining
 */
public abstract sealed class Options<S> extends ResearchOptions<S>
    permits Sync, Podwalk.Builder, Query, Update {
  Options(SettingsBuilder settings) {
    super(settings);
  }

  /** Adds a document to start from. Default: the IRIs in the query. */
  public S seed(String url) {
    for (String seed : SeedLines.in(List.of(url))) {
      settings.seeds = plus(settings.seeds, http("a seed", seed));
    }
    return self();
  }

  /** Declares a prefix, named without its colon. A PREFIX in the query overrides it. */
  public S prefix(String name, String namespace) {
    check(
        name.matches("(\\p{L}([\\p{L}\\p{N}_.-]*[\\p{L}\\p{N}_-])?)?"),
        name + " is no prefix. Leave out the colon");
    check(Urls.isWritable(namespace), "the namespace must be an absolute IRI, not " + namespace);
    settings.prefixes = Arguments.with(settings.prefixes, name + ":", namespace);
    return self();
  }

  /** Sets which links are followed. Default: {@link Follow#MATCH}. */
  public S follow(Follow follow) {
    settings.follow = requireNonNull(follow);
    settings.followChosen = true;
    return self();
  }

  /** Sets the order of fetching. Default: {@link Priority#DEMAND}. */
  public S priority(Priority priority) {
    settings.priority = requireNonNull(priority);
    return self();
  }

  /** Sets whether {@code owl:sameAs} is followed. It does not merge terms. Default: no. */
  public S followSameAs(boolean follow) {
    settings.followSameAs = follow;
    return self();
  }

  /**
   * Sets whether GRAPH sees the graphs inside a document that are named by a blank node or by a
   * fragment of the document's URL. Default: no.
   */
  public S innerGraphs(boolean see) {
    settings.innerGraphs = see;
    return self();
  }

  /** Adds a way to find links. */
  public S linkExtractor(LinkExtractor extractor) {
    settings.extractors = plus(settings.extractors, extractor);
    return self();
  }

  /** Adds a listener for what happens in a query. */
  public S listener(Consumer<Event> listener) {
    settings.listener =
        settings.listener == null ? requireNonNull(listener) : settings.listener.andThen(listener);
    return self();
  }

  /** Sets whether a document that cannot be read fails the query. Default: it is only reported. */
  public S strict(boolean strict) {
    settings.strict = strict;
    return self();
  }

  /** Stops fetching after this long, and answers from what was read. Default: never. */
  public S timeout(Duration timeout) {
    settings.timeout = positive("the timeout", timeout);
    return self();
  }

  /** Stops fetching after so many documents, failed ones included. Default: no limit. */
  public S maxDocuments(long documents) {
    settings.maxDocuments = atLeast(1, "the most documents", documents);
    return self();
  }

  /** Follows no chain of more links than this; the seeds are at depth 0. Default: no limit. */
  public S maxDepth(int links) {
    settings.maxDepth = (int) atLeast(0, "the greatest depth", links);
    return self();
  }

  /** Refuses a document that is larger, after decompression. Default: 32 MiB. */
  public S maxDocumentSize(long bytes) {
    settings.maxDocumentBytes = Math.min(atLeast(1, "the largest document", bytes), 1L << 30);
    return self();
  }

  /** Refuses a document or query that nests deeper. Default: 100. */
  public S maxNesting(int levels) {
    settings.maxNesting = (int) atLeast(1, "the deepest nesting", levels);
    return self();
  }

  /** Gives up a link that redirects more often. Default: 10. */
  public S maxRedirects(int redirects) {
    settings.maxRedirects = (int) atLeast(0, "the most redirects", redirects);
    return self();
  }

  /** Refuses a query of more characters. Default: a million. */
  public S maxQuerySize(int characters) {
    settings.maxQueryLength = (int) atLeast(1, "the longest query", characters);
    return self();
  }

  /** Fails a query whose estimated memory grows beyond this. Default: 65% of the heap. */
  public S maxMemory(long bytes) {
    settings.maxMemory = atLeast(1, "the most memory", bytes);
    return self();
  }

  /** Adds an origin that may be fetched from; once there is one, no other may. Default: all may. */
  public S onlyOrigin(String url) {
    settings.onlyOrigins =
        Set.copyOf(plus(settings.onlyOrigins, Urls.origin(http("an origin", url))));
    return self();
  }

  /** Adds an origin that gets the user's credentials and writes, beside the user's own storage. */
  public S trustOrigin(String url) {
    settings.trustedOrigins =
        Set.copyOf(plus(settings.trustedOrigins, Urls.origin(http("an origin", url))));
    return self();
  }

  /**
   * Sets whether any server that answers 401 gets the user's login, so that what friends share from
   * other servers can be read. This discloses the WebID to it. Only a DPoP-bound token is sent, and
   * not over plain http to a public address. Default: no.
   */
  public S trustAnyOrigin(boolean trust) {
    settings.trustAnyOrigin = trust;
    return self();
  }

  /** Sets whether a public document may lead to a loopback or private address. Default: no. */
  public S allowPrivateAddresses(boolean allow) {
    settings.allowPrivateAddresses = allow;
    return self();
  }

  /** Uses a session that the app has already. Default: anonymous. */
  public S authenticator(Authenticator authenticator) {
    settings.authenticator = requireNonNull(authenticator);
    return self();
  }

  /** Sets how many documents a query fetches at once. Default: 64. */
  public S concurrency(int requests) {
    settings.concurrency = (int) atLeast(1, "the concurrency", requests);
    return self();
  }

  /**
   * Sets how many requests all queries together have under way to one origin. Default: the
   * {@linkplain #concurrency concurrency} up to 32 if that is set, and else a limit that starts at
   * 16 and follows how the origin answers.
   */
  public S originConcurrency(int requests) {
    settings.originConcurrency = (int) atLeast(1, "the concurrency for an origin", requests);
    return self();
  }

  /**
   * Sets how often a request is repeated after a broken connection, or a status such as 502.
   * Waiting for its turn at a server that limits its rate does not count. Default: 3.
   */
  public S retries(int retries) {
    settings.retries = (int) atLeast(0, "the retries", retries);
    return self();
  }

  /** Gives up a request whose server is silent for so long. Default: 30 seconds. */
  public S requestTimeout(Duration timeout) {
    settings.requestTimeout = positive("the request timeout", timeout);
    return self();
  }

  /** Uses a cached document for so long beyond its lifetime without asking. Default: zero. */
  public S maxStale(Duration staleness) {
    settings.maxStale = notNegative("the staleness", staleness);
    return self();
  }

  /**
   * Sets whether to make no request at all. A cached document is then used however stale, unless
   * its server forbade that, and any other fails as "not in the cache". Default: no.
   */
  public S offline(boolean offline) {
    settings.offline = offline;
    return self();
  }

  /**
   * Sets whether a query over the {@linkplain Podwalk#sync replica} answers from it as it is, with
   * a warning, when a server cannot be reached. {@link dev.podwalk.Report#asOf} then gives its age.
   * Default: no, the query fails.
   */
  public S offlineFallback(boolean fallback) {
    settings.offlineFallback = fallback;
    return self();
  }

  /**
   * Sets how long a watch waits before it asks again about a document. One that its server sends
   * notifications for waits three times as long. Default: 10 seconds.
   */
  public S poll(Duration interval) {
    settings.poll = positive("the polling interval", interval);
    return self();
  }

  /** Sets whether requests to an origin are spaced by its smoothed response time. Default: no. */
  public S smoothedRateLimit(boolean limit) {
    settings.smoothedRateLimit = limit;
    return self();
  }

  /** Sends an origin at most so many requests a second. Default: no limit. */
  public S rateLimit(double requestsPerSecond) {
    check(requestsPerSecond >= 1e-6, "the rate must be more than 0");
    settings.requestSpacing = Duration.ofNanos((long) (1e9 / requestsPerSecond));
    return self();
  }
}
