package dev.podwalk.solid.internal.write;

import dev.podwalk.Event;
import dev.podwalk.Follow;
import dev.podwalk.Report;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.run.Output;
import dev.podwalk.internal.run.Pass;
import dev.podwalk.internal.run.ReplicaUse;
import dev.podwalk.internal.source.traversal.Arrival;
import dev.podwalk.internal.source.traversal.Conventions;
import dev.podwalk.internal.source.traversal.Frontier;
import dev.podwalk.internal.source.traversal.RememberedDocuments;
import dev.podwalk.internal.source.traversal.Seeds;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Modify;
import dev.podwalk.internal.web.fetch.Fetched;
import dev.podwalk.internal.web.fetch.Fetcher;
import dev.podwalk.internal.web.http.FetchException;
import dev.podwalk.internal.web.http.Head;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** Answers the WHERE of each operation over the drafts, and notes why an answer may be partial. */
final class Where {
  private static final Set<String> ABSENT = Set.of("HTTP 404", "HTTP 410");

  final List<Report> reports = new ArrayList<>();
  final List<Obstacle> gaps = new ArrayList<>();
  private final Engine engine;
  private final Settings settings;
  private final Fetcher fetcher;
  private final Drafts drafts;

  Where(Engine engine, Settings settings, Fetcher fetcher, Drafts drafts) {
    this.engine = engine;
    this.settings = settings;
    this.fetcher = fetcher;
    this.drafts = drafts;
  }

  List<BindingSet> rows(ParsedQuery query, Modify operation, Targets targets) {
    TraversalSettings walk = settings.traversal().startingAt(seeds(query, operation));
    boolean overReplica = isOverReplica(query, operation);
    if (overReplica) {
      // The replica's index does not know what earlier operations have changed.
      Stream<String> changed =
          drafts.all().stream().filter(Draft::isChanged).map(draft -> draft.url);
      walk =
          walk.following(Follow.GUIDED)
              .startingAt(Stream.concat(walk.seeds().stream(), changed).distinct().toList());
    } else if (ReplicaUse.mayNeedInterruptedSync(query, settings, fetcher)) {
      gaps.add(
          new Obstacle(
              "",
              0,
              "the WHERE may need a pod whose sync did not finish. Sync again, or give a seed"));
    }
    var reading = new Reading(query, operation, walk, overReplica);
    List<BindingSet> rows = reading.run();
    Report report = reading.pass.report();
    reports.add(report);
    if (!report.complete()) {
      String first = walk.seeds().isEmpty() ? "" : walk.seeds().get(0);
      gaps.add(new Obstacle(first, 0, "the WHERE was cut short: " + report.cutShort().orElse("")));
    } else if (walk.follow() == Follow.GUIDED || walk.follow() == Follow.NONE) {
      reading.gap(targets).ifPresent(gaps::add);
    } else if (!ABSENT.containsAll(report.failures().keySet()) || !report.skipped().isEmpty()) {
      // Pods are full of dead and private links that have nothing to do with a query. Those that
      // matter are the ones that guided traversal runs into, which costs little over the drafts.
      var guided = new Reading(query, operation, walk.following(Follow.GUIDED), false);
      var unused = guided.run();
      guided.gap(targets).ifPresent(gaps::add);
    }
    return rows;
  }

  private boolean isOverReplica(ParsedQuery query, Modify operation) {
    var mentions = new Mentions(query);
    return ReplicaUse.applies(query, settings, fetcher)
        .filter(
            replica ->
                starts(query, operation)
                    .filter(iri -> !mentions.isVocabulary(iri))
                    .allMatch(replica.area()::covers))
        .isPresent();
  }

  /** No listing leads to a document that an earlier operation is to make, so that is a seed too. */
  List<String> seeds(ParsedQuery query, Modify operation) {
    Stream<String> made =
        drafts.all().stream()
            .filter(draft -> draft.isChanged() && draft.isAbsent())
            .map(draft -> draft.url);
    return Stream.concat(Stream.concat(starts(query, operation), namedGraphs(query)), made)
        .distinct()
        .toList();
  }

  private Stream<String> starts(ParsedQuery query, Modify operation) {
    var mentions = new Mentions(query);
    List<String> own =
        Seeds.of(query, settings.traversal().seeds()).stream()
            .filter(seed -> !mentions.isSyntax(seed))
            .toList();
    return own.isEmpty() && query.readsDocuments()
        ? Targets.subjectsAndGraphs(operation.templates()).filter(Urls::isHttp)
        : own.stream();
  }

  /**
   * The documents of WITH and GRAPH, which are read whatever the user's seeds. One that was left
   * unread would seem empty, so a value would be added and the old one kept.
   */
  private static Stream<String> namedGraphs(ParsedQuery query) {
    if (query.selectsDataset()) {
      return Stream.empty();
    }
    return query
        .root()
        .descendants()
        .map(
            op ->
                op instanceof Op.Pattern pattern
                    ? pattern.graph()
                    : op instanceof Op.GraphNames names ? names.graph() : null)
        .filter(Constant.class::isInstance)
        .map(name -> ((Constant) name).value().stringValue())
        .filter(Urls::isHttp);
  }

  /** One traversal, which takes its documents from the drafts. */
  private final class Reading implements RememberedDocuments {
    final Pass<BindingSet> pass;
    private final Conventions layout;
    private final ParsedQuery query;
    private final Modify operation;
    private final TraversalSettings walk;
    private final Mentions mentions;
    private final boolean overReplica;

    /** The URL that WITH names and those that it redirects to. A default graph always exists. */
    private final Set<String> defaultGraph = ConcurrentHashMap.newKeySet();

    /** By URL, why a document was not asked for. */
    private final Map<String, String> barred = new ConcurrentHashMap<>();

    Reading(ParsedQuery query, Modify operation, TraversalSettings walk, boolean overReplica) {
      this.overReplica = overReplica;
      this.query = query;
      this.operation = operation;
      this.walk = walk;
      this.mentions = new Mentions(query);
      Stream.ofNullable(operation.with()).map(Urls::identity).forEach(defaultGraph::add);
      this.pass = new Pass<>(engine, query, settings.with(walk), fetcher.session().sibling(), true);
      this.layout = engine.conventionsFor(query, settings.with(walk), fetcher, pass::warn);
    }

    List<BindingSet> run() {
      List<BindingSet> rows = pass.run(Output.rows(), this, (report, soFar) -> {});
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException();
      }
      return rows;
    }

    /**
     * An object on another origin, such as a vocabulary's term, is a seed only in case it helps. If
     * it cannot be read, it counts as needed only if a traversal from the other seeds asks for it.
     */
    Optional<Obstacle> gap(Targets targets) {
      Optional<Obstacle> gap = firstGap();
      if (gap.isEmpty() || !settings.traversal().seeds().isEmpty()) {
        return gap;
      }
      Set<String> readable =
          drafts.all().stream()
              .filter(draft -> draft.read instanceof Fetched.Rdf)
              .map(draft -> Urls.identity(draft.url))
              .collect(Collectors.toSet());
      List<String> others =
          walk.seeds().stream()
              .filter(
                  seed ->
                      !mentions.isOnlyObject(seed)
                          || targets.allow(seed)
                          || readable.contains(Urls.identity(seed)))
              .toList();
      if (others.isEmpty() || others.size() == walk.seeds().size()) {
        return gap;
      }
      var without = new Reading(query, operation, walk.startingAt(others), overReplica);
      var unused = without.run();
      return without.pass.report().searchedAround().isEmpty() ? without.firstGap() : gap;
    }

    private Optional<Obstacle> firstGap() {
      Report report = pass.report();
      String needs = "the WHERE needs a document that could not be read";
      List<Event.DocumentFailed> listed =
          report.failedDocuments().stream().filter(each -> !ABSENT.contains(each.cause())).toList();
      for (Event.DocumentFailed failed : listed) {
        if (!mentions.isVocabulary(failed.url())) {
          int status = FetchException.statusIn(failed.cause());
          return Optional.of(new Obstacle(failed.url(), status, needs + ": " + failed.message()));
        }
      }
      long absent = ABSENT.stream().mapToLong(why -> report.failures().getOrDefault(why, 0L)).sum();
      if (!report.complete() || report.failed() > absent + listed.size()) {
        return Optional.of(new Obstacle("", 0, needs));
      }
      return barred.entrySet().stream()
          .filter(why -> !mentions.isVocabulary(why.getKey()))
          .findFirst()
          .map(why -> new Obstacle(why.getKey(), 0, needs + ": " + why.getValue()));
    }

    @Override
    public boolean isOverReplica() {
      return overReplica;
    }

    @Override
    public boolean needsConfirmedCopies() {
      return true;
    }

    /** Leaves a synced document to the traversal, whose listings can confirm the stored copy. */
    @Override
    public @Nullable CompletableFuture<Arrival> recall(Frontier.Visit visit) {
      if (mentions.isSyntax(visit.url())) {
        return CompletableFuture.failedFuture(FetchException.skipped(visit.url(), "vocabulary"));
      } else if (!drafts.has(visit.url()) && fetcher.replica().area().covers(visit.url())) {
        return null;
      }
      return drafts.read(visit.url(), visit.from()).thenCompose(draft -> arrival(draft, visit));
    }

    private CompletableFuture<Arrival> arrival(Draft draft, Frontier.Visit visit) {
      Fetched response = queried(draft);
      if (defaultGraph.contains(Urls.identity(visit.url()))) {
        Stream.ofNullable(draft.redirect()).map(Urls::identity).forEach(defaultGraph::add);
        if (!draft.exists()) {
          var head = new Head(draft.url, 200, response.head().headers());
          var empty = new Fetched.Rdf(head, List.of(), List.of(), response.weight(), 0);
          return Arrival.of(empty, visit, Conventions.NONE);
        }
      }
      return Arrival.of(response, visit, layout);
    }

    private Fetched queried(Draft draft) {
      FetchException problem = draft.problem();
      if (problem != null && problem.kind() == FetchException.Kind.REFUSED) {
        barred.put(draft.url, problem.message());
      } else {
        barred.remove(draft.url);
      }
      draft.wasQueried = true;
      return draft.response();
    }

    @Override
    public CompletableFuture<Arrival> remember(
        Frontier.Visit visit, CompletableFuture<Fetched> response) {
      return drafts.adopt(visit.url(), response).thenCompose(draft -> arrival(draft, visit));
    }

    @Override
    public boolean goesOnAfter(FetchException missedSeed) {
      return ABSENT.contains(missedSeed.reason()) || mentions.isVocabulary(missedSeed.url());
    }

    @Override
    public void excluded(String url, String reason) {
      barred.put(url, FetchException.skipped(url, reason).message());
    }
  }
}
