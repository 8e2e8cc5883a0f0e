package dev.podwalk.internal.base.terms;

import java.util.function.Function;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;

/**
 * Writes a term as N-Triples 1.2 does. RDF4J writes a triple term as {@code <<s p o>>}, which in
 * RDF 1.2 means a reifier of that triple instead.
 */
public final class TermSyntax {
  private TermSyntax() {}

  public static String of(Value term) {
    return of(term, NTriplesUtil::toNTriplesString);
  }

  /** As {@link #of(Value)}, but {@code plain} writes each IRI, blank node and literal. */
  public static String of(Value term, Function<Value, String> plain) {
    if (!term.isTriple()) {
      return plain.apply(term);
    }
    var text = new StringBuilder();
    int depth = 0;
    Value rest = term;
    for (; rest instanceof Triple triple; rest = triple.getObject(), depth++) {
      text.append("<<( ").append(of(triple.getSubject(), plain)).append(' ');
      text.append(plain.apply(triple.getPredicate())).append(' ');
    }
    return text.append(plain.apply(rest)).append(" )>>".repeat(depth)).toString();
  }
}
