package dev.podwalk.internal.operator;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.algebra.Scopes;
import dev.podwalk.internal.algebra.Variable;
import dev.podwalk.internal.limit.Budget;
import dev.podwalk.internal.store.KeyedRows;
import dev.podwalk.internal.store.Tuples;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * A symmetric hash join between outer rows and an inner operator that must not see them whole. The
 * inner one is pushed each distinct key of the outer rows once, under a tag; with no key variables,
 * that is a single start row. What a match means is left to a {@link Meeting}.
 */
final class Subplan implements Operator {
  /** What becomes of outer rows, by the inner rows that agree with them. */
  interface Meeting {
    void matched(Outer outer, int[] inner, int[] merged);

    /** Called at the end for each outer row that was never marked. */
    default void unmarked(int[] outer) {}

    /** Whether a marked row needs no further matches. */
    default boolean firstMatchSuffices() {
      return false;
    }
  }

  /** An outer row, and whether it has had a match that counts. */
  static final class Outer {
    final int[] row;
    final int number;
    boolean marked;

    Outer(int[] row, int number) {
      this.row = row;
      this.number = number;
    }
  }

  private final int[] keySlots;
  private final int[] joinSlots;
  private final int[] innerSlots;
  private final Budget budget;
  private final Meeting meeting;
  private final Operator inner;
  private final Tuples keys;
  private final List<Outer> outers = new ArrayList<>();
  private final KeyedRows<Outer> outerRows;
  private final KeyedRows<int[]> innerRows;

  /**
   * Creates the join.
   *
   * @param key the variables whose values the inner operator is given
   * @param bound the variables that inner rows may bind
   */
  Subplan(
      Input outer,
      Set<Variable> key,
      Set<Variable> bound,
      Evaluation evaluation,
      Function<RowSink, Operator> inner,
      Meeting meeting) {
    this.keySlots = evaluation.slots().of(key);
    this.joinSlots = evaluation.slots().of(Scopes.shared(outer.possible(), bound));
    this.innerSlots = evaluation.slots().of(bound);
    this.budget = evaluation.budget();
    this.meeting = meeting;
    this.keys = new Tuples(keySlots.length, budget);
    this.outerRows = new KeyedRows<>(budget);
    this.innerRows = new KeyedRows<>(budget);
    this.inner = inner.apply(this::acceptInner);
  }

  Outer outer(int number) {
    return outers.get(number);
  }

  @Override
  public void accept(int[] row) {
    int known = keys.size();
    int tag = keys.intern(Slots.pick(row, keySlots));
    var outer = new Outer(row, outers.size());
    int[] joinKey = joinKey(row, tag);
    budget.keep(row);
    budget.charge(30);
    outers.add(outer);
    outerRows.add(joinKey, outer);
    if (tag == known) {
      var start = new int[row.length];
      start[Slots.TAG] = tag;
      for (int slot : keySlots) {
        start[slot] = row[slot];
      }
      inner.accept(start);
    } else {
      innerRows.forEachCompatible(joinKey, match -> meet(outer, match));
    }
  }

  private void acceptInner(int[] row) {
    int[] joinKey = joinKey(row, row[Slots.TAG]);
    budget.keep(row);
    innerRows.add(joinKey, row);
    outerRows.forEachCompatible(joinKey, outer -> meet(outer, row));
  }

  private void meet(Outer outer, int[] match) {
    if (!(outer.marked && meeting.firstMatchSuffices())) {
      meeting.matched(outer, match, requireNonNull(Slots.merge(outer.row, match, innerSlots)));
    }
  }

  private int[] joinKey(int[] row, int tag) {
    var key = new int[joinSlots.length + 1];
    key[0] = tag + 1;
    for (int i = 0; i < joinSlots.length; i++) {
      key[i + 1] = row[joinSlots[i]];
    }
    return key;
  }

  @Override
  public void advance() {
    inner.advance();
  }

  @Override
  public void end() {
    inner.end();
  }

  /** Hands the rows that were never marked to the meeting. Comes after {@link #end}. */
  Operator thenUnmarked() {
    return new Operator() {
      @Override
      public void accept(int[] row) {}

      @Override
      public void end() {
        outers.stream()
            .filter(outer -> !outer.marked)
            .forEach(outer -> meeting.unmarked(outer.row));
      }
    };
  }
}
