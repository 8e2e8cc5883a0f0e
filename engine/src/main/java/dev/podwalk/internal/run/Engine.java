package dev.podwalk.internal.run;

import static java.util.stream.Collectors.joining;

import dev.podwalk.Follow;
import dev.podwalk.Results;
import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.settings.SyntaxSettings;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.source.crawl.CrawlRules;
import dev.podwalk.internal.source.traversal.Conventions;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.syntax.Given;
import dev.podwalk.internal.sparql.syntax.QueryParser;
import dev.podwalk.internal.web.fetch.DocumentCache;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.Web;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** What queries share: threads, connections and the cache. Thread-safe. */
public final class Engine implements AutoCloseable {
  /** The algebra is walked by recursion, and a row passes through a plan in nested calls. */
  private static final long STACK_BYTES = 16L << 20;

  final Web web;
  final DocumentCache cache;
  final Conventions.Factory conventions;
  final CrawlRules.Factory crawlRules;
  final Strategies strategies;
  private final Set<Results<?>> running = ConcurrentHashMap.newKeySet();
  final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            var thread = new Thread(null, task, "podwalk-query", STACK_BYTES);
            thread.setDaemon(true);
            return thread;
          });

  public Engine(Web web, long cacheBytes, Conventions.Factory conventions, Strategies strategies) {
    this(web, new DocumentCache(cacheBytes, null), conventions, strategies);
  }

  public Engine(
      Web web, DocumentCache cache, Conventions.Factory conventions, Strategies strategies) {
    this(web, cache, conventions, CrawlRules.Factory.NONE, strategies);
  }

  /** The engine closes the cache. */
  public Engine(
      Web web,
      DocumentCache cache,
      Conventions.Factory conventions,
      CrawlRules.Factory crawlRules,
      Strategies strategies) {
    this.web = web;
    this.crawlRules = crawlRules;
    this.cache = cache;
    this.conventions = conventions;
    this.strategies = strategies;
  }

  public Web web() {
    return web;
  }

  /** Runs what may take long, such as a whole query. */
  public Executor threads() {
    return threads;
  }

  /**
   * Runs work on a thread with a query's stack, and waits for it. An interrupt, or closing the
   * engine, is passed on to the work, which can then still say how far it got.
   */
  public <T> T call(Supplier<T> work) {
    var outcome = new CompletableFuture<T>();
    var started = new CompletableFuture<Boolean>();
    Future<?> task;
    synchronized (this) {
      checkIsOpen();
      task =
          threads.submit(
              () -> {
                started.complete(true);
                try {
                  outcome.complete(work.get());
                } catch (RuntimeException | Error e) {
                  outcome.completeExceptionally(e instanceof Error ? Failures.explained(e) : e);
                }
              });
      // A task that is cancelled before it starts would never complete the outcome.
      started.join();
    }
    try {
      task.get();
    } catch (InterruptedException | ExecutionException e) {
      task.cancel(true);
      outcome.handle((value, error) -> true).join();
      Thread.currentThread().interrupt();
    }
    return Session.await(outcome);
  }

  private void checkIsOpen() {
    if (threads.isShutdown()) {
      throw new IllegalStateException("the engine is closed");
    }
  }

  /** The conventions by which a query's traversal would find links. This may log in. */
  public Conventions conventionsFor(
      ParsedQuery query, Settings settings, Fetcher fetcher, Consumer<String> warnings) {
    TraversalSettings walk = Sources.traversalOf(query, settings);
    Conventions layout = conventions.create(query, walk, fetcher, warnings);
    return walk.follow() == Follow.NONE ? Conventions.NONE : layout;
  }

  /** A fetcher with a session of its own, which the caller must close. */
  public Fetcher newFetcher(Settings settings, MemoryAccount memory) {
    return new Fetcher(new Session(web, settings.http()), settings.documents(), cache, memory);
  }

  public DocumentCache cache() {
    return cache;
  }

  public static ParsedQuery parse(
      String text,
      @Nullable String base,
      Map<String, Value> initialBindings,
      SyntaxSettings settings) {
    return QueryParser.parse(text, base, Given.of(initialBindings), settings);
  }

  /** Starts a query, which keeps the settings. */
  public <T> Results<T> start(ParsedQuery query, Settings settings, Output<T> output) {
    return launch(
        query, settings, (pipeline, results) -> new Answering<>(pipeline, results).run(output));
  }

  /** Returns the plan of a query, having read only its seeds and the statistics beside them. */
  public String explain(ParsedQuery query, Settings settings) {
    try (Results<String> plan =
        launch(query, settings, (pipeline, results) -> results.accept(pipeline.explain()))) {
      return plan.stream().collect(joining());
    }
  }

  /** Starts a crawl into the cache on disk, whose results are the URLs of the documents read. */
  public Results<String> crawl(Settings settings, boolean entersEachPod) {
    return startCrawler(
        "a crawl", settings, (crawls, documents) -> crawls.crawl(entersEachPod, documents));
  }

  /** Starts a sync, whose results are the URLs of the documents read or confirmed. */
  public Results<String> sync(
      Settings settings, boolean entersEachPod, boolean isFull, SyncObserver observer) {
    return startCrawler(
        "a sync",
        settings,
        (crawls, documents) -> crawls.sync(entersEachPod, isFull, observer, documents));
  }

  /** The rules by which a sync would find links. */
  public CrawlRules crawlRulesFor(Settings settings, Fetcher fetcher, boolean entersEachPod) {
    return crawlRules.create(
        conventions.create(Crawls.EVERYTHING, settings.traversal(), fetcher, warning -> {}),
        entersEachPod);
  }

  /** Throws unless documents can be fetched into a cache on disk. */
  public void checkCanStore(String what, Settings settings) {
    if (cache.disk() == null) {
      throw new IllegalArgumentException(what + " needs a cache on disk. Set cacheDirectory()");
    } else if (settings.http().access().offline()) {
      throw new IllegalArgumentException(what + " cannot be made offline. Leave out offline(true)");
    }
  }

  private Results<String> startCrawler(
      String what, Settings settings, BiConsumer<Crawls, Consumer<String>> task) {
    checkCanStore(what, settings);
    return submit(
        Crawls.EVERYTHING,
        settings,
        (resources, results) ->
            task.accept(new Crawls(this, settings.traversal(), resources), results));
  }

  private <T> Results<T> launch(
      ParsedQuery query, Settings settings, BiConsumer<Pipeline, Consumer<T>> task) {
    Failures.checkCanStart(query, settings, cache.disk());
    return submit(
        query,
        settings,
        (resources, results) ->
            task.accept(
                new Pipeline(this, query, settings, resources, null, /* revalidatesAhead= */ true),
                results));
  }

  private synchronized <T> Results<T> submit(
      ParsedQuery query, Settings settings, QueryRun.Task<T> task) {
    checkIsOpen();
    var run = new QueryRun<T>(this, query, settings, new Session(web, settings.http()));
    running.add(run.results());
    threads.execute(
        () -> {
          try {
            run.run(task);
          } finally {
            running.remove(run.results());
          }
        });
    return run.results();
  }

  /** Cancels what still runs, and ends all threads. */
  @Override
  public void close() {
    synchronized (this) {
      threads.shutdown();
    }
    running.forEach(Results::close);
    threads.shutdownNow();
    web.close();
    try {
      threads.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    cache.close();
  }
}
