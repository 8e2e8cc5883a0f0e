package dev.podwalk.solid;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.Results;
import dev.podwalk.internal.base.terms.TripleTerms;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.iteration.EmptyIteration;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Namespace;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BooleanQuery;
import org.eclipse.rdf4j.query.GraphQuery;
import org.eclipse.rdf4j.query.QueryLanguage;
import org.eclipse.rdf4j.query.TupleQuery;
import org.eclipse.rdf4j.query.UnsupportedQueryLanguageException;
import org.eclipse.rdf4j.query.Update;
import org.eclipse.rdf4j.repository.Repository;
import org.eclipse.rdf4j.repository.RepositoryException;
import org.eclipse.rdf4j.repository.RepositoryResult;
import org.eclipse.rdf4j.repository.base.AbstractRepositoryConnection;
import org.eclipse.rdf4j.rio.RDFHandler;
import org.jspecify.annotations.Nullable;

/** Each call is a traversal of its own, from the engine's seeds or from the IRIs in the call. */
final class PodConnection extends AbstractRepositoryConnection {
  private final Podwalk engine;
  private final Set<Results<?>> open = ConcurrentHashMap.newKeySet();
  private boolean inTransaction;

  PodConnection(Repository repository, Podwalk engine) {
    super(repository);
    this.engine = engine;
  }

  @Override
  public org.eclipse.rdf4j.query.Query prepareQuery(
      QueryLanguage language, String text, @Nullable String base) {
    if (!language.equals(QueryLanguage.SPARQL)) {
      throw new UnsupportedQueryLanguageException("Podwalk answers only SPARQL");
    }
    return PreparedQuery.of(
            () ->
                base == null || base.isEmpty() ? engine.query(text) : engine.query(text).base(base),
            open)
        .checkingValuesBy(this::checkIsStillThere);
  }

  /** RDF4J's two names for the graph of triples that have none. */
  static boolean isDefault(@Nullable Resource graph) {
    return graph == null
        || graph
            .stringValue()
            .matches("http://(rdf4j.org/schema/rdf4j|www.openrdf.org/schema/sesame)#nil");
  }

  /**
   * A blank node keeps its label only while its document stays in the cache unchanged. Once it is
   * gone, an empty answer would pass for the truth.
   */
  private void checkIsStillThere(@Nullable Value term) {
    if (term == null || !TripleTerms.hasBlankNode(term)) {
      return;
    }
    try (Results<Boolean> found =
        engine.query("ASK { { ?node ?p ?o } UNION { ?s ?p ?node } }").bind("node", term).ask()) {
      if (found.iterator().next()) {
        return;
      }
    } catch (InvalidQueryException noSeed) {
      // A blank node leads to no document.
    }
    throw new RepositoryException(
        term
            + (term.isBNode() ? " is" : " has")
            + " a blank node that this call cannot find again, since each call reads documents anew."
            + " Reach it within one query, by a path from an IRI");
  }

  @Override
  public TupleQuery prepareTupleQuery(QueryLanguage language, String text, @Nullable String base) {
    return prepare(TupleQuery.class, language, text, base);
  }

  @Override
  public GraphQuery prepareGraphQuery(QueryLanguage language, String text, @Nullable String base) {
    return prepare(GraphQuery.class, language, text, base);
  }

  @Override
  public BooleanQuery prepareBooleanQuery(
      QueryLanguage language, String text, @Nullable String base) {
    return prepare(BooleanQuery.class, language, text, base);
  }

  private <Q> Q prepare(Class<Q> type, QueryLanguage language, String text, @Nullable String base) {
    Object query = prepareQuery(language, text, base);
    if (!type.isInstance(query)) {
      throw new IllegalArgumentException("the query is no " + type.getSimpleName());
    }
    return type.cast(query);
  }

  @Override
  public RepositoryResult<Statement> getStatements(
      @Nullable Resource subject,
      @Nullable IRI predicate,
      @Nullable Value object,
      boolean inferred,
      Resource... contexts) {
    List<String> graphs =
        Arrays.stream(contexts).filter(graph -> !isDefault(graph)).map(Value::stringValue).toList();
    checkIsStillThere(subject);
    checkIsStillThere(object);
    Query query =
        graphs.isEmpty()
            ? engine.query("SELECT * { ?s ?p ?o }")
            : engine.query("SELECT * { GRAPH ?g { ?s ?p ?o } }").dataset(List.of(), graphs);
    Optional.ofNullable(subject).ifPresent(value -> query.bind("s", value));
    Optional.ofNullable(predicate).ifPresent(value -> query.bind("p", value));
    Optional.ofNullable(object).ifPresent(value -> query.bind("o", value));
    return new RepositoryResult<>(
        new ResultIteration<>(
            query::select,
            open,
            row ->
                getValueFactory()
                    .createStatement(
                        (Resource) row.getValue("s"),
                        (IRI) row.getValue("p"),
                        row.getValue("o"),
                        (Resource) row.getValue("g"))));
  }

  @Override
  public void exportStatements(
      @Nullable Resource subject,
      @Nullable IRI predicate,
      @Nullable Value object,
      boolean inferred,
      RDFHandler handler,
      Resource... contexts) {
    try (RepositoryResult<Statement> triples =
        getStatements(subject, predicate, object, inferred, contexts)) {
      handler.startRDF();
      triples.forEach(handler::handleStatement);
      handler.endRDF();
    }
  }

  @Override
  public RepositoryResult<Resource> getContextIDs() {
    return new RepositoryResult<>(
        new ResultIteration<>(
            engine.query("SELECT ?g { GRAPH ?g {} }")::select,
            open,
            row -> (Resource) row.getValue("g")));
  }

  @Override
  public long size(Resource... contexts) {
    try (Stream<Statement> triples = getStatements(null, null, null, false, contexts).stream()) {
      return triples.count();
    }
  }

  @Override
  public RepositoryResult<Namespace> getNamespaces() {
    return new RepositoryResult<>(new EmptyIteration<>());
  }

  @Override
  public @Nullable String getNamespace(String prefix) {
    return null;
  }

  @Override
  public boolean isActive() {
    return inTransaction;
  }

  @Override
  public void begin() {
    inTransaction = true;
  }

  @Override
  public void commit() {
    inTransaction = false;
  }

  @Override
  public void rollback() {
    inTransaction = false;
  }

  @Override
  public void close() {
    open.forEach(Results::close);
    super.close();
  }

  @Override
  public Update prepareUpdate(QueryLanguage language, String text, @Nullable String base) {
    throw PodRepository.readOnly();
  }

  @Override
  public void setNamespace(String prefix, String name) {
    throw PodRepository.readOnly();
  }

  @Override
  public void removeNamespace(String prefix) {
    throw PodRepository.readOnly();
  }

  @Override
  public void clearNamespaces() {
    throw PodRepository.readOnly();
  }

  @Override
  protected void addWithoutCommit(
      Resource subject, IRI predicate, Value object, Resource... contexts) {
    throw PodRepository.readOnly();
  }

  @Override
  protected void removeWithoutCommit(
      Resource subject, IRI predicate, Value object, Resource... contexts) {
    throw PodRepository.readOnly();
  }
}
