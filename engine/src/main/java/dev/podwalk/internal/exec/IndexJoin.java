package dev.podwalk.internal.exec;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.Index;
import dev.podwalk.internal.store.IndexScan;
import dev.podwalk.internal.store.KeyedRows;
import dev.podwalk.internal.store.Restriction;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.TermRanges;
import dev.podwalk.internal.store.TupleCursor;
import dev.podwalk.internal.store.Tuples;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Joins rows with the matches of one pattern in a growing table. A new row probes the tuples that
 * the cursor has passed, and each later tuple probes the rows that wait, so each pair meets exactly
 * once. A row also probes the quads of the index on disk, which never change.
 */
final class IndexJoin implements Operator {
  private final Tuples table;
  private final int[] constants;
  private final int[] slots;
  private final Store store;
  private final WorkMeter meter;
  private final RowSink out;
  private final KeyedRows<int[]> waiting;
  private final TupleCursor cursor;

  private @Nullable IndexScan scan;
  private @Nullable Restriction restriction;

  /** The tags for which an enclosing EXISTS or MINUS needs no further match. */
  private @Nullable BitSet answered;

  /** The columns whose terms the sink only counts. */
  private int countedColumns;

  static IndexJoin of(Op.Pattern pattern, Input input, OperatorContext context, RowSink out) {
    var join = new IndexJoin(context.store().tuplesFor(pattern), pattern.terms(), context, out);
    join.scan = context.store().scanFor(pattern);
    join.restriction = context.store().restrictionOf(pattern);
    join.answered = input.answered();
    List<Term> terms = pattern.terms();
    for (int column = 0;
        column < terms.size() && Set.copyOf(terms).size() == terms.size();
        column++) {
      join.countedColumns |=
          join.slots[column] >= 0 && out.onlyCounts(join.slots[column]) ? 1 << column : 0;
    }
    return join;
  }

  IndexJoin(Tuples table, List<Term> terms, OperatorContext context, RowSink out) {
    this.table = table;
    this.store = context.store();
    this.constants = store.key(terms);
    this.slots = context.slots().ofTerms(terms);
    this.meter = context.meter();
    this.out = out;
    this.waiting = new KeyedRows<>(meter);
    this.cursor = new TupleCursor(table, constants);
    cursor.skipToEnd();
  }

  /** The pattern's terms, with each variable replaced by its value in a row, or unbound. */
  int[] key(int[] row) {
    int[] key = constants.clone();
    for (int column = 0; column < slots.length; column++) {
      if (slots[column] >= 0) {
        key[column] = row[slots[column]];
      }
    }
    return key;
  }

  @Override
  public void accept(int[] row) {
    int[] key = key(row);
    if (!store.isSealed()) {
      meter.keep(row);
      waiting.add(key, row);
    }
    if (scan != null) {
      probe(scan, key, row);
    }
    if (!cursor.hasPassed(0) || (restriction != null && restriction.skipsAdded())) {
      return;
    }
    Index index = table.index(Tuples.boundColumns(key));
    for (int tuple = index.first(key);
        tuple != Tuples.NONE && cursor.hasPassed(tuple);
        tuple = index.next(tuple)) {
      meter.step();
      emit(row, tuple);
    }
  }

  @Override
  public void advance() {
    if (waiting.isEmpty()) {
      cursor.skipToEnd();
    }
    for (int next = cursor.next(); next != Tuples.NONE; next = cursor.next()) {
      int tuple = next;
      waiting.forEachCompatible(table.get(tuple), row -> emit(row, tuple));
    }
  }

  private void probe(IndexScan quads, int[] key, int[] row) {
    TermRanges objects = restriction == null ? null : restriction.objects();
    boolean isOnlyCounted =
        countedColumns != 0 && (Tuples.boundColumns(key) | countedColumns) == (1 << key.length) - 1;
    long count = isOnlyCounted ? quads.count(key, objects) : 0;
    var unused =
        quads.forEach(
            key,
            objects,
            (subject, predicate, object, graph) -> {
              int[] joined = row.clone();
              if (bind(joined, Store.SUBJECT, subject)
                  && bind(joined, Store.PREDICATE, predicate)
                  && bind(joined, Store.OBJECT, object)
                  && (slots.length == Store.GRAPH || bind(joined, Store.GRAPH, graph))) {
                if (isOnlyCounted) {
                  out.acceptCounted(joined, count);
                  return false;
                }
                out.accept(joined);
              }
              return answered == null || !answered.get(row[Slots.TAG]);
            });
  }

  private void emit(int[] row, int tuple) {
    int[] joined = row.clone();
    for (int column = 0; column < slots.length; column++) {
      if (!bind(joined, column, table.get(tuple, column))) {
        return;
      }
    }
    out.accept(joined);
  }

  /**
   * Binds a column's variable. Returns false if the variable stands twice in the pattern and has
   * another term already.
   */
  private boolean bind(int[] row, int column, int term) {
    int slot = slots[column];
    if (slot >= 0 && row[slot] == Dictionary.UNBOUND) {
      row[slot] = term;
    }
    return slot < 0 || row[slot] == term;
  }
}
