package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;

/**
 * The classes that a query requires of the subject of each pattern, by {@code ?s a :Class}. They
 * tell which places of a type index are worth reading.
 */
public final class Classes {
  private final IdentityHashMap<Op.Pattern, Set<Value>> bySubject = new IdentityHashMap<>();

  private final IdentityHashMap<Op, Map<Term, Set<Value>>> required = new IdentityHashMap<>();

  public Classes(Op root) {
    visit(root, new ArrayDeque<>());
  }

  /** The classes of which the subject has at least one; empty if the query does not say. */
  public Set<Value> ofSubject(Op.Pattern pattern) {
    return bySubject.getOrDefault(pattern, Set.of());
  }

  /**
   * Whether instances of a class could match the query. Any could, if some subject has no class.
   */
  public boolean couldUse(Value type) {
    return bySubject.values().stream()
        .anyMatch(classes -> classes.isEmpty() || classes.contains(type));
  }

  private void visit(Op op, Deque<Op> enclosing) {
    enclosing.push(op);
    if (op instanceof Op.Pattern pattern) {
      Set<Value> classes = Set.of();
      for (Iterator<Op> outer = enclosing.iterator(); classes.isEmpty() && outer.hasNext(); ) {
        classes = requiredBy(outer.next()).getOrDefault(pattern.subject(), Set.of());
      }
      bySubject.put(pattern, classes);
    }
    op.inputs().forEach(input -> visit(input, enclosing));
    op.existsPatterns().forEach(pattern -> visit(pattern, enclosing));
    enclosing.pop();
  }

  /** For each subject, the classes of which every row of an operation gives it at least one. */
  private Map<Term, Set<Value>> requiredBy(Op op) {
    Map<Term, Set<Value>> classes = required.get(op);
    if (classes != null) {
      return classes;
    }
    classes = new HashMap<>();
    if (op instanceof Op.Pattern pattern
        && pattern.statesClass()
        && pattern.object() instanceof Constant type) {
      classes.put(pattern.subject(), Set.of(type.value()));
    } else if (op instanceof Op.Union) {
      for (Op branch : op.inputs()) {
        addAll(classes, requiredBy(branch));
      }
      for (Op branch : op.inputs()) {
        classes.keySet().retainAll(requiredBy(branch).keySet());
      }
    } else if (op instanceof Op.Join) {
      for (Op operand : op.inputs()) {
        addAll(classes, requiredBy(operand));
        addAll(classes, listed(op, operand));
      }
    } else if (!op.inputs().isEmpty()) {
      classes = requiredBy(op.inputs().get(0));
    }
    required.put(op, classes);
    return classes;
  }

  private static void addAll(Map<Term, Set<Value>> classes, Map<Term, Set<Value>> more) {
    more.forEach(
        (subject, types) -> classes.computeIfAbsent(subject, key -> new HashSet<>()).addAll(types));
  }

  /** The classes that VALUES gives for {@code ?subject a ?class}. */
  private static Map<Term, Set<Value>> listed(Op join, Op operand) {
    if (!(operand instanceof Op.Pattern pattern
        && pattern.statesClass()
        && pattern.object() instanceof Variable type)) {
      return Map.of();
    }
    Set<Value> types = new HashSet<>();
    for (Op other : join.inputs()) {
      if (other instanceof Op.Table table
          && table.rows().stream().allMatch(row -> row.containsKey(type))) {
        table.rows().forEach(row -> types.add(row.get(type)));
      }
    }
    return types.isEmpty() ? Map.of() : Map.of(pattern.subject(), types);
  }
}
