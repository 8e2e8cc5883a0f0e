package dev.podwalk.internal.exec;

import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.BitSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the rows that will be pushed into an operator.
 *
 * @param certain variables that every row binds
 * @param possible variables that some row may bind
 * @param environment variables that an enclosing EXISTS has substituted; every part sees them
 * @param keysOnly whether the rows are distinct keys with their own tags, rather than solutions
 * @param answered the tags for which the enclosing EXISTS has its match; null outside of one
 */
record Input(
    Set<Variable> certain,
    Set<Variable> possible,
    Set<Variable> environment,
    boolean keysOnly,
    @Nullable BitSet answered) {
  Input(
      Set<Variable> certain, Set<Variable> possible, Set<Variable> environment, boolean keysOnly) {
    this(certain, possible, environment, keysOnly, null);
  }

  /** The one row that binds nothing. */
  static final Input START = new Input(Set.of(), Set.of(), Set.of(), true);

  /** These rows once they have been joined with an operation. */
  Input after(Scopes.Scope scope) {
    return new Input(
        Scopes.union(certain, scope.certain()),
        Scopes.union(possible, scope.possible()),
        environment,
        false,
        answered);
  }

  /**
   * The same input, for an operator that may drop a row once its tag is in {@code tags}. With null,
   * no row is dropped.
   */
  Input untilAnswered(@Nullable BitSet tags) {
    return new Input(certain, possible, environment, keysOnly, tags);
  }

  /**
   * A sink that drops the rows of a key for which EXISTS or MINUS has a match already, since one
   * match is enough.
   */
  RowSink unlessAnswered(RowSink out) {
    BitSet tags = answered;
    return tags == null
        ? out
        : row -> {
          if (!tags.get(row[Slots.TAG])) {
            out.accept(row);
          }
        };
  }

  /** The input of a {@link Subplan}: the distinct values of some variables in these rows. */
  Input keys(Set<Variable> variables, Set<Variable> substituted) {
    return new Input(Scopes.shared(certain, variables), variables, substituted, true);
  }
}
