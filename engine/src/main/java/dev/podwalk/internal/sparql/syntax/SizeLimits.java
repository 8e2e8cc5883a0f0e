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

  private final Allowance operations;
  private final Allowance variables;
  private final Allowance characters;

  SizeLimits(int tokens) {
    operations = new Allowance(100_000 + 8L * tokens);
    variables = new Allowance(800_000 + 2L * tokens);
    characters = new Allowance(20_000_000 + 200L * tokens);
  }

  void chargeOperation() {
    operations.spend(1);
  }

  /**
   * Counts the variables of a scope, which each BIND, OPTIONAL and sub-select of a chain copies.
   */
  void chargeScope(Scopes.Scope scope) {
    variables.spend(scope.mentioned().size());
  }

  /** Counts text that is made anew, as an IRI is from its prefix at each use. */
  String chargeText(String text) {
    characters.spend(text.length());
    return text;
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

  private static final class Allowance {
    private long left;

    Allowance(long amount) {
      left = amount;
    }

    void spend(int amount) {
      left -= amount;
      if (left < 0) {
        throw new InvalidQueryException(TOO_MANY_PARTS);
      }
    }
  }
}
