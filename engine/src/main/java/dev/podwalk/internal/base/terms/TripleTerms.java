package dev.podwalk.internal.base.terms;

import dev.podwalk.PodwalkException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Makes triple terms and takes them apart. In RDF 1.2 they nest only in the object. */
public final class TripleTerms {
  /** Comparing and printing a term recurse, so a query cannot build a deeper one. */
  public static final int MAX_DEPTH = 256;

  public static final IRI REIFIES =
      SimpleValueFactory.getInstance().createIRI(RDF.NAMESPACE, "reifies");

  private TripleTerms() {}

  /** Null if RDF has no such triple. */
  public static @Nullable Triple of(Value subject, Value predicate, Value object) {
    if (!isSubject(subject) || !(predicate instanceof IRI property)) {
      return null;
    }
    int depth = 1;
    for (Value inner = object; inner instanceof Triple triple; inner = triple.getObject()) {
      depth++;
    }
    if (depth > MAX_DEPTH) {
      throw new PodwalkException(
          "the query builds a triple term that is nested more than " + MAX_DEPTH + " deep");
    }
    return SimpleValueFactory.getInstance().createTriple((Resource) subject, property, object);
  }

  /** Whether a term can be a subject. To RDF4J a triple term is a resource too. */
  public static boolean isSubject(Value term) {
    return term.isIRI() || term.isBNode();
  }

  /** Whether a term is a blank node, or a triple term with one in it. */
  public static boolean hasBlankNode(Value term) {
    return term instanceof Triple triple
        ? triple.getSubject().isBNode() || hasBlankNode(triple.getObject())
        : term.isBNode();
  }

  /** Whether RDF 1.1 has no such term: it is a triple term, or a string with a direction. */
  public static boolean needsRdf12(Value term) {
    return term.isTriple()
        || (term instanceof Literal literal && !LanguageTags.direction(literal).isEmpty());
  }

  /** The subjects and the innermost object of a triple term; any other term alone. */
  public static List<Value> nodes(Value term) {
    List<Value> nodes = new ArrayList<>();
    Value inner = term;
    for (; inner instanceof Triple triple; inner = triple.getObject()) {
      nodes.add(triple.getSubject());
    }
    nodes.add(inner);
    return nodes;
  }

  /** A triple term as a statement, to match it against patterns. It is still not asserted. */
  public static Statement asStatement(Triple term) {
    return SimpleValueFactory.getInstance()
        .createStatement(term.getSubject(), term.getPredicate(), term.getObject());
  }

  /** The term with each node in it changed. A subject must stay one. */
  public static Value withNodes(Value term, UnaryOperator<Value> change) {
    return term instanceof Triple triple
        ? SimpleValueFactory.getInstance()
            .createTriple(
                (Resource) change.apply(triple.getSubject()),
                triple.getPredicate(),
                withNodes(triple.getObject(), change))
        : change.apply(term);
  }

  /** The nodes and the predicates of a triple term; any other term alone. */
  public static Stream<Value> parts(Value term) {
    return term instanceof Triple triple
        ? Stream.concat(
            Stream.of(triple.getSubject(), triple.getPredicate()), parts(triple.getObject()))
        : Stream.of(term);
  }
}
