package dev.podwalk.internal.plan;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A tree of joins over the operands of a {@link JoinProblem}. Input rows enter at its far left. */
public sealed interface Plan {
  /** How the right side of a join is read. */
  enum Method {
    /** Looked up for each row of the left side. */
    BIND,
    /** Read whole, alongside the left side. */
    HASH
  }

  /** An operand, by its position in the join. */
  record Leaf(int operand) implements Plan {
    @Override
    public String toString() {
      return Integer.toString(operand + 1);
    }
  }

  record Pair(Plan left, Method method, Plan right) implements Plan {
    @Override
    public String toString() {
      return "(" + left + " " + method.name().toLowerCase(Locale.ROOT) + " " + right + ")";
    }
  }

  static Plan leftDeep(List<Integer> order) {
    return order.stream()
        .<Plan>map(Leaf::new)
        .reduce((left, right) -> new Pair(left, Method.BIND, right))
        .orElseThrow();
  }

  /** The operands, from left to right. */
  default List<Integer> operands() {
    return this instanceof Pair pair
        ? Stream.concat(pair.left().operands().stream(), pair.right().operands().stream()).toList()
        : List.of(((Leaf) this).operand());
  }

  default int height() {
    return this instanceof Pair pair
        ? 1 + Math.max(pair.left().height(), pair.right().height())
        : 0;
  }
}
