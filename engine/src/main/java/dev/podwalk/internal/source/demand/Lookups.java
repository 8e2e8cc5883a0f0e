package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.ConstantBinds;
import dev.podwalk.internal.sparql.algebra.Equalities;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.OpVisitor;
import dev.podwalk.internal.sparql.algebra.Repeat;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Derives the {@link Lookup} of each pattern and SERVICE, by passing keys through the query in one
 * order, as a bind join would pass rows. Each gets its keys only from the operands before it, so
 * none waits for itself.
 */
final class Lookups {
  private final SemiJoins semiJoins;
  private final Scopes scopes;
  private final JoinOrder order;
  private final List<Lookup> found = new ArrayList<>();

  private Lookups(SemiJoins semiJoins, Scopes scopes, JoinOrder order) {
    this.semiJoins = semiJoins;
    this.scopes = scopes;
    this.order = order;
  }

  static List<Lookup> of(Op root, SemiJoins semiJoins, Scopes scopes, JoinOrder order) {
    var lookups = new Lookups(semiJoins, scopes, order);
    lookups.enter(root, Map.of(), null, List.of());
    return lookups.found;
  }

  static Map<Variable, KeySet> only(Collection<Variable> variables, Map<Variable, KeySet> given) {
    Map<Variable, KeySet> kept = new LinkedHashMap<>(given);
    kept.keySet().retainAll(variables);
    return kept;
  }

  private void enter(Op op, Map<Variable, KeySet> given, Op.@Nullable Join join, List<Op> before) {
    Map<Variable, KeySet> passed =
        op.accept(
            new Passing(new Lookup(op, only(scopes.of(op).mentioned(), given), join, before)));
    List<Op> rows = op instanceof Op.Minus ? op.inputs().subList(0, 1) : op.inputs();
    op.existsPatterns()
        .forEach(
            pattern ->
                enter(
                    pattern,
                    keysFor(
                        pattern, op instanceof Op.LeftJoin ? rows.subList(0, 1) : rows, passed)));
  }

  private void enter(Op op, Map<Variable, KeySet> given) {
    enter(op, given, null, List.of());
  }

  /** The keys for an operation that only matters where it agrees with a row of some others. */
  private Map<Variable, KeySet> keysFor(Op op, List<Op> others, Map<Variable, KeySet> given) {
    Set<Variable> certain = new HashSet<>();
    others.forEach(other -> certain.addAll(scopes.of(other).certain()));
    return keys(Scopes.shared(scopes.of(op).mentioned(), certain), others, List.of(), given);
  }

  private Map<Variable, KeySet> keys(
      Set<Variable> variables,
      List<Op> operands,
      List<Expression> filters,
      Map<Variable, KeySet> given) {
    Map<Variable, KeySet> keys = new LinkedHashMap<>();
    for (Variable variable : variables) {
      KeySet values = semiJoins.of(variable, operands, filters, given);
      if (values != null) {
        keys.put(variable, values);
      }
    }
    return keys;
  }

  /**
   * Adds keys from filters such as {@code ?a = ?b}: if other operations give keys to {@code ?b},
   * the terms equal to those are keys of {@code ?a}.
   */
  private void addEqualities(
      Map<Variable, KeySet> keys,
      Op op,
      List<Op> others,
      List<Expression> filters,
      Map<Variable, KeySet> given) {
    for (Variable variable : order.findsByValue() ? scopes.of(op).possible() : Set.<Variable>of()) {
      for (Term equal : Equalities.of(variable, filters)) {
        KeySet values =
            equal instanceof Variable other
                ? semiJoins.of(other, others, List.of(), given)
                : semiJoins.keysOf(equal, given);
        if (values != null) {
          keys.merge(variable, semiJoins.sets.equalTo(values), semiJoins.sets::intersection);
        }
      }
    }
  }

  /** Enters the inputs of an operation, and returns the keys that their rows agree with. */
  private final class Passing implements OpVisitor<Map<Variable, KeySet>> {
    private final Lookup lookup;
    private final Map<Variable, KeySet> given;

    Passing(Lookup lookup) {
      this.lookup = lookup;
      this.given = lookup.keys();
    }

    private Map<Variable, KeySet> leaf() {
      found.add(lookup);
      return given;
    }

    private Map<Variable, KeySet> through(Op op, Map<Variable, KeySet> passed) {
      op.inputs().forEach(input -> enter(input, passed));
      return passed;
    }

    private Map<Variable, KeySet> leftThenRight(Op left, Op right, List<Expression> filters) {
      enter(left, given);
      Map<Variable, KeySet> keys = keysFor(right, List.of(left), given);
      addEqualities(keys, right, List.of(left), filters, only(scopes.of(left).certain(), given));
      enter(right, keys);
      return given;
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Pattern op) {
      return leaf();
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Service op) {
      return leaf();
    }

    @Override
    public Map<Variable, KeySet> visit(Op.TripleTermPattern op) {
      return given;
    }

    @Override
    public Map<Variable, KeySet> visit(Op.GraphNames op) {
      return leaf();
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Table op) {
      return given;
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Nodes op) {
      return through(op, given);
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Closure op) {
      boolean forwards =
          op.start() instanceof Constant
              || (!(op.end() instanceof Constant) && semiJoins.keysOf(op.start(), given) != null);
      KeySet origins = semiJoins.keysOf(forwards ? op.start() : op.end(), given);
      KeySet reached =
          origins == null || op.repeat() == Repeat.ZERO_OR_ONE
              ? origins
              : semiJoins.reached(op, forwards, origins);
      return through(
          op, reached == null ? Map.of() : Map.of(forwards ? op.from() : op.to(), reached));
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Join op) {
      List<Op> ordered = op.operands().size() < 2 ? op.operands() : order.of(op, given);
      List<Expression> filters = ConstantBinds.filtersOf(op);
      for (int i = 0; i < ordered.size(); i++) {
        List<Op> before = order.feeding(ordered, i);
        Map<Variable, KeySet> keys =
            keys(scopes.of(ordered.get(i)).possible(), before, filters, given);
        addEqualities(keys, ordered.get(i), before, filters, given);
        enter(ordered.get(i), keys, op, before);
      }
      return given;
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Union op) {
      return through(op, given);
    }

    @Override
    public Map<Variable, KeySet> visit(Op.LeftJoin op) {
      return leftThenRight(op.left(), op.right(), op.filters());
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Minus op) {
      return leftThenRight(op.left(), op.right(), List.of());
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Extend op) {
      Map<Variable, KeySet> passed = new LinkedHashMap<>(given);
      KeySet copied = given.get(op.variable());
      if (copied != null && op.value() instanceof Variable source) {
        passed.merge(source, copied, semiJoins.sets::intersection);
      }
      return through(op, passed);
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Group op) {
      return through(op, only(op.keys(), given));
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Order op) {
      return through(op, given);
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Project op) {
      return through(op, only(op.variables(), given));
    }

    @Override
    public Map<Variable, KeySet> visit(Op.Distinct op) {
      return through(op, given);
    }

    /**
     * No keys pass into a LIMIT, since leaving out some of its input would change which rows it
     * takes.
     */
    @Override
    public Map<Variable, KeySet> visit(Op.Slice op) {
      return through(op, Map.of());
    }
  }
}
