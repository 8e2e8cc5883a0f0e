package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.expression.CompiledExpression;
import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.Tuples;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Makes sets of keys from other sets and from the data. Asking twice for the same derivation gives
 * the same set, so that its work is done once.
 */
final class KeySets {
  private final Op root;
  private final Store store;
  private final OperatorContext context;
  private final Inputs inputs;
  private final Map<Object, KeySet> known = new HashMap<>();
  private final IdentityHashMap<Op.Table, Tuples> tables = new IdentityHashMap<>();

  KeySets(Op root, OperatorContext context, Inputs inputs) {
    this.root = root;
    this.store = context.store();
    this.context = context;
    this.inputs = inputs;
  }

  KeySet empty() {
    return new KeySet(context.meter());
  }

  KeySet constant(Value value) {
    return made(value, keys -> keys.add(store.dictionary().id(value)));
  }

  /** The triple term that an expression spells out; null if it is anything else. */
  @Nullable KeySet tripleTerm(Expression expression) {
    boolean isGround =
        expression
            .parts()
            .allMatch(
                part ->
                    part instanceof Constant
                        || (part instanceof Expression.Call call
                            && call.function() == BuiltIn.TRIPLE));
    Value term =
        isGround ? context.expressions().compile(expression, none -> 0).evaluate(new int[0]) : null;
    return term == null ? null : constant(term);
  }

  /** The values of a variable in those matches of a pattern that agree with the given keys. */
  KeySet matches(Op.Pattern pattern, Variable variable, Map<Variable, KeySet> given) {
    List<Term> terms = pattern.terms();
    return select(
        store.tuplesFor(pattern),
        store.indexed() == null ? null : new Selection.Indexed(store, pattern),
        store.key(terms),
        terms,
        variable,
        given,
        inputs.matchesOf(pattern));
  }

  KeySet matches(Op.TripleTermPattern pattern, Variable variable, Map<Variable, KeySet> given) {
    List<Term> terms = pattern.terms();
    KeySet keys = select(store.tripleTerms(), null, store.key(terms), terms, variable, given, null);
    // If the triple term has keys, they depend on the pattern that it stands in. If it has none,
    // the matches of any pattern may bring a new term.
    if (!given.containsKey(pattern.term())) {
      root.patterns().forEach(other -> keys.dependOn(inputs.matchesOf(other)));
    }
    return keys;
  }

  KeySet rows(Op.Service service, Variable variable, Map<Variable, KeySet> given) {
    ServiceRows table = inputs.rowsOf(service);
    var open = new int[table.columns.size()];
    return union(
        Stream.of(table.rows, table.provisional)
            .map(rows -> select(rows, null, open, table.columns, variable, given, table.node))
            .toList());
  }

  KeySet rows(Op.Table table, Variable variable, Map<Variable, KeySet> given) {
    List<Variable> columns = table.variables();
    return select(
        tables.computeIfAbsent(table, this::encoded),
        null,
        new int[columns.size()],
        columns,
        variable,
        given,
        null);
  }

  private Tuples encoded(Op.Table table) {
    var rows = new Tuples(table.variables().size(), context.meter());
    for (Map<Variable, Value> row : table.rows()) {
      rows.append(
          table.variables().stream()
              .mapToInt(column -> store.dictionary().id(row.get(column)))
              .toArray());
    }
    return rows;
  }

  private KeySet select(
      Tuples tuples,
      Selection.@Nullable Indexed indexed,
      int[] constants,
      List<? extends Term> columns,
      Variable variable,
      Map<Variable, KeySet> given,
      @Nullable Node input) {
    Map<Integer, KeySet> keysByColumn = new TreeMap<>();
    for (int column = 0; column < columns.size(); column++) {
      if (columns.get(column) instanceof Variable keyed && given.containsKey(keyed)) {
        keysByColumn.put(column, given.get(keyed));
      }
    }
    var selection =
        new Selection(
            tuples, indexed, IntList.of(constants), keysByColumn, columns.indexOf(variable));
    KeySet result = made(selection, selection::fill);
    if (input != null) {
      result.dependOn(input);
    }
    return result;
  }

  KeySet union(List<KeySet> sets) {
    Set<KeySet> parts = new LinkedHashSet<>(sets);
    return parts.size() == 1 ? sets.get(0) : made(parts, union -> parts.forEach(union::include));
  }

  KeySet intersection(KeySet first, KeySet second) {
    return first.equals(second)
        ? first
        : made(
            List.of(first, second),
            both -> {
              both.onEach(first, key -> both.add(second.contains(key) ? key : Dictionary.UNBOUND));
              both.onEach(second, key -> both.add(first.contains(key) ? key : Dictionary.UNBOUND));
            });
  }

  KeySet equalTo(KeySet keys) {
    return made(
        List.of("=", keys),
        equal -> new EqualValues(keys, equal, store.dictionary(), context.meter()));
  }

  /**
   * Passes keys on until a LIMIT has all its rows. Later keys cannot be in those rows, so they are
   * dropped.
   */
  KeySet untilFull(KeySet keys, Op.Slice slice) {
    KeySet early = empty();
    early.onEach(keys, key -> early.add(context.trace().isFull(slice) ? Dictionary.UNBOUND : key));
    return early;
  }

  /**
   * The keys that pass the filters on their variable. A filter that reads other variables too is
   * ignored.
   */
  KeySet filtered(KeySet keys, Variable variable, List<Expression> filters) {
    List<Expression> own = filtersOn(variable, filters);
    return own.isEmpty()
        ? keys
        : made(
            List.of(keys, own),
            passed -> {
              List<CompiledExpression> tests =
                  own.stream()
                      .map(filter -> context.expressions().compile(filter, only -> 0))
                      .toList();
              passed.onEach(
                  keys,
                  key -> {
                    if (tests.stream().allMatch(test -> test.holds(new int[] {key}))) {
                      passed.add(key);
                    }
                  });
            });
  }

  List<Expression> filtersOn(Variable variable, List<Expression> filters) {
    return filters.stream()
        .filter(
            filter ->
                !filter.isVolatile()
                    && filter.existsParts().isEmpty()
                    && context.scopes().mentioned(filter).equals(Set.of(variable)))
        .toList();
  }

  private KeySet made(Object recipe, Consumer<KeySet> fill) {
    context.meter().step();
    KeySet keys = known.get(recipe);
    if (keys == null) {
      context.meter().charge(400);
      keys = empty();
      fill.accept(keys);
      known.put(recipe, keys);
    }
    return keys;
  }
}
