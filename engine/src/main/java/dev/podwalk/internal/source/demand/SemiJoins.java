package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.ConstantBinds;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.OpVisitor;
import dev.podwalk.internal.sparql.algebra.Repeat;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the keys of a variable in a join by semi-joins: each operand keeps only the values that
 * have a partner in its neighbours. {@link Lookups} uses this for the sources that can be asked by
 * any position of a pattern.
 *
 * <p>In {@code ?p :worksAt ?firm . ?firm :in :Oslo}, the keys of {@code ?firm} are the subjects of
 * the second pattern, and those of {@code ?p} are the subjects of the first whose object is such a
 * key. No row is built, and the sets grow as triples arrive.
 *
 * <p>A set that is up to date holds <i>at least</i> each value that the variable has in a row over
 * the data so far. Where the patterns form a tree it holds no others (Yannakakis, "Algorithms for
 * acyclic database schemes", VLDB 1981). It may hold more in cases such as these:
 *
 * <ul>
 *   <li>The patterns form a cycle, which is cut.
 *   <li>A filter reads several variables, and so is ignored.
 *   <li>MINUS or LIMIT would drop rows.
 * </ul>
 *
 * <p>A result of null means that the variable cannot be bounded, so that any value is possible. An
 * empty set means that no value is possible yet.
 */
final class SemiJoins {
  final KeySets sets;
  private final Scopes scopes;
  private final boolean forwardsOnly;

  /**
   * Creates the reduction.
   *
   * @param forwardsOnly whether a pattern bounds a variable only if its subject or graph has keys.
   *     The documents of such a pattern are read in any case, so a SERVICE can wait for its keys
   *     without a deadlock
   */
  SemiJoins(KeySets sets, Scopes scopes, boolean forwardsOnly) {
    this.sets = sets;
    this.scopes = scopes;
    this.forwardsOnly = forwardsOnly;
  }

  /**
   * The keys of a variable in a join; null if it cannot be bounded.
   *
   * @param operands only those count that bind the variable in every row, so the right side of an
   *     OPTIONAL does not
   * @param given keys from outside the join. Only the rows that agree with them count
   */
  @Nullable KeySet of(
      Variable variable, List<Op> operands, List<Expression> filters, Map<Variable, KeySet> given) {
    return new JoinTree(operands, filters, given).keysOf(variable);
  }

  /**
   * Walks the join as a tree whose root is the variable that is asked for. Each operand is used
   * once, at the first of its variables that the walk meets, which is what cuts cycles.
   */
  private final class JoinTree {
    private final List<Op> remaining;
    private final List<Expression> filters;
    private final Map<Variable, KeySet> given;
    private final Set<Variable> visited = new HashSet<>();

    JoinTree(List<Op> operands, List<Expression> filters, Map<Variable, KeySet> given) {
      this.remaining = new ArrayList<>(operands);
      this.filters = filters;
      this.given = given;
    }

    @Nullable KeySet keysOf(Variable variable) {
      visited.add(variable);
      Predicate<Op> binds = operand -> scopes.of(operand).certain().contains(variable);
      List<Op> binding = remaining.stream().filter(binds).toList();
      remaining.removeIf(binds);
      KeySet keys = given.get(variable);
      for (Op operand : binding) {
        KeySet own = operand.accept(new Values(variable, keysOfOthers(operand))).orElse(null);
        if (own != null) {
          keys = keys == null ? own : sets.intersection(keys, own);
        }
      }
      return keys == null ? null : sets.filtered(keys, variable, filters);
    }

    private Map<Variable, KeySet> keysOfOthers(Op operand) {
      Map<Variable, KeySet> others = new HashMap<>(given);
      for (Variable other : scopes.of(operand).certain()) {
        if (visited.contains(other)) {
          continue;
        }
        KeySet keys = keysOf(other);
        if (keys == null && !sets.filtersOn(other, filters).isEmpty()) {
          keys = of(other, List.of(operand), List.of(), others);
          keys = keys == null ? null : sets.filtered(keys, other, filters);
        }
        if (keys != null) {
          others.put(other, keys);
        }
      }
      return others;
    }
  }

  /** The nodes that a repeated path reaches from some origins, the origins included. */
  @Nullable KeySet reached(Op.Closure path, boolean forwards, KeySet origins) {
    KeySet reached = sets.empty();
    Variable from = forwards ? path.from() : path.to();
    KeySet stepped =
        path.step()
            .accept(
                new Values(
                    forwards ? path.to() : path.from(),
                    Map.of(from, path.repeat() == Repeat.ZERO_OR_ONE ? origins : reached)))
            .orElse(null);
    if (stepped == null) {
      return null;
    }
    reached.include(origins);
    reached.include(stepped);
    return reached;
  }

  @Nullable KeySet keysOf(Term term, Map<Variable, KeySet> given) {
    return term instanceof Constant constant
        ? sets.constant(constant.value())
        : given.get((Variable) term);
  }

  /** The values of a variable that the operation is certain to bind. */
  private final class Values implements OpVisitor<Optional<KeySet>> {
    private final Variable variable;
    private final Map<Variable, KeySet> given;

    Values(Variable variable, Map<Variable, KeySet> given) {
      this.variable = variable;
      this.given = given;
    }

    @Override
    public Optional<KeySet> visit(Op.Pattern op) {
      boolean found =
          keysOf(op.subject(), given) != null
              || (op.graph() != null && keysOf(op.graph(), given) != null);
      return found || !forwardsOnly
          ? Optional.of(sets.matches(op, variable, given))
          : Optional.empty();
    }

    @Override
    public Optional<KeySet> visit(Op.Closure op) {
      boolean forwards = variable.equals(op.end());
      KeySet origins = keysOf(forwards ? op.start() : op.end(), given);
      return origins == null || !(forwards || variable.equals(op.start()))
          ? Optional.empty()
          : Optional.ofNullable(reached(op, forwards, origins));
    }

    /**
     * A triple term is stored only once a pattern has asked for it. So its parts cannot narrow that
     * pattern, and get keys only after the term has some.
     */
    @Override
    public Optional<KeySet> visit(Op.TripleTermPattern op) {
      return given.containsKey(op.term())
          ? Optional.of(sets.matches(op, variable, given))
          : Optional.empty();
    }

    @Override
    public Optional<KeySet> visit(Op.GraphNames op) {
      return Optional.empty();
    }

    @Override
    public Optional<KeySet> visit(Op.Nodes op) {
      return Optional.empty();
    }

    @Override
    public Optional<KeySet> visit(Op.Table op) {
      return Optional.of(sets.rows(op, variable, given));
    }

    @Override
    public Optional<KeySet> visit(Op.Service op) {
      return variable.equals(op.endpoint())
          ? Optional.empty()
          : Optional.of(sets.rows(op, variable, given));
    }

    @Override
    public Optional<KeySet> visit(Op.Join op) {
      return Optional.ofNullable(of(variable, op.operands(), ConstantBinds.filtersOf(op), given));
    }

    @Override
    public Optional<KeySet> visit(Op.Union op) {
      return unionOf(op.branches().stream().map(branch -> branch.accept(this)));
    }

    @Override
    public Optional<KeySet> visit(Op.LeftJoin op) {
      return op.left().accept(this);
    }

    @Override
    public Optional<KeySet> visit(Op.Minus op) {
      return op.left().accept(this);
    }

    @Override
    public Optional<KeySet> visit(Op.Extend op) {
      if (!variable.equals(op.variable()) || scopes.of(op.input()).certain().contains(variable)) {
        return op.input().accept(this);
      }
      return valuesOf(op.value(), op.input());
    }

    private Optional<KeySet> valuesOf(Expression expression, Op input) {
      if (expression instanceof Expression.Call call && call.function() == BuiltIn.COALESCE) {
        return unionOf(call.arguments().stream().map(argument -> valuesOf(argument, input)));
      } else if (expression instanceof Variable source) {
        return whereBound(source, input);
      }
      return expression instanceof Constant constant
          ? Optional.of(sets.constant(constant.value()))
          : Optional.empty();
    }

    /**
     * The values of a variable in the rows that bind it. If it comes from an OPTIONAL, the given
     * keys are not applied, since a row can agree with them without that part.
     */
    private Optional<KeySet> whereBound(Variable source, Op op) {
      if (scopes.of(op).certain().contains(source)) {
        return op.accept(new Values(source, Lookups.only(scopes.of(op).certain(), given)));
      } else if (op instanceof Op.LeftJoin optional
          && !scopes.of(optional.left()).possible().contains(source)
          && scopes.of(optional.right()).certain().contains(source)) {
        return optional.right().accept(new Values(source, Map.of()));
      }
      return Optional.empty();
    }

    private Optional<KeySet> unionOf(Stream<Optional<KeySet>> parts) {
      List<Optional<KeySet>> all = parts.toList();
      return all.stream().allMatch(Optional::isPresent)
          ? Optional.of(sets.union(all.stream().map(Optional::orElseThrow).toList()))
          : Optional.empty();
    }

    @Override
    public Optional<KeySet> visit(Op.Group op) {
      return op.input().accept(new Values(variable, Lookups.only(op.keys(), given)));
    }

    @Override
    public Optional<KeySet> visit(Op.Project op) {
      return op.input().accept(new Values(variable, Lookups.only(op.variables(), given)));
    }

    @Override
    public Optional<KeySet> visit(Op.Order op) {
      return op.input().accept(this);
    }

    @Override
    public Optional<KeySet> visit(Op.Distinct op) {
      return op.input().accept(this);
    }

    @Override
    public Optional<KeySet> visit(Op.Slice op) {
      return op.input().accept(this);
    }
  }
}
