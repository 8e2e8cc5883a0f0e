package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * What one operation of a query adds to the demand for documents, given the keys that reach it.
 * {@link Demand} defines keys.
 *
 * <p>If {@code ?friend} has keys, the flow of {@code ?friend :worksAt ?firm} goes {@link
 * Direction#FORWARD}, needs the document of each key of {@code ?friend}, and gives keys to {@code
 * ?firm}.
 *
 * <p>A flow is an immutable description. Its sets stay empty until a {@link Subscription} watches
 * them, so it is cheap to make a flow only to compare its direction with another's.
 *
 * @param direction the least certain way in which any of its patterns is entered
 * @param keys the keys that it gives to variables. A variable without an entry cannot lead to
 *     documents, whereas one with an empty set has no key yet
 * @param needs the documents that it asks for, in the order in which they are passed on
 * @param searched the patterns that are not entered by their subject or graph, and so may miss
 *     matches
 */
record Flow(
    Direction direction,
    Map<Variable, KeySet> keys,
    Set<DocumentNeed> needs,
    Set<Op.Pattern> searched) {

  /** Needs no document and gives no key. Combining it by {@link #then} changes nothing. */
  static final Flow NOTHING = of(Direction.FORWARD, Map.of());

  /** The flow of an operation that no key leads into, so that its documents cannot be found. */
  static final Flow STUCK = of(Direction.NOWHERE, Map.of());

  static Flow of(Direction direction, Map<Variable, KeySet> keys, DocumentNeed... needs) {
    return new Flow(direction, keys, new LinkedHashSet<>(List.of(needs)), Set.of());
  }

  /**
   * Combines this flow with one that comes after it. The result has the needs and searched patterns
   * of both, and the less certain direction.
   *
   * <p>For a variable to which both give keys, this flow's set wins; the sets are neither united
   * nor intersected. For alternatives, use {@link Flows#either}.
   *
   * @param next must have been derived with this flow's keys (see {@link #after}) if it is to use
   *     them. This method passes none on
   */
  Flow then(Flow next) {
    Map<Variable, KeySet> merged = new HashMap<>(next.keys);
    merged.putAll(keys);
    return new Flow(
        direction.and(next.direction),
        merged,
        union(needs, next.needs),
        union(searched, next.searched));
  }

  private static <T> Set<T> union(Set<T> first, Set<T> second) {
    Set<T> all = new LinkedHashSet<>(first);
    all.addAll(second);
    return all;
  }

  /**
   * Replaces the keys that this flow gives, and keeps its needs. With an empty map, the documents
   * are still read but no key gets out, as for the right side of MINUS and for EXISTS.
   */
  Flow binding(Map<Variable, KeySet> other) {
    return new Flow(direction, other, needs, searched);
  }

  /** Replaces the patterns that count as searched. */
  Flow searching(Set<Op.Pattern> patterns) {
    return new Flow(direction, keys, needs, patterns);
  }

  /** Replaces each set of keys, both those that it gives and those of its needs. */
  Flow withEachSet(UnaryOperator<KeySet> change) {
    Map<Variable, KeySet> changed = new HashMap<>(keys);
    changed.replaceAll((variable, set) -> change.apply(set));
    Set<DocumentNeed> changedNeeds = new LinkedHashSet<>();
    needs.forEach(need -> changedNeeds.add(need.withKeys(change.apply(need.keys()))));
    return new Flow(direction, changed, changedNeeds, searched);
  }

  /**
   * The keys with which to enter the next operation: those from before this flow, and this flow's
   * own. For a variable in both, the earlier set wins. Returns a new map, which the caller may
   * change.
   */
  Map<Variable, KeySet> after(Map<Variable, KeySet> before) {
    Map<Variable, KeySet> all = new HashMap<>(keys);
    all.putAll(before);
    return all;
  }
}
