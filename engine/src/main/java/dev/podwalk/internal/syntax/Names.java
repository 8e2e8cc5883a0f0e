package dev.podwalk.internal.syntax;

import dev.podwalk.internal.algebra.Constant;
import dev.podwalk.internal.algebra.Term;
import dev.podwalk.internal.algebra.Variable;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** What the names of one SELECT mean. A sub-select shares only those that it projects. */
final class Names {
  private static final class Counter {
    int next;
  }

  private final Counter counter;
  private final Map<String, Value> initialBindings;
  private final @Nullable Names outer;
  private final Set<String> sharedWithOuter;
  private final Map<String, Variable> own = new HashMap<>();

  Names(Map<String, Value> initialBindings) {
    this(new Counter(), initialBindings, null, Set.of());
  }

  private Names(
      Counter counter,
      Map<String, Value> initialBindings,
      @Nullable Names outer,
      Set<String> sharedWithOuter) {
    this.counter = counter;
    this.initialBindings = initialBindings;
    this.outer = outer;
    this.sharedWithOuter = sharedWithOuter;
  }

  Names subSelect(Set<String> projected) {
    return new Names(counter, initialBindings, this, projected);
  }

  Variable variable(String name) {
    if (outer == null) {
      return new Variable(name);
    }
    return sharedWithOuter.contains(name)
        ? outer.variable(name)
        : own.computeIfAbsent(name, key -> new Variable(key + "'" + counter.next++));
  }

  /** The variable, or the value that it was given before the query began. */
  Term term(String name) {
    Variable variable = variable(name);
    Value given = initialBindings.get(variable.name());
    return given == null ? variable : new Constant(given);
  }

  Variable fresh() {
    return new Variable("#" + counter.next++);
  }

  /** The name as the query spells it. */
  static String spelling(Variable variable) {
    int mark = variable.name().indexOf('\'');
    return mark < 0 ? variable.name() : variable.name().substring(0, mark);
  }
}
