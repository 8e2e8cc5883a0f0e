package dev.podwalk.internal.sparql.algebra;

import dev.podwalk.internal.base.terms.TripleTerms;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * A triple term that has a variable or a blank node in it. It stands only in a template, where each
 * row fills it in; a triple term without either is a {@link Constant}.
 */
public record TripleTerm(Term subject, Term predicate, Term object) implements Term {
  @Override
  public String toString() {
    return "<<( " + subject + " " + predicate + " " + object + " )>>";
  }

  /**
   * The term with each variable and constant replaced by what {@code leaf} gives for it; null if
   * one is unbound, or if RDF has no such triple.
   */
  public @Nullable Value fill(Function<Term, @Nullable Value> leaf) {
    Value first = subject instanceof TripleTerm ? null : leaf.apply(subject);
    Value second = leaf.apply(predicate);
    Value third = object instanceof TripleTerm inner ? inner.fill(leaf) : leaf.apply(object);
    return first == null || second == null || third == null
        ? null
        : TripleTerms.of(first, second, third);
  }

  /** The variables and constants in a term, however deep. */
  public static Stream<Term> leaves(Term term) {
    return term instanceof TripleTerm triple
        ? Stream.of(triple.subject, triple.predicate, triple.object).flatMap(TripleTerm::leaves)
        : Stream.of(term);
  }
}
