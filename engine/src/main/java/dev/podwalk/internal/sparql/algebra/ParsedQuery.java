package dev.podwalk.internal.sparql.algebra;

import dev.podwalk.QueryForm;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/**
 * A whole query.
 *
 * @param variables the columns of a SELECT
 * @param template the triples of a CONSTRUCT or DESCRIBE; a blank node in it is fresh in each row
 * @param linking the patterns whose matches are links: those written, and each step of a path as
 *     {@code ?s step ?o}
 * @param from the FROM clauses
 * @param fromNamed the FROM NAMED clauses
 * @param base against which the IRI function resolves
 * @param wording how the query was written
 * @param namedIris the things that the query names, where a traversal can start
 */
public record ParsedQuery(
    QueryForm form,
    Op root,
    List<Variable> variables,
    List<Op.Pattern> template,
    List<Op.Pattern> linking,
    List<String> from,
    List<String> fromNamed,
    @Nullable String base,
    Wording wording,
    List<String> namedIris) {
  public ParsedQuery(
      QueryForm form,
      Op root,
      List<Variable> variables,
      List<Op.Pattern> template,
      List<Op.Pattern> linking,
      List<String> from,
      List<String> fromNamed,
      @Nullable String base,
      Wording wording) {
    this(
        form,
        root,
        variables,
        template,
        linking,
        from,
        fromNamed,
        base,
        wording,
        NamedResources.in(root));
  }

  public boolean selectsDataset() {
    return !from.isEmpty() || !fromNamed.isEmpty();
  }

  /** What FROM and FROM NAMED name. */
  public List<String> datasetIris() {
    return Stream.concat(from.stream(), fromNamed.stream()).toList();
  }

  public boolean readsDocuments() {
    return root.descendants()
        .anyMatch(op -> op instanceof Op.Pattern || op instanceof Op.GraphNames);
  }

  /** The variables that stand for a subject, an object that is no class, or a graph. */
  public Set<Variable> resourceVariables() {
    return resourceVariables(root);
  }

  static Set<Variable> resourceVariables(Op root) {
    return Scopes.variablesIn(root.descendants().flatMap(ParsedQuery::resourceTerms).toList());
  }

  /** The terms of an operation that may have a document worth reading. */
  public static Stream<Term> resourceTerms(Op op) {
    if (op instanceof Op.Pattern pattern) {
      Stream<Term> nodes =
          pattern.statesClass()
              ? Stream.of(pattern.subject())
              : Stream.of(pattern.subject(), pattern.object());
      return Stream.concat(nodes, Stream.ofNullable(pattern.graph()));
    } else if (op instanceof Op.TripleTermPattern term) {
      return resourceTerms(term.parts());
    } else if (op instanceof Op.Closure path) {
      return Stream.of(path.start(), path.end());
    }
    return op instanceof Op.GraphNames names ? Stream.of(names.graph()) : Stream.empty();
  }

  /** A term itself; or, of a triple term, the subjects and an object that is no class. */
  public static Stream<Value> resourcesIn(Value term) {
    if (!(term instanceof Triple triple)) {
      return Stream.of(term);
    }
    return Stream.concat(
        Stream.of(triple.getSubject()),
        triple.getPredicate().equals(RDF.TYPE) ? Stream.empty() : resourcesIn(triple.getObject()));
  }

  /** The BINDs that make an IRI which some pattern then asks about. */
  public List<Op.Extend> computedLinks() {
    List<Op.Extend> binds =
        root.descendants()
            .filter(Op.Extend.class::isInstance)
            .map(Op.Extend.class::cast)
            .filter(bind -> bind.value().computesIri())
            .toList();
    Set<Variable> resources = binds.isEmpty() ? Set.of() : resourceVariables();
    return binds.stream().filter(bind -> resources.contains(bind.variable())).toList();
  }

  public ParsedQuery withDataset(List<String> from, List<String> fromNamed) {
    return new ParsedQuery(
        form, root, variables, template, linking, from, fromNamed, base, wording, namedIris);
  }

  /** Every pattern whose matches the query may need. */
  public List<Op.Pattern> patterns() {
    return root.patterns();
  }

  /** Whether some LIMIT can be reached before all documents are read. */
  public boolean mayStopEarly() {
    return root.descendants()
        .anyMatch(
            op ->
                op instanceof Op.Slice slice
                    && slice.limit() != Op.Slice.UNLIMITED
                    && (slice.limit() == 0 || streams(slice.input())));
  }

  private static boolean streams(Op op) {
    return !(op instanceof Op.Order || op instanceof Op.Group)
        && (!(op instanceof Op.Unary unary) || streams(unary.input()));
  }
}
