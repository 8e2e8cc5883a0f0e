package dev.podwalk.internal.store;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.LinkedGraphs;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * The named graphs of one query. Each document is a graph, named by its URL.
 *
 * <p>A document can also be known by the URLs that redirect to it. {@code GRAPH <url>}, or a graph
 * variable that a link binds, must find it under those too. A variable that ranges over all graphs
 * must see it only once. So there are two tables, and only those that the query reads are filled.
 */
final class QuadTables {
  private final ParsedQuery query;
  private final boolean innerGraphs;
  private final Dictionary dictionary;

  /** The terms in graph position that the query names, or that a link binds. */
  private final Set<Term> linkedTerms;

  /** Each document under its own URL only. */
  private final NamedGraphs own;

  /** Each document also under the URLs that redirect to it. */
  private final NamedGraphs linked;

  private final List<NamedGraphs> used = new ArrayList<>();

  QuadTables(ParsedQuery query, boolean innerGraphs, Dictionary dictionary, WorkMeter meter) {
    this.query = query;
    this.innerGraphs = innerGraphs && !query.selectsDataset();
    this.dictionary = dictionary;
    this.linkedTerms = LinkedGraphs.in(query.root());
    this.own = new NamedGraphs(meter);
    this.linked = new NamedGraphs(meter);
    LinkedGraphs.graphTerms(query.root()).stream()
        .map(this::graphsFor)
        .distinct()
        .forEach(used::add);
  }

  /** The table to read for a term in graph position. */
  NamedGraphs graphsFor(Term graph) {
    return linkedTerms.contains(graph) ? linked : own;
  }

  /** Lists the documents that are read in place as graphs, if the query enumerates graphs. */
  void addIndexedNames(IndexedQuads indexed) {
    if (query.root().descendants().anyMatch(QuadTables::readsGraphNames)) {
      for (int document = indexed.hidden().nextClearBit(0);
          document < indexed.segment().documents();
          document = indexed.hidden().nextClearBit(document + 1)) {
        own.addName(indexed.segment().graph(document));
      }
    }
  }

  /** A repeated path inside GRAPH counts, since it is evaluated once for each graph. */
  private static boolean readsGraphNames(Op op) {
    return op instanceof Op.GraphNames || (op instanceof Op.Closure path && path.graph() != null);
  }

  /** Registers a document, and returns the numbers of the graphs that its triples belong to. */
  int[] addDocument(List<String> names) {
    if (used.isEmpty()) {
      return new int[0];
    }
    Stream<String> graphNames =
        query.selectsDataset()
            ? query.fromNamed().stream().filter(from -> names.contains(Urls.document(from)))
            : Stream.of(names.get(0));
    int[] ids = graphNames.mapToInt(this::idOf).toArray();
    for (int id : ids) {
      used.forEach(graphs -> graphs.addName(id));
    }
    return ids;
  }

  /**
   * Registers a graph that a document names inside itself, and returns its number. The name must be
   * a blank node or a fragment of the document's URL, so that no document can add to another's
   * graph. For any other name this returns {@link Dictionary#UNBOUND}.
   */
  int addInnerGraph(List<String> names, @Nullable Resource name) {
    if (!innerGraphs
        || name == null
        || used.isEmpty()
        || !(name.isBNode() || name.stringValue().startsWith(names.get(0) + "#"))) {
      return Dictionary.UNBOUND;
    }
    int id = dictionary.id(name);
    used.forEach(graphs -> graphs.addName(id));
    return id;
  }

  void add(int subject, int predicate, int object, int graph) {
    for (NamedGraphs graphs : used) {
      graphs.add(subject, predicate, object, graph);
    }
  }

  void alias(String url, String document) {
    if (!linkedTerms.isEmpty() && !query.selectsDataset()) {
      linked.alias(idOf(url), idOf(document));
    }
  }

  private int idOf(String iri) {
    return dictionary.id(SimpleValueFactory.getInstance().createIRI(iri));
  }

  /** One of the tables in use. They all hold the same triples, and differ only in graph names. */
  Tuples anyQuads() {
    return (used.isEmpty() ? own : used.get(0)).quads;
  }

  long size() {
    return (long) own.quads.size() + linked.quads.size();
  }
}
