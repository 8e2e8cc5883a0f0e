package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.Index;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.Tuples;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One column of those tuples that have some constants, and keys in some other columns. A column
 * that is unbound agrees with any key.
 */
record Selection(
    Tuples tuples,
    @Nullable Indexed indexed,
    IntList constants,
    Map<Integer, KeySet> keysByColumn,
    int column) {

  /**
   * The pattern's matches in a store that reads an index in place. They are there from the start.
   */
  record Indexed(Store store, Op.Pattern pattern) {}

  /**
   * Keys and tuples both keep coming, so a new key looks up its tuples, and a new tuple looks up
   * its keys.
   */
  void fill(KeySet result) {
    int[] fixed = constants.toIntArray();
    int[] columns = keysByColumn.keySet().stream().mapToInt(Integer::intValue).toArray();
    KeySet[] keys = Arrays.stream(columns).mapToObj(keysByColumn::get).toArray(KeySet[]::new);
    IntConsumer take =
        tuple -> {
          for (int i = 0; i < columns.length; i++) {
            int term = tuples.get(tuple, columns[i]);
            if (term != Dictionary.UNBOUND && !keys[i].contains(term)) {
              return;
            }
          }
          result.add(tuples.get(tuple, column));
        };
    Consumer<int[]> takeIndexed =
        tuple -> {
          for (int i = 0; i < columns.length; i++) {
            if (!keys[i].contains(tuple[columns[i]])) {
              return;
            }
          }
          result.add(tuple[column]);
        };
    if (indexed != null && keysByColumn.isEmpty()) {
      result.rules.add(
          Rule.once(() -> indexed.store().forEachIndexed(indexed.pattern(), fixed, takeIndexed)));
    }
    keysByColumn.forEach(
        (keyed, set) ->
            result.onEach(
                set,
                term -> {
                  int[] key = fixed.clone();
                  key[keyed] = term;
                  if (indexed != null) {
                    indexed.store().forEachIndexed(indexed.pattern(), key, takeIndexed);
                  }
                  Index index = tuples.index(Tuples.boundColumns(key));
                  for (int tuple = index.first(key);
                      tuple != Tuples.NONE;
                      tuple = index.next(tuple)) {
                    take.accept(tuple);
                  }
                }));
    result.rules.add(Rule.onEachMatch(tuples, fixed, take));
  }
}
