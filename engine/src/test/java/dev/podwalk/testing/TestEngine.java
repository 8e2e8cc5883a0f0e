package dev.podwalk.testing;

import dev.podwalk.Results;
import dev.podwalk.internal.algebra.ParsedQuery;
import dev.podwalk.internal.frontier.Conventions;
import dev.podwalk.internal.http.Web;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.run.Output;
import dev.podwalk.internal.run.Strategies;
import dev.podwalk.internal.settings.Settings;
import dev.podwalk.internal.url.Urls;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.query.BindingSet;

/** The engine without Solid, for one test class. */
public final class TestEngine implements AutoCloseable {
  private final Engine engine;

  public TestEngine() {
    this(Strategies.STANDARD);
  }

  public TestEngine(Strategies strategies) {
    this(new Web(), 0, strategies);
  }

  public TestEngine(Web web, long cacheBytes, Strategies strategies) {
    engine =
        new Engine(
            web, cacheBytes, (query, settings, fetcher, warnings) -> Conventions.NONE, strategies);
  }

  /** Settings that start at some documents, and stay on their origins. */
  public static Settings from(String... seeds) {
    var settings = new Settings();
    settings.seeds = List.of(seeds);
    settings.onlyOrigins = Arrays.stream(seeds).map(Urls::origin).collect(Collectors.toSet());
    return settings;
  }

  public Results<BindingSet> start(String query, Settings settings) {
    return start(
        Engine.parse(TestWeb.PREFIXES + query, null, Map.of(), settings), settings, Output.rows());
  }

  public <T> Results<T> start(ParsedQuery query, Settings settings, Output<T> output) {
    return engine.start(query, settings, output);
  }

  public Outcome select(String query, Settings settings) {
    return Outcome.of(start(query, settings));
  }

  @Override
  public void close() {
    engine.close();
  }
}
