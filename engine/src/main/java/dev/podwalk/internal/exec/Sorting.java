package dev.podwalk.internal.exec;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.exec.expression.CompiledExpression;
import dev.podwalk.internal.exec.expression.OrderKey;
import dev.podwalk.internal.sparql.algebra.Op;
import it.unimi.dsi.fastutil.objects.ObjectArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** ORDER BY. Under a LIMIT it keeps only the rows that can still be among the first. */
final class Sorting implements Operator {
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equality.
  private record Entry(int[] row, OrderKey[] keys) {}

  private final List<Op.SortKey> sortKeys;
  private final List<CompiledExpression> evaluators;
  private final long wanted;
  private final WorkMeter meter;
  private final RowSink out;
  private final ObjectArrayList<Entry> entries = new ObjectArrayList<>();

  /** The last row that was kept at the latest trimming. Only rows before it can still count. */
  private @Nullable Entry cutoff;

  Sorting(Op.Order order, long wanted, OperatorContext context, RowSink out) {
    this.sortKeys = order.keys();
    this.evaluators = order.expressions().stream().map(context::compile).toList();
    this.wanted = wanted;
    this.meter = context.meter();
    this.out = out;
  }

  @Override
  public void accept(int[] row) {
    OrderKey first = OrderKey.of(evaluators.get(0).evaluate(row));
    if (cutoff != null && comesAfter(first, cutoff)) {
      return;
    }
    var keys = new OrderKey[evaluators.size()];
    Arrays.setAll(keys, i -> i == 0 ? first : OrderKey.of(evaluators.get(i).evaluate(row)));
    var entry = new Entry(row, keys);
    if (cutoff != null && compare(entry, cutoff) >= 0) {
      return;
    }
    meter.charge(bytes(entry));
    entries.add(entry);
    if (entries.size() / 2 > wanted && wanted > 0) {
      sort();
      entries
          .subList((int) wanted, entries.size())
          .forEach(dropped -> meter.charge(-bytes(dropped)));
      entries.size((int) wanted);
      cutoff = entries.top();
    }
  }

  private boolean comesAfter(OrderKey firstKey, Entry entry) {
    int order = firstKey.compareTo(entry.keys()[0]);
    return sortKeys.get(0).ascending() ? order > 0 : order < 0;
  }

  /** Whether no row that begins with this value, or a later one, could be among the wanted. */
  boolean isSettledBefore(Value firstKey) {
    sort();
    return entries.size() >= wanted
        && comesAfter(OrderKey.of(firstKey), entries.get((int) wanted - 1));
  }

  private static long bytes(Entry entry) {
    long bytes = 76 + 4L * entry.row().length;
    for (OrderKey key : entry.keys()) {
      bytes += 4 + key.bytes();
    }
    return bytes;
  }

  @Override
  public void end() {
    sort();
    entries.forEach(entry -> out.accept(entry.row()));
  }

  private void sort() {
    entries.sort(this::compare);
  }

  private int compare(Entry first, Entry second) {
    meter.step();
    for (int i = 0; i < sortKeys.size(); i++) {
      int order = first.keys()[i].compareTo(second.keys()[i]);
      if (order != 0) {
        return sortKeys.get(i).ascending() ? order : -order;
      }
    }
    return 0;
  }
}
