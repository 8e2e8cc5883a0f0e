package dev.podwalk.internal.diagnosis;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.Tuples;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pattern that would leave the answer empty if nothing matched it. */
final class Suspect {
  /** The pattern in the query. */
  final Op.Pattern written;

  final NearMiss nearMiss;

  private final List<Term> terms;
  private final Tuples tuples;
  private final int[] key;
  private final BooleanSupplier isIndexed;
  private @Nullable Boolean hasIndexedMatch;
  private int cursor;

  /** {@code narrowed} is the pattern with the values that the query fixes for its variables. */
  Suspect(Op.Pattern written, Op.Pattern narrowed, Store store) {
    this.written = written;
    this.nearMiss = new NearMiss(narrowed);
    this.terms = narrowed.terms();
    this.tuples = store.tuplesFor(narrowed);
    this.key = store.key(terms);
    this.isIndexed = () -> store.anyIndexed(narrowed, key, this::repeatedVariablesAgree);
  }

  /** Looks at each stored triple once, and stays at the first match. */
  boolean hasMatch() {
    if (hasIndexedMatch == null) {
      hasIndexedMatch = isIndexed.getAsBoolean();
    }
    if (hasIndexedMatch) {
      return true;
    }
    while (cursor < tuples.size()
        && !(Store.hasConstants(tuples, cursor, key)
            && repeatedVariablesAgree(tuples.get(cursor)))) {
      cursor++;
    }
    return cursor < tuples.size();
  }

  private boolean repeatedVariablesAgree(int[] tuple) {
    return IntStream.range(0, terms.size())
        .allMatch(column -> tuple[column] == tuple[terms.indexOf(terms.get(column))]);
  }
}
