package dev.podwalk.internal.source.traversal;

import dev.podwalk.Document;
import dev.podwalk.internal.base.settings.TraversalSettings;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.web.fetch.DocumentAccess;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * How data is laid out in documents, for one query. The engine knows no layout; Solid's is plugged
 * in here. {@link #edges} may be called on any thread, and the other methods on the query's own.
 */
public interface Conventions {
  /** The plain Web: a document leads on only through its triples. */
  Conventions NONE = new Conventions() {};

  /** Makes the conventions for a query, before anything else is fetched. */
  interface Factory {
    Conventions create(
        ParsedQuery query,
        TraversalSettings settings,
        DocumentAccess fetcher,
        Consumer<String> warnings);
  }

  /** The edges of a document, some of which may take further requests. */
  default CompletableFuture<List<Edge>> edges(Document document, Frontier.Visit visit) {
    return CompletableFuture.completedFuture(List.of());
  }

  /**
   * Hears of each document's edges while demand is tracked. An edge may be about a subject that is
   * in demand already, and its target is then wanted too.
   */
  default void noteEdges(List<Edge> edges, DocumentRequests requests) {}

  /**
   * Asks for the documents, other than its own, that may hold a subject's triples. Null is any
   * predicate.
   */
  default void exploreAbout(
      Resource subject, @Nullable Value predicate, DocumentRequests requests) {}

  /**
   * Asks for the documents that may hold triples with a term as their object.
   *
   * @param classes what the subjects of those triples are known to be; empty if nothing is known
   */
  default void exploreAround(String term, Set<Value> classes, DocumentRequests requests) {
    requests.want(term);
  }

  /** Asks for a document and, if it is a container or a collection, for all that it holds. */
  default void exploreWithin(String url, DocumentRequests requests) {
    requests.want(url);
  }

  /**
   * Asks for the documents that may hold instances, and runs {@code onFound} if there is a place to
   * look.
   */
  default void exploreInstances(
      String start, Set<Value> classes, DocumentRequests requests, Runnable onFound) {}
}
