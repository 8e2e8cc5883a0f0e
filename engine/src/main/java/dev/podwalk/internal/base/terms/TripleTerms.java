package dev.podwalk.internal.base.terms;

import dev.podwalk.PodwalkException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** Makes triple terms and takes them apart. In RDF 1.2 they nest only in the object. */
public final class TripleTerms {
  /** Comparing and printing a term recurse, so a query cannot build a deeper one. */
  public static final int MAX_DEPTH = 256;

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
}
