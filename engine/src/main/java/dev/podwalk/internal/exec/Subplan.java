package dev.podwalk.internal.exec;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.KeyedRows;
import dev.podwalk.internal.store.Tuples;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Joins <em>outer</em> rows with an <em>inner</em> operator that may see only some of their
 * variables, as SPARQL's scoping demands for OPTIONAL, MINUS, EXISTS and sub-selects. It is a
 * symmetric hash join: both sides are kept, and a new row of either probes the other.
 *
 * <p>The values that the inner operator may see are a row's <em>key</em>. Each distinct key is
 * pushed into it once, with a serial number, the <em>tag</em>. Every inner row carries the tag of
 * the key that led to it, and so meets only the outer rows with that key. A {@link MatchHandler}
 * decides what a match means; {@link Subplans} has one for each kind of operation.
 *
 * <h2>Example</h2>
 *
 * <p>In this query the posts are the outer rows, the pattern with {@code :name} is the inner
 * operator, and the key is {@code ?who}. {@code SubplanExampleTest} takes the same steps.
 *
 * <pre>{@code
 * SELECT * { ?post :author ?who OPTIONAL { ?who :name ?name } }
 *
 *    arrives             pushed inside   passed on
 * 1  :p1 :author :ann    :ann, tag 0
 * 2  :ann :name "Ann"                    :p1 :ann "Ann"
 * 3  :p2 :author :ann                    :p2 :ann "Ann"
 * 4  :p3 :author :bob    :bob, tag 1
 * 5  the end of the data                 :p3 :bob
 * }</pre>
 *
 * <ol>
 *   <li>The key is new, so the inner operator gets it. It finds no name yet.
 *   <li>The inner operator gives a row with tag 0, which meets the outer row of {@code :p1}. The
 *       handler of OPTIONAL passes on the merged row, and marks the outer row as matched.
 *   <li>The key is known, so the inner operator is not asked again. The outer row meets the inner
 *       row that was kept in step 2.
 *   <li>Bob has no name so far. His row waits, since a later document could give him one.
 *   <li>{@link #thenUnmarked} hands the row that was never marked to the handler, which passes it
 *       on without a name.
 * </ol>
 */
final class Subplan implements Operator {
  /** What becomes of outer rows, by the inner rows that agree with them. */
  interface MatchHandler {
    void matched(Outer outer, int[] inner, int[] merged);

    /** Called at the end for each outer row that was never marked. */
    default void unmarked(int[] outer) {}

    /**
     * Whether one match is enough for an outer row, as for EXISTS and MINUS. Of the inner rows with
     * equal join variables, only the first is then kept.
     */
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
  private final WorkMeter meter;
  private final MatchHandler handler;
  private final Operator inner;
  private final Tuples keys;
  private final List<Outer> outers = new ArrayList<>();
  private final KeyedRows<Outer> outerRows;
  private final KeyedRows<int[]> innerRows;
  private final Tuples innerKeys;
  private int @Nullable [] earlyStart;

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
      OperatorContext context,
      Function<RowSink, Operator> inner,
      MatchHandler handler) {
    this.keySlots = context.slots().of(key);
    this.joinSlots = context.slots().of(Scopes.shared(outer.possible(), bound));
    this.innerSlots = context.slots().of(bound);
    this.meter = context.meter();
    this.handler = handler;
    this.keys = new Tuples(keySlots.length, meter);
    this.outerRows = new KeyedRows<>(meter);
    this.innerRows = new KeyedRows<>(meter);
    this.innerKeys = new Tuples(joinSlots.length + 1, meter);
    this.inner = inner.apply(this::acceptInner);
  }

  /** Lets an inner operator without keys start before any outer row, so that its LIMIT can fill. */
  void startEarly(int[] emptyRow) {
    earlyStart = emptyRow;
  }

  Outer outer(int number) {
    return outers.get(number);
  }

  @Override
  public void accept(int[] row) {
    int nextTag = keys.size();
    int tag = keys.intern(Slots.pick(row, keySlots));
    var outer = new Outer(row, outers.size());
    int[] joinKey = joinKey(row, tag);
    meter.keep(row);
    meter.charge(30);
    outers.add(outer);
    outerRows.add(joinKey, outer);
    if (tag == nextTag) {
      var start = new int[row.length];
      start[Slots.TAG] = tag;
      for (int slot : keySlots) {
        start[slot] = row[slot];
      }
      inner.accept(start);
    } else if (handler.firstMatchSuffices()) {
      innerRows.forFirstOfEachShape(joinKey, match -> meet(outer, match));
    } else {
      innerRows.forEachCompatible(joinKey, match -> meet(outer, match));
    }
  }

  private void acceptInner(int[] row) {
    int[] joinKey = joinKey(row, row[Slots.TAG]);
    if (!handler.firstMatchSuffices()) {
      meter.keep(row);
      innerRows.add(joinKey, row);
      outerRows.forEachCompatible(joinKey, outer -> meet(outer, row));
    } else if (innerKeys.add(joinKey)) {
      outerRows.forEachNewlyCompatible(joinKey, innerRows, outer -> meet(outer, row));
      meter.keep(row);
      innerRows.add(joinKey, row);
    }
  }

  private void meet(Outer outer, int[] match) {
    if (!(outer.marked && handler.firstMatchSuffices())) {
      handler.matched(outer, match, requireNonNull(Slots.merge(outer.row, match, innerSlots)));
    }
  }

  private int[] joinKey(int[] row, int tag) {
    var key = new int[joinSlots.length + 1];
    key[0] = tag + 1; // Zero would mean unbound, which matches every tag.
    for (int i = 0; i < joinSlots.length; i++) {
      key[i + 1] = row[joinSlots[i]];
    }
    return key;
  }

  @Override
  public void advance() {
    // Starts the inner operator once. The empty key is there already if an outer row has started
    // it.
    if (earlyStart != null && keys.add()) {
      inner.accept(earlyStart);
    }
    inner.advance();
  }

  @Override
  public void end() {
    inner.end();
  }

  /** Hands the rows that were never marked to the handler. Comes after {@link #end}. */
  Operator thenUnmarked() {
    return new Operator() {
      @Override
      public void accept(int[] row) {}

      @Override
      public void end() {
        outers.stream()
            .filter(outer -> !outer.marked)
            .forEach(outer -> handler.unmarked(outer.row));
      }
    };
  }
}
