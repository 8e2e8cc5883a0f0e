package dev.podwalk.internal.service;

import dev.podwalk.internal.algebra.Op;
import dev.podwalk.internal.algebra.Variable;
import dev.podwalk.internal.operator.Compiler;
import dev.podwalk.internal.operator.Evaluation;
import dev.podwalk.internal.operator.Operator;
import dev.podwalk.internal.operator.Slots;
import dev.podwalk.internal.source.Host;
import dev.podwalk.internal.store.Tuples;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * The distinct values that another input of a join gives to some variables of a SERVICE. Only the
 * endpoint's rows with those values can be part of an answer.
 */
final class KeySupply {
  final List<Variable> variables;
  final Tuples keys;
  private final Operator source;
  private final BooleanSupplier ended;

  /** {@code other} is run by itself, relaxed, so that it never waits for the end of the query. */
  KeySupply(Op other, Set<Variable> shared, Host host, BooleanSupplier ended) {
    this.variables = List.copyOf(shared);
    this.keys = new Tuples(variables.size(), host.evaluation().budget());
    this.ended = ended;
    Evaluation evaluation =
        host.evaluation()
            .forSource(other, host.evaluation().planning(), Evaluation.Lookups.IGNORED);
    int[] slots = evaluation.slots().of(variables);
    this.source = Compiler.start(other, evaluation, row -> keys.add(Slots.pick(row, slots)));
  }

  void advance() {
    source.advance();
  }

  /**
   * Whether the other input is at rest. More keys may still come, and must then be asked for too.
   */
  boolean hasEnded() {
    return ended.getAsBoolean();
  }
}
