package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.List;
import java.util.Map;

/** The order in which demand passes through the operands of a join. */
@FunctionalInterface
public interface JoinOrder {
  /** Returns each operand once. {@code given} has the variables that have keys from outside. */
  List<Op> of(Op.Join join, Map<Variable, KeySet> given);

  /**
   * The operands whose matches give keys to the one at a position of the order: all before it, or
   * the last few of those.
   */
  default List<Op> feeding(List<Op> ordered, int position) {
    return ordered.subList(0, position);
  }

  /**
   * Whether the source finds all terms that are {@code =} to a key, however they are spelt, so that
   * keys may pass through {@code FILTER(?a = ?b)}.
   */
  default boolean findsByValue() {
    return false;
  }
}
