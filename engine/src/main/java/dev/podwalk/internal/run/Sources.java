package dev.podwalk.internal.run;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.podwalk.Follow;
import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.plan.estimate.VoidDataset;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.fragment.Controls;
import dev.podwalk.internal.source.fragment.FragmentOrigins;
import dev.podwalk.internal.source.fragment.FragmentSource;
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
import dev.podwalk.internal.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets up the sources of one query as its {@link SourceMode} says, and drives them together. */
final class Sources implements Discoveries {
  /** The other parts of a query that its sources work with. */
  record Parts(SourceIo io, OperatorContext context, Demand demand, Planning planning) {}

  private final ParsedQuery query;
  private final Parts parts;
  private final Traversal traversal;
  private final FragmentSource fragments;

  private final boolean knowAllTheirDocuments;

  /**
   * Whether the index answers for every document that a link could lead to, so that none is
   * followed.
   */
  private final boolean indexSuffices;

  private boolean readsFragments = true;
  private final List<Source> all = new ArrayList<>();

  /**
   * The source of accepted documents, if any. It starts after the traversal, which must be ready to
   * follow the links in their triples.
   */
  private final List<Source> accepted = new ArrayList<>(1);

  Sources(
      ParsedQuery query,
      SourceChoice choice,
      Parts parts,
      Conventions.Factory conventions,
      @Nullable RememberedDocuments remembered) {
    Settings settings = choice.settings();
    IndexUse index = choice.index();
    SourceIo io = parts.io();
    TraversalSettings walk = traversalOf(query, settings);
    List<String> seeds = seedsOf(query, settings);
    this.query = query;
    this.parts = parts;
    this.knowAllTheirDocuments = index != null && index.holdsAllData(query, io.http().access());
    this.indexSuffices =
        knowAllTheirDocuments || (index != null && index.coversAllOf(io.http().access()));
    this.traversal =
        new Traversal(
            query,
            indexSuffices ? walk.following(Follow.NONE) : walk,
            io,
            parts.context(),
            parts.demand(),
            conventions.create(query, walk, io.fetcher(), io.reporter()::warn),
            remembered,
            this);
    this.fragments = newFragmentSource(seeds, walk.seeds());
    seeds.stream()
        .filter(seed -> index == null || !index.view().isAccepted(seed))
        .forEach(seed -> traversal.seed(seed, "seed"));
    switch (choice.mode()) {
      case TRAVERSAL -> {}
      case PARETO -> all.add(ParetoUse.source(query, settings, parts, traversal));
      case BACKLINKS -> {
        addBacklinks(requireNonNull(index), walk.seeds());
        reportAgeOf(index);
      }
      case CRAWL, CRAWL_AND_TRAVERSAL -> {
        addStoredDocuments(requireNonNull(index));
        reportAgeOf(index);
      }
      case REPLICA -> addStoredDocuments(requireNonNull(index));
    }
    // The traversal comes last, since it fetches the links that the others find.
    all.addAll(List.of(fragments, newServices(settings), traversal));
    all.addAll(accepted);
  }

  private FragmentSource newFragmentSource(List<String> seeds, List<String> givenSeeds) {
    List<String> named =
        Stream.of(seeds, givenSeeds, query.namedIris()).flatMap(List::stream).toList();
    return new FragmentSource(
        query.root(),
        parts.planning().forFragments(),
        parts.io(),
        parts.context(),
        parts.demand(),
        traversal.intake(),
        new FragmentOrigins(parts.io().http().access(), named, query.root()),
        seeds.size());
  }

  private Services newServices(Settings settings) {
    return new Services(
        settings.plan().serviceJoin(),
        settings.documents().maxDocumentBytes(),
        parts.io(),
        parts.context(),
        parts.demand(),
        traversal.intake());
  }

  private void addBacklinks(IndexUse use, List<String> givenSeeds) {
    all.add(
        new Backlinks(
            use.view(), parts.context().store(), parts.demand(), givenSeeds, this::readIndexed));
  }

  /**
   * Adds a source for the accepted documents of a crawl or replica, and one for the unconfirmed.
   */
  private void addStoredDocuments(IndexUse use) {
    StoredView view = use.view();
    Store store = parts.context().store();
    var counts = new IndexCounts(view, store);
    parts.planning().expect(counts);
    traversal.leaveToIndex(
        use.area(), use.mode() != SourceMode.CRAWL_AND_TRAVERSAL, view::isAccepted);
    accepted.add(
        new AcceptedDocuments(
            view,
            use.area(),
            query,
            store,
            parts.demand(),
            traversal,
            parts.io().reporter(),
            !indexSuffices));
    if (view.hasUnconfirmed()) {
      boolean followsEveryLinkOut =
          use.mode() == SourceMode.REPLICA && view.acceptedDocuments() == 0 && !indexSuffices;
      all.add(
          new UnconfirmedDocuments(
              view,
              counts,
              parts.context(),
              parts.demand(),
              this::readIndexed,
              iri -> needDocumentOf(iri, use),
              followsEveryLinkOut));
    }
  }

  /** A document that the index does not answer for is read only if a link leads to it. */
  private void needDocumentOf(String iri, IndexUse use) {
    if (!use.area().covers(iri)
        && (use.mode() == SourceMode.REPLICA
            || !(indexSuffices || use.index().holds(Urls.document(iri))))) {
      traversal.want(iri);
    } else if (use.view().acceptedDocuments() == 0) {
      readIndexed(iri);
    }
  }

  private void readIndexed(String url) {
    traversal.read(url, "index of the cache");
  }

  private void reportAgeOf(IndexUse use) {
    use.index().oldestKnowledge().ifPresent(parts.io().reporter()::usedIndex);
  }

  /**
   * Whether all documents of the query are known at the start, so that no link can lead to another.
   */
  boolean knowAllTheirDocuments() {
    return knowAllTheirDocuments;
  }

  /**
   * No links are followed under FROM, since other documents cannot match, nor under the pareto
   * planner, whose source index chooses the documents.
   */
  static TraversalSettings traversalOf(ParsedQuery query, Settings settings) {
    return query.selectsDataset() || ParetoUse.isChosen(settings)
        ? settings.traversal().following(Follow.NONE)
        : settings.traversal();
  }

  static List<String> seedsOf(ParsedQuery query, Settings settings) {
    return ParetoUse.isChosen(settings) && !query.selectsDataset()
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
    parts.planning().totals.add(dataset);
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
