package dev.podwalk.internal.store;

import dev.podwalk.internal.base.limit.WorkMeter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The named graphs of a dataset, as far as the query's patterns can match them. */
final class NamedGraphs {
  final Tuples quads;
  final Tuples names;

  /** For each graph, the other names that it has. */
  private final Map<Integer, Set<Integer>> aliases = new HashMap<>();

  NamedGraphs(WorkMeter meter) {
    this.quads = new Tuples(4, meter);
    this.names = new Tuples(1, meter);
  }

  void addName(int graph) {
    names.add(graph);
    aliases.getOrDefault(graph, Set.of()).forEach(names::add);
  }

  void add(int subject, int predicate, int object, int graph) {
    quads.add(subject, predicate, object, graph);
    aliases
        .getOrDefault(graph, Set.of())
        .forEach(alias -> quads.add(subject, predicate, object, alias));
  }

  /**
   * Gives a graph one more name. The aliases of that name become the graph's too, so a chain of
   * redirects works.
   */
  void alias(int alias, int graph) {
    Set<Integer> all = aliases.computeIfAbsent(graph, key -> new HashSet<>());
    all.add(alias);
    all.addAll(aliases.getOrDefault(alias, Set.of()));
    if (names.index(1).first(new int[] {graph}) != Tuples.NONE) {
      addName(graph);
    }
    Index index = quads.index(1 << Store.GRAPH);
    for (int quad = index.first(new int[] {0, 0, 0, graph});
        quad != Tuples.NONE;
        quad = index.next(quad)) {
      add(
          quads.get(quad, Store.SUBJECT),
          quads.get(quad, Store.PREDICATE),
          quads.get(quad, Store.OBJECT),
          graph);
    }
  }
}
