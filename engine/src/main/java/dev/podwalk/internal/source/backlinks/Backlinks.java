package dev.podwalk.internal.source.backlinks;

import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.DocumentSubscriber;
import dev.podwalk.internal.source.demand.Starts;
import dev.podwalk.internal.web.index.DocumentIndex;
import dev.podwalk.internal.web.index.IndexKey;
import java.util.ArrayList;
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
  private final DocumentIndex index;
  private final Demand demand;
  private final List<String> seeds;
  private final Consumer<String> read;
  private final List<IndexKey> due = new ArrayList<>();

  /** {@code seeds} are those that the user gave. */
  public Backlinks(DocumentIndex index, Demand demand, List<String> seeds, Consumer<String> read) {
    this.index = index;
    this.demand = demand;
    this.seeds = seeds;
    this.read = read;
  }

  @Override
  public void start() {
    demand.subscribeToDocuments(
        demand.graph().newSubscription(), new Starts(seeds, false), true, this);
  }

  @Override
  public void wantAround(String iri, @Nullable Value predicate, Set<Value> classes) {
    due.add(IndexKey.ofObject(SimpleValueFactory.getInstance().createIRI(iri), predicate));
  }

  @Override
  public void advance() {
    if (!due.isEmpty()) {
      index.documents(due, List.of()).forEach(read);
      due.clear();
    }
  }

  @Override
  public void wantAbout(Resource subject, @Nullable Value predicate) {}

  @Override
  public void wantGraph(String iri) {}

  @Override
  public void wantWithin(String iri) {}

  @Override
  public void wantInstances(String iri, Set<Value> classes) {}
}
