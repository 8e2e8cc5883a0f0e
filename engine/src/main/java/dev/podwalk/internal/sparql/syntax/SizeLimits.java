package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Keeps the algebra of a text in proportion to the text. A short text can stand for a huge algebra:
 * a long path is repeated for each of its objects, and DESCRIBE repeats its WHERE for each target.
 */
final class SizeLimits {
  static final String TOO_MANY_PARTS =
      "the query chains too many parts. Split it, or use VALUES or IN";

  /** In the unit of one variable in a set. */
  private static final int COST_OF_OPERATION = 16;

  private static final long ALLOWED_ALWAYS = 2_000_000;
  private static final int ALLOWED_PER_TOKEN = 8 * COST_OF_OPERATION;

  private long left;

  SizeLimits(int tokens) {
    left = ALLOWED_ALWAYS + (long) ALLOWED_PER_TOKEN * tokens;
  }

  void chargeOperation() {
    charge(COST_OF_OPERATION);
  }

  /** Counts the variables of a scope, which each BIND, OPTIONAL and MINUS of a chain copies. */
  void chargeScope(Scopes.Scope scope) {
    charge(scope.mentioned().size());
  }

  /** Counts a shared operation as often as it is used, since each rewriting copies it so often. */
  void chargeTree(Op root) {
    Deque<Op> waiting = new ArrayDeque<>(List.of(root));
    while (!waiting.isEmpty()) {
      Op op = waiting.pop();
      chargeOperation();
      op.inputs().forEach(waiting::push);
      op.existsPatterns().forEach(waiting::push);
    }
  }

  private void charge(int cost) {
    left -= cost;
    if (left < 0) {
      throw new InvalidQueryException(TOO_MANY_PARTS);
    }
  }
}
