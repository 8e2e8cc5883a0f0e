package dev.podwalk.internal.base.settings;

import dev.podwalk.Authenticator;
import dev.podwalk.Estimator;
import dev.podwalk.Event;
import dev.podwalk.Follow;
import dev.podwalk.LinkExtractor;
import dev.podwalk.Planner;
import dev.podwalk.Priority;
import dev.podwalk.RestartRule;
import dev.podwalk.ServiceJoin;
import dev.podwalk.Tuning;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects options, and holds their defaults. Only the API fills one, and no stage reads one.
 * Collections are replaced, never altered, so that copies can share them.
 */
public final class SettingsBuilder implements Cloneable {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  public List<String> seeds = List.of();
  public LocalDocuments localDocuments = LocalDocuments.NONE;
  public Follow follow = Follow.MATCH;
  public boolean followChosen;
  public boolean offlineFallback;
  public Priority priority = Priority.DEMAND;
  public boolean followSameAs;
  public boolean innerGraphs;
  public List<LinkExtractor> extractors = List.of();
  public boolean strict;

  public @Nullable Duration timeout;
  public long maxDocuments = Long.MAX_VALUE;
  public int maxDepth = Integer.MAX_VALUE;
  public long maxDocumentBytes = 32L << 20;
  public int maxNesting = 100;
  public int maxRedirects = 10;
  public int maxQueryLength = 1_000_000;

  /** Namespaces by prefix, with its colon. */
  public Map<String, String> prefixes = Map.of();

  public long maxMemory = HEAP / 100 * 65;

  public Set<String> onlyOrigins = Set.of();
  public Set<String> trustedOrigins = Set.of();
  public boolean trustAnyOrigin;
  public boolean allowPrivateAddresses;
  public boolean offline;
  public @Nullable Authenticator authenticator;
  public @Nullable Integer concurrency;
  public @Nullable Integer originConcurrency;
  public int retries = 3;
  public Duration requestTimeout = Duration.ofSeconds(30);
  public Duration maxStale = Duration.ZERO;

  public Duration latency = Duration.ZERO;

  /** The shape of a gamma distribution whose mean is {@link #latency}, or 0 for no variation. */
  public double latencyShape;

  public long latencySeed;
  public boolean smoothedRateLimit;
  public Duration requestSpacing = Duration.ZERO;

  /** Bits a second by origin. The empty key stands for all other origins. */
  public Map<String, Long> bandwidths = Map.of();

  /** Null means by cardinality for pods, and CROP for fragments. */
  public @Nullable Planner planner;

  public Estimator estimator = Estimator.OBSERVED;

  /** Zero means on each update of the estimates. */
  public Duration restartInterval = Duration.ZERO;

  public int maxRestarts = Integer.MAX_VALUE;
  public RestartRule restartRule = RestartRule.COST;
  public @Nullable Double restartThreshold;
  public int eddies;
  public boolean polymorphicJoins = true;
  public ServiceJoin serviceJoin = ServiceJoin.ADAPTIVE;
  public @Nullable Path sourceIndex;
  public Map<Tuning, Double> tunings = Map.of();

  public @Nullable Consumer<Event> listener;

  public Duration poll = Duration.ofSeconds(10);

  public Settings build() {
    return new Settings(
        new SyntaxSettings(maxQueryLength, maxNesting, prefixes),
        new TraversalSettings(
            seeds,
            follow,
            followChosen || follow != Follow.MATCH,
            priority,
            followSameAs,
            extractors,
            maxDocuments,
            maxDepth),
        new HttpSettings(
            new AccessSettings(
                onlyOrigins,
                trustedOrigins,
                trustAnyOrigin,
                allowPrivateAddresses,
                authenticator,
                localDocuments,
                offline),
            pacing(),
            new SimulationSettings(latency, latencyShape, latencySeed, bandwidths),
            retries,
            requestTimeout,
            maxRedirects),
        new DocumentSettings(maxDocumentBytes, maxNesting, maxStale, innerGraphs),
        new PlanSettings(
            planner,
            estimator,
            new RestartSettings(restartInterval, maxRestarts, restartRule, restartThreshold),
            eddies,
            polymorphicJoins,
            serviceJoin,
            sourceIndex,
            tunings),
        new RunSettings(timeout, maxMemory, strict, offlineFallback, listener));
  }

  private PacingSettings pacing() {
    int perOrigin =
        originConcurrency != null
            ? originConcurrency
            : concurrency == null ? PacingSettings.FIRST_PER_ORIGIN : Math.min(concurrency, 32);
    return new PacingSettings(
        concurrency != null ? concurrency : Math.max(64, perOrigin),
        perOrigin,
        concurrency == null && originConcurrency == null,
        requestSpacing,
        smoothedRateLimit,
        tunings.getOrDefault(Tuning.SMOOTHING, Tuning.SMOOTHING.defaultValue()));
  }

  public SettingsBuilder copy() {
    try {
      return (SettingsBuilder) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
