package dev.podwalk.internal.sparql.algebra;

/**
 * A triple term that has a variable or a blank node in it. It stands only in a template, where each
 * row fills it in; a triple term without either is a {@link Constant}.
 */
public record TripleTerm(Term subject, Term predicate, Term object) implements Term {
  @Override
  public String toString() {
    return "<<( " + subject + " " + predicate + " " + object + " )>>";
  }
}
