package dev.podwalk.internal.store;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import java.util.IdentityHashMap;
import java.util.List;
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

  private final Patterns patterns;
  private final Dictionary dictionary;
  private final Tuples triples;
  private final TripleTermTable tripleTerms;
  private Consumer<List<Statement>> observer = statements -> {};
  private final QuadTables quads;
  private final WorkMeter meter;
  private final @Nullable IndexedQuads indexed;
  private final @Nullable IndexScan indexedTriples;
  private final @Nullable IndexScan indexedQuads;
  private final IdentityHashMap<Op.Pattern, Restriction> restrictions = new IdentityHashMap<>();
  private boolean sealed;

  /** A store that reads no index, and has no graphs inside documents. */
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

    this.query = query;
    this.patterns = new Patterns(query.patterns());
    this.dictionary = new Dictionary(segment, meter);
    this.triples = new Tuples(3, meter);
    this.tripleTerms = new TripleTermTable(query.root(), dictionary, meter);
    this.quads = new QuadTables(query, innerGraphs, dictionary, meter);
    if (indexed != null) {
      tripleTerms.addIndexed(
          indexed.segment(), indexed.scan(IndexScan.Rows.TRIPLES, meter), this::key);
      quads.addIndexedNames(indexed);
    }
  }

  /**
   * Records that a URL redirects to a document, or is another spelling of its URL, so that GRAPH
   * finds the document under both.
   */
  public void alias(String url, String document) {
    quads.alias(url, document);
  }

  /**
   * Adds a document, or part of one.
   *
   * @param names the IRIs by which the document is known, its own URL first; FROM may use any
   */
  public Extent add(List<String> names, List<Statement> statements) {
    int firstTriple = triples.size();
    int firstQuad = quads.anyQuads().size();
    boolean inDefault =
        !query.selectsDataset()
            || query.from().stream().anyMatch(from -> names.contains(Urls.document(from)));
    int[] graphIds = quads.addDocument(names);
    for (Statement statement : statements) {
      int inner = quads.addInnerGraph(names, statement.getContext());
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
          quads.add(subject, predicate, object, graphIds[i]);
        }
        if (asQuad && inner != Dictionary.UNBOUND) {
          quads.add(subject, predicate, object, inner);
        }
      }
    }
    observer.accept(statements);
    return new Extent(firstTriple, triples.size(), firstQuad, quads.anyQuads().size());
  }

  public List<Statement> triplesIn(Extent extent) {
    return Stream.concat(
            IntStream.range(extent.firstTriple(), extent.endOfTriples()).mapToObj(triples::get),
            IntStream.range(extent.firstQuad(), extent.endOfQuads())
                .mapToObj(quads.anyQuads()::get))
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

  /** Shows an observer all the triples of each document that has been added, kept or not. */
  public void observe(Consumer<List<Statement>> observer) {
    this.observer = observer;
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
   * Limits the objects that a pattern reads from the index; null removes the limit. It applies to
   * this instance only, since an equal pattern elsewhere in the query may stand under other
   * filters.
   */
  public void restrict(Op.Pattern pattern, @Nullable Restriction restriction) {
    restrictions.compute(pattern, (key, earlier) -> restriction);
  }

  public @Nullable Restriction restrictionOf(Op.Pattern pattern) {
    return restrictions.get(pattern);
  }

  /** The table of a pattern's added matches, with a column for each of its terms. */
  public Tuples tuplesFor(Op.Pattern pattern) {
    return pattern.graph() == null ? triples : quads.graphsFor(pattern.graph()).quads;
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
    return quads.graphsFor(graph).names;
  }

  public long size() {
    return triples.size() + quads.size();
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

  public WorkMeter meter() {
    return meter;
  }
}
