package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.sparql.algebra.Wording;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** What the names of one SELECT mean. A sub-select shares only those that it projects. */
final class VariableNames {
  /** What all scopes of a query share. */
  private static final class WholeQuery {
    final List<Op.Pattern> pathSteps = new ArrayList<>();
    final Map<Op.Pattern, Wording.Path> paths = new HashMap<>();
    final Given given;
    final boolean isRemote;
    int next;

    WholeQuery(Given given, boolean isRemote) {
      this.given = given;
      this.isRemote = isRemote;
    }
  }

  private final WholeQuery whole;
  private final @Nullable VariableNames outer;
  private final Set<String> sharedWithOuter;
  private final Map<String, Variable> own = new HashMap<>();

  VariableNames(Given given) {
    this(new WholeQuery(given, false), null, Set.of());
  }

  private VariableNames(
      WholeQuery whole, @Nullable VariableNames outer, Set<String> sharedWithOuter) {
    this.whole = whole;
    this.outer = outer;
    this.sharedWithOuter = sharedWithOuter;
  }

  Given allGiven() {
    return whole.given;
  }

  VariableNames subSelect(Set<String> projected) {
    return new VariableNames(whole, this, projected);
  }

  Variable variable(String name) {
    if (outer == null) {
      return new Variable(name);
    }
    return sharedWithOuter.contains(name)
        ? outer.variable(name)
        : own.computeIfAbsent(name, key -> new Variable(key + "'" + whole.next++));
  }

  /** The variable, or the value that it was given before the query began. */
  Term term(String name) {
    Value given = given(name);
    return given == null ? variable(name) : new Constant(given);
  }

  /** A given value holds in every scope, as if it were written in. */
  @Nullable Value given(String name) {
    return whole.given.values().get(name);
  }

  /** The names inside a SERVICE, which is a query of its own with the same given values. */
  VariableNames remote() {
    return new VariableNames(new WholeQuery(Given.of(whole.given.values()), true), null, Set.of());
  }

  boolean isRemote() {
    return whole.isRemote;
  }

  /** Notes one step of a property path, for following links and for quoting it in messages. */
  void notePathStep(Op.Pattern step, Wording.Path path) {
    whole.pathSteps.add(new Op.Pattern(fresh(), step.predicate(), fresh(), null));
    whole.paths.putIfAbsent(step, path);
  }

  Map<Op.Pattern, Wording.Path> paths() {
    return whole.paths;
  }

  List<Op.Pattern> pathSteps() {
    return whole.pathSteps;
  }

  Variable fresh() {
    return new Variable("#" + whole.next++);
  }
}
