package dev.podwalk.internal.store;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.LinkedGraphs;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * The dataset of one query, as far as its patterns can match it. The default graph is a set: a
 * triple that two documents state counts once. Each document is also a named graph.
 *
 * <p>It has two parts that share no triple: the <i>indexed</i> quads of a cache on disk, which are
 * there from the start and are read in place, and the triples that are <i>added</i> as documents
 * come.
 */
public final class Store {
  public static final int SUBJECT = 0;
  public static final int PREDICATE = 1;
  public static final int OBJECT = 2;
  public static final int GRAPH = 3;

  /** The positions of the triples and the quads that one call of {@link #add} has appended. */
  public record Extent(int firstTriple, int endOfTriples, int firstQuad, int endOfQuads) {}

  private final ParsedQuery query;
  private final boolean innerGraphs;
  private final Patterns patterns;
  private final Dictionary dictionary;
  private final Tuples triples;
  private final TripleTermTable tripleTerms;
  private Consumer<List<Statement>> observer = statements -> {};
  private final Set<Term> linkedTerms;

  /** Each document under its own URL, for a variable that ranges over all graphs. */
  private final NamedGraphs own;

  /**
   * Each document also under the URLs that redirect to it, for a graph that a link or the query
   * names.
   */
  private final NamedGraphs linked;

  private final List<NamedGraphs> used = new ArrayList<>();
  private final WorkMeter meter;
  private final @Nullable IndexedQuads indexed;
  private final @Nullable IndexScan indexedTriples;
  private final @Nullable IndexScan indexedQuads;
  private final IdentityHashMap<Op.Pattern, Restriction> restrictions = new IdentityHashMap<>();
  private boolean sealed;

  public Store(ParsedQuery query, WorkMeter meter) {
    this(query, false, meter);
  }

  /**
   * With {@code innerGraphs}, the graphs that a document names inside itself are named graphs too.
   */
  public Store(ParsedQuery query, boolean innerGraphs, WorkMeter meter) {
    this(query, innerGraphs, null, null, meter);
  }

  /**
   * @param segment gives its terms their numbers
   * @param indexed what is read in place of that segment. The query must not name or link to a
   *     graph
   */
  public Store(
      ParsedQuery query,
      boolean innerGraphs,
      @Nullable Segment segment,
      @Nullable IndexedQuads indexed,
      WorkMeter meter) {
    this.indexed = indexed;
    this.meter = meter;
    this.indexedTriples = indexed == null ? null : indexed.scan(IndexScan.Rows.TRIPLES, meter);
    this.indexedQuads = indexed == null ? null : indexed.scan(IndexScan.Rows.QUADS, meter);
    this.innerGraphs = innerGraphs && !query.selectsDataset();
    this.query = query;
    this.patterns = new Patterns(query.patterns());
    this.dictionary = new Dictionary(segment, meter);
    this.triples = new Tuples(3, meter);
    this.tripleTerms = new TripleTermTable(query.root(), dictionary, meter);
    if (indexed != null) {
      tripleTerms.addIndexed(
          indexed.segment(), indexed.scan(IndexScan.Rows.TRIPLES, meter), this::key);
    }
    this.linkedTerms = LinkedGraphs.in(query.root());
    this.own = new NamedGraphs(meter);
    this.linked = new NamedGraphs(meter);
    LinkedGraphs.graphTerms(query.root()).stream()
        .map(this::graphsFor)
        .distinct()
        .forEach(used::add);
    if (indexed != null && query.root().descendants().anyMatch(Store::readsGraphNames)) {
      for (int document = indexed.hidden().nextClearBit(0);
          document < indexed.segment().documents();
          document = indexed.hidden().nextClearBit(document + 1)) {
        own.addName(indexed.segment().graph(document));
      }
    }
  }

  /** A repeated path in GRAPH is evaluated once for each name. */
  private static boolean readsGraphNames(Op op) {
    return op instanceof Op.GraphNames || (op instanceof Op.Closure path && path.graph() != null);
  }

  private NamedGraphs graphsFor(Term graph) {
    return linkedTerms.contains(graph) ? linked : own;
  }

  /** Says that a URL leads to the document at another. */
  public void alias(String url, String document) {
    if (!linkedTerms.isEmpty() && !query.selectsDataset()) {
      linked.alias(idOf(url), idOf(document));
    }
  }

  private int idOf(String iri) {
    return dictionary.id(SimpleValueFactory.getInstance().createIRI(iri));
  }

  /**
   * Adds a document, or part of one.
   *
   * @param names the IRIs by which the document is known, its own URL first; FROM may use any
   */
  public Extent add(List<String> names, List<Statement> statements) {
    int firstTriple = triples.size();
    int firstQuad = anyQuads().size();
    boolean inDefault =
        !query.selectsDataset()
            || query.from().stream().anyMatch(from -> names.contains(Urls.document(from)));
    int[] graphIds = graphsOf(names);
    for (Statement statement : statements) {
      int inner = innerGraph(names, statement.getContext());
      boolean asTriple = false;
      boolean asQuad = false;
      for (Op.Pattern pattern : patterns.candidates(statement)) {
        if (Patterns.matches(pattern, statement)) {
          asTriple |= inDefault && pattern.graph() == null;
          asQuad |= graphIds.length > 0 && pattern.graph() != null;
        }
      }
      if (asTriple || asQuad) {
        int subject = dictionary.id(statement.getSubject());
        int predicate = dictionary.id(statement.getPredicate());
        int object = dictionary.id(statement.getObject());
        if (statement.getObject().isTriple()) {
          tripleTerms.add(object, (Triple) statement.getObject());
        }
        if (asTriple && !isIndexed(subject, predicate, object)) {
          triples.add(subject, predicate, object);
        }
        for (int i = 0; asQuad && i < graphIds.length; i++) {
          for (NamedGraphs graphs : used) {
            graphs.add(subject, predicate, object, graphIds[i]);
          }
        }
        if (asQuad && inner != Dictionary.UNBOUND) {
          for (NamedGraphs graphs : used) {
            graphs.add(subject, predicate, object, inner);
          }
        }
      }
    }
    observer.accept(statements);
    return new Extent(firstTriple, triples.size(), firstQuad, anyQuads().size());
  }

  /** All tables of quads that are in use hold the same triples. */
  private Tuples anyQuads() {
    return (used.isEmpty() ? own : used.get(0)).quads;
  }

  public List<Statement> triplesIn(Extent extent) {
    return Stream.concat(
            IntStream.range(extent.firstTriple(), extent.endOfTriples()).mapToObj(triples::get),
            IntStream.range(extent.firstQuad(), extent.endOfQuads()).mapToObj(anyQuads()::get))
        .map(
            ids ->
                SimpleValueFactory.getInstance()
                    .createStatement(
                        (Resource) requireNonNull(dictionary.value(ids[SUBJECT])),
                        (IRI) requireNonNull(dictionary.value(ids[PREDICATE])),
                        requireNonNull(dictionary.value(ids[OBJECT]))))
        .distinct()
        .toList();
  }

  /**
   * Registers a graph inside a document, if no other document could have its name: a blank node, or
   * a fragment of the document's own URL. Any other name is unbound, whatever has been read so far.
   */
  private int innerGraph(List<String> names, @Nullable Resource name) {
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

  /** Shows an observer all the triples of each document that has been added, kept or not. */
  public void observe(Consumer<List<Statement>> observer) {
    this.observer = observer;
  }

  private int[] graphsOf(List<String> names) {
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

  /** Declares that nothing more will be added, so operators need no longer remember their input. */
  public void seal() {
    sealed = true;
  }

  /** Lets new operators answer as if the data had ended. No other operator may run meanwhile. */
  public void whileSealed(Runnable evaluation) {
    boolean wasSealed = sealed;
    sealed = true;
    try {
      evaluation.run();
    } finally {
      sealed = wasSealed;
    }
  }

  public boolean isSealed() {
    return sealed;
  }

  public Dictionary dictionary() {
    return dictionary;
  }

  private boolean isIndexed(int subject, int predicate, int object) {
    return indexedTriples != null
        && !indexedTriples.forEach(
            new int[] {subject, predicate, object}, null, (s, p, o, source) -> false);
  }

  public @Nullable IndexedQuads indexed() {
    return indexed;
  }

  /** A new scan of the indexed matches of a pattern; null if nothing is read in place. */
  public @Nullable IndexScan scanFor(Op.Pattern pattern) {
    return indexed == null
        ? null
        : indexed.scan(
            pattern.graph() == null ? IndexScan.Rows.TRIPLES : IndexScan.Rows.QUADS, meter);
  }

  /** Passes on the indexed matches of a pattern that agree with a key, each as a new tuple. */
  public void forEachIndexed(Op.Pattern pattern, int[] key, Consumer<int[]> action) {
    var unused =
        anyIndexed(
            pattern,
            key,
            tuple -> {
              action.accept(tuple);
              return false;
            });
  }

  public boolean anyIndexed(Op.Pattern pattern, int[] key, Predicate<int[]> test) {
    IndexScan scan = pattern.graph() == null ? indexedTriples : indexedQuads;
    return scan != null
        && !scan.forEach(
            key,
            null,
            (subject, predicate, object, graph) ->
                !test.test(new int[] {subject, predicate, object, graph}));
  }

  /**
   * Narrows this very pattern, and not one that equals it elsewhere in the query. Null lifts that.
   */
  public void restrict(Op.Pattern pattern, @Nullable Restriction restriction) {
    restrictions.compute(pattern, (key, earlier) -> restriction);
  }

  public @Nullable Restriction restrictionOf(Op.Pattern pattern) {
    return restrictions.get(pattern);
  }

  /** The table of a pattern's added matches, with a column for each of its terms. */
  public Tuples tuplesFor(Op.Pattern pattern) {
    return pattern.graph() == null ? triples : graphsFor(pattern.graph()).quads;
  }

  /** The table of every {@link Op.TripleTermPattern}, with a column for each of its terms. */
  public Tuples tripleTerms() {
    return tripleTerms.rows;
  }

  public boolean hasTripleTermPatterns() {
    return !query.root().tripleTermPatterns().isEmpty();
  }

  /** The names that a term in graph position can have. */
  public Tuples graphs(Term graph) {
    return graphsFor(graph).names;
  }

  public long size() {
    return (long) triples.size() + own.quads.size() + linked.quads.size();
  }

  /** The number of each constant among some terms, and unbound for each variable. */
  public int[] key(List<Term> terms) {
    return terms.stream()
        .mapToInt(
            term ->
                term instanceof Constant constant
                    ? dictionary.id(constant.value())
                    : Dictionary.UNBOUND)
        .toArray();
  }

  public static boolean hasConstants(Tuples tuples, int tuple, int[] key) {
    for (int column = 0; column < key.length; column++) {
      if (key[column] != Dictionary.UNBOUND && key[column] != tuples.get(tuple, column)) {
        return false;
      }
    }
    return true;
  }

  public WorkMeter meter() {
    return meter;
  }
}
