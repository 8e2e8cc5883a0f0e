package dev.podwalk.internal.source.stored;

import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.DocumentSubscriber;
import dev.podwalk.internal.source.demand.SearchStarts;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.Store;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * Where no crawl covers the seeds, adds to guided traversal the stored documents that point at each
 * object which it searches around.
 */
public final class Backlinks implements Source, DocumentSubscriber {
  private final Store store;
  private final DocumentFinder finder;
  private final Demand demand;
  private final List<String> seeds;

  /** {@code seeds} are those that the user gave. */
  public Backlinks(
      StoredView view, Store store, Demand demand, List<String> seeds, Consumer<String> read) {
    this.store = store;
    this.finder = new DocumentFinder(view, store, read);
    this.demand = demand;
    this.seeds = seeds;
  }

  @Override
  public void start() {
    demand.subscribeToDocuments(
        demand.graph().newSubscription(), new SearchStarts(seeds, false), true, this);
  }

  @Override
  public void wantAround(String iri, @Nullable Value predicate, Set<Value> classes) {
    finder.readWith(
        new int[] {
          Dictionary.UNBOUND,
          store.dictionary().id(predicate),
          store.dictionary().id(SimpleValueFactory.getInstance().createIRI(iri))
        });
  }

  @Override
  public void advance() {}

  @Override
  public void wantAbout(Resource subject, @Nullable Value predicate) {}

  @Override
  public void wantGraph(String iri) {}

  @Override
  public void wantWithin(String iri) {}

  @Override
  public void wantInstances(String iri, Set<Value> classes) {}
}
