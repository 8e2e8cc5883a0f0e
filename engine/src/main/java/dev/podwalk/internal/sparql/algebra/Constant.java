package dev.podwalk.internal.sparql.algebra;

import dev.podwalk.internal.base.terms.TermSyntax;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** An RDF term in a query. */
public record Constant(Value value) implements Term {
  public static final Constant TYPE = new Constant(RDF.TYPE);

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Constant constant && value.equals(constant.value);
  }

  @Override
  public int hashCode() {
    return value.hashCode();
  }

  @Override
  public String toString() {
    return TermSyntax.of(value);
  }
}
