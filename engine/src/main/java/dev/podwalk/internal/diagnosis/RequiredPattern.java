package dev.podwalk.internal.diagnosis;

import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Wording;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.TupleCursor;
import dev.podwalk.internal.store.Tuples;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.jspecify.annotations.Nullable;

/** A pattern that would leave the answer empty if nothing matched it. */
final class RequiredPattern {
  /** The pattern in the query, which may be that of a triple term. */
  final Op written;

  final NearMiss nearMiss;

  private final List<Term> terms;
  private final Tuples tuples;
  private final int[] key;
  private final BooleanSupplier isIndexed;
  private @Nullable Boolean hasIndexedMatch;
  private final TupleCursor candidates;
  private boolean hasAddedMatch;

  /** {@code narrowed} is the pattern with the values that the query fixes for its variables. */
  RequiredPattern(Op.Pattern written, Op.Pattern narrowed, Store store) {
    this.written = written;
    this.nearMiss = new NearMiss(narrowed);
    this.terms = narrowed.terms();
    this.tuples = store.tuplesFor(narrowed);
    this.key = store.key(terms);
    this.candidates = new TupleCursor(tuples, key);
    this.isIndexed = () -> store.anyIndexed(narrowed, key, this::repeatedVariablesAgree);
  }

  RequiredPattern(Op.TripleTermPattern written, Op.Pattern narrowed, Store store) {
    this.written = written;
    this.nearMiss = new NearMiss(narrowed);
    this.terms = narrowed.terms();
    this.tuples = store.tripleTerms();
    this.key = store.key(terms);
    this.candidates = new TupleCursor(tuples, key);
    this.isIndexed = () -> false;
  }

  /** Lets the search for a near miss see a triple, or the triple terms in it. */
  void compare(Statement triple) {
    if (written instanceof Op.Pattern) {
      nearMiss.compare(triple);
    } else if (triple.getObject() instanceof Triple term) {
      Statement parts = TripleTerms.asStatement(term);
      nearMiss.compare(parts);
      compare(parts);
    }
  }

  /**
   * What the data has instead. A triple term that is there, but in another triple, is no near miss.
   */
  Optional<String> hint(Wording wording) {
    return written instanceof Op.TripleTermPattern && nearMiss.isExact()
        ? Optional.empty()
        : nearMiss.describe(wording);
  }

  /** Looks at each stored triple once, and stays at the first match. */
  boolean hasMatch() {
    if (hasIndexedMatch == null) {
      hasIndexedMatch = isIndexed.getAsBoolean();
    }
    if (hasIndexedMatch) {
      return true;
    }
    while (!hasAddedMatch) {
      int tuple = candidates.next();
      if (tuple == Tuples.NONE) {
        return false;
      }
      hasAddedMatch = repeatedVariablesAgree(tuples.get(tuple));
    }
    return true;
  }

  private boolean repeatedVariablesAgree(int[] tuple) {
    return IntStream.range(0, terms.size())
        .allMatch(column -> tuple[column] == tuple[terms.indexOf(terms.get(column))]);
  }
}
