package dev.podwalk.internal.sparql.algebra;

import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * A triple term with variables, as ordinary patterns. {@code ?r rdf:reifies <<( ?s :p ?o )>>}
 * becomes {@code ?r rdf:reifies ?t} and one pattern for each {@link Part} of {@code ?t}, so joins,
 * plans and demand treat it like any other. The store answers these patterns from a table of their
 * own, which no other pattern sees.
 */
public final class TripleTermPatterns {
  /** A position in a triple term. */
  public enum Part {
    SUBJECT,
    PREDICATE,
    OBJECT;

    /** It has a space, so no query can write it. */
    private final IRI predicate = SimpleValueFactory.getInstance().createIRI("part: " + name());

    /** Relates a triple term to this part of it. */
    public IRI predicate() {
      return predicate;
    }

    public Value of(Triple term) {
      return switch (this) {
        case SUBJECT -> term.getSubject();
        case PREDICATE -> term.getPredicate();
        case OBJECT -> term.getObject();
      };
    }
  }

  public static final List<Part> PARTS = List.of(Part.values());

  private TripleTermPatterns() {}

  /** What must be joined with the pattern that has {@code term} in the triple term's place. */
  public static List<Op> of(Variable term, Term subject, Term predicate, Term object) {
    return List.of(
        pattern(term, Part.SUBJECT, subject),
        pattern(term, Part.PREDICATE, predicate),
        pattern(term, Part.OBJECT, object));
  }

  public static Op.Pattern pattern(Term term, Part part, Term value) {
    return new Op.Pattern(term, new Constant(part.predicate()), value, null);
  }

  /** Null for a pattern over asserted triples. */
  @SuppressWarnings("ReferenceEquality") // No other IRI of that spelling is reserved.
  public static @Nullable Part partOf(Op.Pattern pattern) {
    Value predicate = pattern.constantPredicate();
    for (Part part : PARTS) {
      if (predicate == part.predicate()) {
        return part;
      }
    }
    return null;
  }
}
