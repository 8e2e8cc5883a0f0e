package dev.podwalk.internal.exec;

import dev.podwalk.internal.exec.expression.Accumulator;
import dev.podwalk.internal.exec.expression.CompiledExpression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.SetFunction;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.Tuples;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Value;

/** GROUP BY and its aggregates. */
final class Grouping implements Operator {
  private final Op.Group group;
  private final OperatorContext context;
  private final RowSink out;
  private final int[] keySlots;
  private final Tuples keys;
  private final List<Accumulator[]> accumulators = new ArrayList<>();
  private final List<List<CompiledExpression>> arguments = new ArrayList<>();

  /** For each aggregate, the group and arguments that DISTINCT has let through. */
  private final List<Tuples> seen = new ArrayList<>();

  /** For each aggregate, the slot of its argument if that is one variable; otherwise -1. */
  private final int[] argumentSlots;

  /**
   * For each group and each MIN or MAX, the best term so far among those of the index. Their
   * numbers are in the order of their values, so they are compared without being decoded.
   */
  private final IntArrayList bestIndexed = new IntArrayList();

  private final int[] lastKey;
  private int lastGroup = Tuples.NONE;

  Grouping(Op.Group group, OperatorContext context, RowSink out) {
    this.group = group;
    this.context = context;
    this.out = out;
    this.keySlots = context.slots().withTag(group.keys());
    this.keys = new Tuples(keySlots.length, context.meter());
    this.lastKey = new int[keySlots.length];
    this.argumentSlots =
        group.aggregates().stream()
            .mapToInt(
                aggregate ->
                    aggregate.arguments().size() == 1
                            && aggregate.arguments().get(0) instanceof Variable variable
                        ? context.slots().of(variable)
                        : -1)
            .toArray();
    for (Op.Aggregate aggregate : group.aggregates()) {
      arguments.add(aggregate.arguments().stream().map(context::compile).toList());
      seen.add(new Tuples(1 + aggregate.arguments().size(), context.meter()));
    }
  }

  @Override
  public boolean onlyCounts(int slot) {
    return Arrays.stream(keySlots).noneMatch(key -> key == slot)
        && IntStream.range(0, argumentSlots.length)
            .allMatch(i -> isCount(i) && !group.aggregates().get(i).distinct());
  }

  /**
   * Whether an aggregate counts rows, or those that bind a variable. Either needs no term's value.
   */
  private boolean isCount(int aggregate) {
    SetFunction function = group.aggregates().get(aggregate).function();
    return function == SetFunction.COUNT_ROWS
        || (function == SetFunction.COUNT && argumentSlots[aggregate] >= 0);
  }

  @Override
  public void accept(int[] row) {
    acceptCounted(row, 1);
  }

  @Override
  public void acceptCounted(int[] row, long times) {
    int number = groupOfRow(row);
    Accumulator[] ofGroup = accumulators.get(number);
    for (int i = 0; i < ofGroup.length; i++) {
      Op.Aggregate aggregate = group.aggregates().get(i);
      int term = argumentSlots[i] < 0 ? Dictionary.UNBOUND : row[argumentSlots[i]];
      if (aggregate.distinct() && !isNew(i, number, row)) {
        continue;
      }
      if (isCount(i)) {
        ofGroup[i].count(
            aggregate.function() == SetFunction.COUNT_ROWS || term != Dictionary.UNBOUND
                ? times
                : 0);
      } else if (!keptAsBest(aggregate.function(), number * ofGroup.length + i, term)) {
        Value value = arguments.get(i).isEmpty() ? null : arguments.get(i).get(0).evaluate(row);
        ofGroup[i].add(value);
        if (value != null && aggregate.function() == SetFunction.GROUP_CONCAT) {
          context
              .meter()
              .charge(3L * (value.stringValue().length() + aggregate.separator().length()));
        }
      }
    }
  }

  private boolean keptAsBest(SetFunction function, int cell, int term) {
    if ((function != SetFunction.MIN && function != SetFunction.MAX)
        || term == Dictionary.UNBOUND
        || term > context.store().dictionary().indexed()) {
      return false;
    }
    bestIndexed.size(Math.max(bestIndexed.size(), cell + 1));
    int best = bestIndexed.getInt(cell);
    if (best == Dictionary.UNBOUND || (function == SetFunction.MIN ? term < best : term > best)) {
      bestIndexed.set(cell, term);
    }
    return true;
  }

  private boolean isNew(int aggregate, int number, int[] row) {
    if (argumentSlots[aggregate] >= 0) {
      return seen.get(aggregate).add(number, row[argumentSlots[aggregate]]);
    }
    Dictionary dictionary = context.store().dictionary();
    IntStream values =
        arguments.get(aggregate).stream()
            .mapToInt(argument -> dictionary.id(argument.evaluate(row)));
    return seen.get(aggregate).add(IntStream.concat(IntStream.of(number), values).toArray());
  }

  /** A scan often gives a group's rows one after another, which then need no lookup. */
  private int groupOfRow(int[] row) {
    boolean isSame = lastGroup != Tuples.NONE;
    for (int column = 0; column < keySlots.length; column++) {
      isSame &= lastKey[column] == row[keySlots[column]];
      lastKey[column] = row[keySlots[column]];
    }
    lastGroup = isSame ? lastGroup : groupOf(lastKey);
    return lastGroup;
  }

  private int groupOf(int[] key) {
    int number = keys.intern(key);
    if (number == accumulators.size()) {
      context.meter().charge(24 + 160L * arguments.size());
      var fresh = new Accumulator[arguments.size()];
      Arrays.setAll(fresh, i -> new Accumulator(group.aggregates().get(i)));
      accumulators.add(fresh);
    }
    return number;
  }

  @Override
  public void end() {
    if (group.keys().isEmpty()) {
      // Without GROUP BY there is one group even if there is no row. Its key is just the tag.
      groupOf(new int[1]);
    }
    for (int number = 0; number < keys.size(); number++) {
      int[] row = context.slots().emptyRow();
      for (int column = 0; column < keySlots.length; column++) {
        row[keySlots[column]] = keys.get(number, column);
      }
      for (int i = 0; i < arguments.size(); i++) {
        int cell = number * arguments.size() + i;
        if (cell < bestIndexed.size() && bestIndexed.getInt(cell) != Dictionary.UNBOUND) {
          accumulators.get(number)[i].add(
              context.store().dictionary().value(bestIndexed.getInt(cell)));
        }
        row[context.slots().of(group.aggregates().get(i).result())] =
            context.store().dictionary().id(accumulators.get(number)[i].result());
      }
      out.accept(row);
    }
  }
}
