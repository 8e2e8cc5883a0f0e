package dev.podwalk.internal.sparql.algebra;

import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out, and remembers, which variables an operation binds and reads. */
public final class Scopes {
  /**
   * The variables of an operation.
   *
   * @param certain bound in every solution
   * @param possible bound in some solution
   * @param passable may be bound before the operation runs, with the same result as joining after
   * @param mentioned occur anywhere inside
   */
  public record Scope(
      Set<Variable> certain,
      Set<Variable> possible,
      Set<Variable> passable,
      Set<Variable> mentioned) {}

  private final IdentityHashMap<Op, Scope> known = new IdentityHashMap<>();

  public Scope of(Op op) {
    Scope scope = known.get(op);
    if (scope == null) {
      scope = compute(op);
      known.put(op, scope);
    }
    return scope;
  }

  /** The variables that an expression reads, those inside EXISTS included. */
  public Set<Variable> mentioned(Expression expression) {
    Set<Variable> all = variablesIn(expression.parts().toList());
    expression.existsParts().forEach(exists -> all.addAll(of(exists.pattern()).mentioned()));
    return all;
  }

  public static Set<Variable> variablesIn(Collection<? extends @Nullable Expression> terms) {
    Set<Variable> variables = new LinkedHashSet<>();
    for (Expression term : terms) {
      if (term instanceof Variable variable) {
        variables.add(variable);
      }
    }
    return variables;
  }

  public static Set<Variable> union(Collection<Variable> first, Collection<Variable> second) {
    Set<Variable> all = new LinkedHashSet<>(first);
    all.addAll(second);
    return all;
  }

  public static Set<Variable> shared(Collection<Variable> first, Collection<Variable> second) {
    Set<Variable> both = new LinkedHashSet<>(first);
    both.retainAll(second instanceof Set ? second : new HashSet<>(second));
    return both;
  }

  private Scope compute(Op op) {
    ScopeRules.Bound bound = op.accept(new ScopeRules(this));
    Set<Variable> mentioned = new LinkedHashSet<>(bound.possible());
    op.inputs().forEach(input -> mentioned.addAll(of(input).mentioned()));
    op.expressions().forEach(expression -> mentioned.addAll(mentioned(expression)));
    return new Scope(bound.certain(), bound.possible(), bound.passable(), mentioned);
  }
}
