package dev.podwalk.internal.cli;

import dev.podwalk.internal.text.Units;
import dev.podwalk.internal.web.http.Web;
import dev.podwalk.solid.Podwalk;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How servers are reached, how hard they are pressed, and how slow a network is simulated. */
final class NetworkFlags {
  @Nullable Integer concurrency;
  @Nullable Integer originConcurrency;
  @Nullable Integer retries;
  @Nullable Duration requestTimeout;

  /** Empty if the flag is given without a rate. */
  String rateLimit = "off";

  Duration latency = Duration.ZERO;
  double latencyShape;
  long latencySeed;
  final List<String> bandwidths = new ArrayList<>();
  @Nullable String userAgent;

  void declare(CommandSyntax syntax) {
    syntax.option(
        "--concurrency=N",
        Integer.class,
        "Requests under way at once (64).",
        value -> concurrency = value);
    syntax.option(
        "--origin-concurrency=N",
        Integer.class,
        "The same for one origin (from 16, adapting; or --concurrency up to 32).",
        value -> originConcurrency = value);
    syntax.option(
        "--retries=N",
        Integer.class,
        "Repeats after a broken connection, or a status such as 429 or 503 (3).",
        value -> retries = value);
    syntax.option(
        "--request-timeout=TIME",
        Duration.class,
        "Give up on a silent server (30s).",
        value -> requestTimeout = value);
    syntax.optionWithOptionalValue(
        "--rate-limit=RATE",
        "\\d.*|off",
        "Space the requests to an origin by its response time, or at a rate such as 20/s.",
        value -> rateLimit = value);
    syntax.option(
        "--latency=TIME",
        Duration.class,
        "Delay each request, such as by 50ms.",
        value -> latency = value);
    syntax.option(
        "--latency-gamma=SHAPE",
        Double.class,
        "Draw delays from a gamma distribution whose mean is --latency.",
        value -> latencyShape = value);
    syntax.option(
        "--latency-seed=N",
        Long.class,
        "The seed of those draws (0).",
        value -> latencySeed = value);
    syntax.repeatable(
        "--bandwidth=[ORIGIN=]RATE",
        "Simulate a line such as 2Mbps to each origin, or to one. Repeatable.",
        bandwidths::add);
    syntax.option(
        "--user-agent=TEXT",
        String.class,
        "What to tell servers as the User-Agent (" + Web.USER_AGENT + ").",
        value -> userAgent = value);
  }

  void applyTo(Podwalk.Builder builder, Map<String, String> environment) {
    // Java would otherwise keep back the password that the user has put into https_proxy.
    System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
    builder.proxyVariables(environment);
    EngineFlags.given(userAgent, builder::userAgent);
    EngineFlags.given(concurrency, builder::concurrency);
    EngineFlags.given(originConcurrency, builder::originConcurrency);
    EngineFlags.given(retries, builder::retries);
    EngineFlags.given(requestTimeout, builder::requestTimeout);
    if (latencyShape > 0 && latency.isZero()) {
      throw new IllegalArgumentException("--latency-gamma needs a mean. Give --latency");
    }
    builder.gammaLatency(latency, latencyShape, latencySeed).smoothedRateLimit(rateLimit.isEmpty());
    if (!rateLimit.isEmpty() && !rateLimit.equals("off")) {
      builder.rateLimit(Units.perSecond(rateLimit));
    }
    for (String bandwidth : bandwidths) {
      int equals = bandwidth.lastIndexOf('=');
      long rate = Units.bitsPerSecond(bandwidth.substring(equals + 1));
      if (equals < 0) {
        builder.bandwidth(rate);
      } else {
        builder.bandwidth(bandwidth.substring(0, equals), rate);
      }
    }
  }
}
