package dev.podwalk.internal.base.url;

import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/**
 * Turns the IRIs that a document has under one spelling of its URL into those that it would have
 * under another. It cannot tell which were written as relative IRIs, and takes all to be that could
 * have been.
 */
public final class Respelling {
  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  private final String from;
  private final String to;

  /** The containers above the document, the nearest first, in both spellings. */
  private final Map<String, String> containers = new LinkedHashMap<>();

  public Respelling(String from, String to) {
    this.from = from;
    this.to = to;
    String old = Urls.resolve(from, "./");
    String fresh = Urls.resolve(to, "./");
    while (old != null && fresh != null && !old.equals(fresh)) {
      containers.put(old, fresh);
      old = Urls.parent(old);
      fresh = Urls.parent(fresh);
    }
  }

  /** Blank nodes stay the same. */
  public Statement of(Statement triple) {
    Resource graph = triple.getContext();
    return VALUES.createStatement(
        (Resource) of(triple.getSubject()),
        (IRI) of(triple.getPredicate()),
        of(triple.getObject()),
        graph == null ? null : (Resource) of(graph));
  }

  private Value of(Value term) {
    if (term.isTriple()) {
      var triple = (Triple) term;
      return VALUES.createTriple(
          (Resource) of(triple.getSubject()),
          (IRI) of(triple.getPredicate()),
          of(triple.getObject()));
    } else if (!term.isIRI()) {
      return term instanceof Triple triple
          ? VALUES.createTriple(
              (Resource) of(triple.getSubject()),
              (IRI) of(triple.getPredicate()),
              of(triple.getObject()))
          : term;
    }
    String iri = term.stringValue();
    if (iri.equals(from) || (iri.startsWith(from) && iri.charAt(from.length()) == '#')) {
      return VALUES.createIRI(to + iri.substring(from.length()));
    }
    for (Map.Entry<String, String> container : containers.entrySet()) {
      if (iri.startsWith(container.getKey())) {
        return VALUES.createIRI(container.getValue() + iri.substring(container.getKey().length()));
      }
    }
    return term;
  }
}
