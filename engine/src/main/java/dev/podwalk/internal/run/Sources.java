package dev.podwalk.internal.run;

import static java.util.stream.Collectors.joining;

import dev.podwalk.Follow;
import dev.podwalk.Planner;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.plan.estimate.VoidDataset;
import dev.podwalk.internal.plan.estimate.VoidTotals;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.fragment.Controls;
import dev.podwalk.internal.source.fragment.FragmentOrigins;
import dev.podwalk.internal.source.fragment.FragmentSource;
import dev.podwalk.internal.source.pareto.IndexedSource;
import dev.podwalk.internal.source.service.Services;
import dev.podwalk.internal.source.stored.AcceptedDocuments;
import dev.podwalk.internal.source.stored.Backlinks;
import dev.podwalk.internal.source.stored.IndexCounts;
import dev.podwalk.internal.source.stored.StoredView;
import dev.podwalk.internal.source.stored.UnconfirmedDocuments;
import dev.podwalk.internal.source.traversal.Conventions;
import dev.podwalk.internal.source.traversal.Discoveries;
import dev.podwalk.internal.source.traversal.RememberedDocuments;
import dev.podwalk.internal.source.traversal.Seeds;
import dev.podwalk.internal.source.traversal.Traversal;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sources of one query, each wired to its demand and to nothing else of the query. */
final class Sources implements Discoveries {
  private final Traversal traversal;
  private final FragmentSource fragments;
  private final VoidTotals totals;
  private final boolean knowAllTheirDocuments;
  private boolean readsFragments = true;
  private final List<Source> all = new ArrayList<>();

  /** These start after the traversal, which must be ready to follow the links in their triples. */
  private final List<Source> accepted = new ArrayList<>(1);

  Sources(
      ParsedQuery query,
      Settings settings,
      SourceIo io,
      OperatorContext context,
      Demand demand,
      Planning planning,
      Conventions.Factory conventions,
      @Nullable RememberedDocuments recall,
      @Nullable IndexUse index) {
    TraversalSettings walk = traversalOf(query, settings);
    List<String> seeds = seedsOf(query, settings);
    this.totals = planning.totals;

    this.knowAllTheirDocuments = index != null && index.holdsAllData(query, io.http().access());
    boolean indexSuffices =
        knowAllTheirDocuments || (index != null && index.coversAllOf(io.http().access()));
    this.traversal =
        new Traversal(
            query,
            indexSuffices ? walk.following(Follow.NONE) : walk,
            io,
            context,
            demand,
            conventions.create(query, walk, io.fetcher(), io.reporter()::warn),
            recall,
            this);
    this.fragments =
        new FragmentSource(
            query.root(),
            planning.forFragments(),
            io,
            context,
            demand,
            traversal.intake(),
            new FragmentOrigins(
                io.http().access(),
                Stream.of(seeds, walk.seeds(), query.namedIris()).flatMap(List::stream).toList(),
                query.root()),
            seeds.size());
    seeds.stream()
        .filter(seed -> index == null || !index.view().isAccepted(seed))
        .forEach(seed -> traversal.seed(seed, "seed"));
    if (settings.plan().planner() == Planner.PARETO) {
      var indexed =
          new IndexedSource(
              query,
              settings.plan(),
              walk.maxDocuments(),
              context.meter(),
              demand,
              io,
              url -> traversal.seed(url, "source index"));
      planning.planner.suggest(indexed.joinOrder());
      all.add(indexed);
    }
    if (index != null) {
      addIndexSources(index, indexSuffices, query, walk, io, context, demand, planning);
      if (index.mode() != IndexUse.Mode.REPLICA) {
        index.index().oldestKnowledge().ifPresent(io.reporter()::usedIndex);
      }
    }
    // The traversal comes last, since it fetches the links that the others find.
    all.addAll(
        List.of(
            fragments,
            new Services(
                settings.plan().serviceJoin(),
                settings.documents().maxDocumentBytes(),
                io,
                context,
                demand,
                traversal.intake()),
            traversal));
    all.addAll(accepted);
  }

  private void addIndexSources(
      IndexUse use,
      boolean suffices,
      ParsedQuery query,
      TraversalSettings walk,
      SourceIo io,
      OperatorContext context,
      Demand demand,
      Planning planning) {
    StoredView view = use.view();
    Consumer<String> read = url -> traversal.read(url, "index of the cache");
    if (use.mode() == IndexUse.Mode.BACKLINKS) {
      all.add(new Backlinks(view, context.store(), demand, walk.seeds(), read));
      return;
    }
    var counts = new IndexCounts(view, context.store());
    planning.expect(counts);
    traversal.leaveToIndex(
        use.area(), use.mode() != IndexUse.Mode.CRAWL_AND_TRAVERSAL, view::isAccepted);
    accepted.add(
        new AcceptedDocuments(
            view, use.area(), query, context.store(), demand, traversal, io.reporter(), !suffices));
    if (!view.hasUnconfirmed()) {
      return;
    }
    boolean isReplica = use.mode() == IndexUse.Mode.REPLICA;
    boolean readsEachDocument = view.acceptedDocuments() == 0;
    Consumer<String> needed =
        iri -> {
          if (!use.area().covers(iri)
              && (isReplica || !(suffices || use.index().holds(Urls.document(iri))))) {
            traversal.want(iri);
          } else if (readsEachDocument) {
            read.accept(iri);
          }
        };
    all.add(
        new UnconfirmedDocuments(
            view,
            counts,
            context,
            demand,
            read,
            needed,
            isReplica && readsEachDocument && !suffices));
  }

  /** Whether no document can turn out to be needed that is not known at the start. */
  boolean knowAllTheirDocuments() {
    return knowAllTheirDocuments;
  }

  /**
   * No links are followed under FROM, since other documents cannot match, nor under the pareto
   * planner, whose source index chooses the documents.
   */
  static TraversalSettings traversalOf(ParsedQuery query, Settings settings) {
    return query.selectsDataset() || settings.plan().planner() == Planner.PARETO
        ? settings.traversal().following(Follow.NONE)
        : settings.traversal();
  }

  static List<String> seedsOf(ParsedQuery query, Settings settings) {
    return settings.plan().planner() == Planner.PARETO && !query.selectsDataset()
        ? settings.traversal().seeds()
        : Seeds.of(query, settings.traversal().seeds());
  }

  @Override
  public void fragments(Controls controls, boolean isSeed) {
    if (readsFragments) {
      fragments.add(controls, isSeed);
    }
  }

  @Override
  public void description(VoidDataset dataset) {
    totals.add(dataset);
  }

  /** Leaves out the sources that query servers. To be called before {@link #start}. */
  void keepOnlyDocuments() {
    readsFragments = false;
    all.removeIf(source -> source instanceof FragmentSource || source instanceof Services);
  }

  boolean awaitsDocuments() {
    return traversal.isBusy();
  }

  void start() {
    all.forEach(Source::start);
  }

  void advance() {
    all.forEach(Source::advance);
  }

  void conclude(boolean lacksDocuments) {
    traversal.conclude(lacksDocuments);
  }

  String explain() {
    return all.stream().map(Source::explain).collect(joining());
  }
}
