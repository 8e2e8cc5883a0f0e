package dev.podwalk.internal.exec;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Repeat;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Index;
import dev.podwalk.internal.store.Tuples;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The pairs that a repeated path connects, searched in one direction from the origins asked for,
 * and kept up as triples arrive. Only the steps from nodes that were reached are looked up.
 */
final class PathSearch {
  private static final int GRAPH = 0;
  private static final int FIRST = 1;
  private static final int SECOND = 2;

  private final Repeat repeat;
  private final WorkMeter meter;
  private final Consumer<int[]> found;
  private final Operator step;
  private final int[] stepInput;
  private final int[] emptyRow;

  /** Graph and origin. */
  private final Tuples origins;

  /** Graph and node, for each node whose steps have been looked up. */
  private final Tuples expanded;

  /** Graph, origin and node, for each node from which a search goes on. */
  private final Tuples visits;

  /** Graph, from and to. */
  private final Tuples edges;

  private int visitCursor;
  private int edgeCursor;

  /** {@code found} takes graph, origin and node for each pair, perhaps more than once. */
  PathSearch(
      Op.Closure path,
      Variable from,
      Variable to,
      Compiler compiler,
      OperatorContext context,
      Consumer<int[]> found) {
    this.repeat = path.repeat();
    this.meter = context.meter();
    this.found = found;
    this.origins = new Tuples(2, meter);
    this.expanded = new Tuples(2, meter);
    this.visits = new Tuples(3, meter);
    this.edges = new Tuples(3, meter);
    this.emptyRow = context.slots().emptyRow();
    // Without a graph variable, the tag's slot serves as a column that is always zero.
    int graphSlot = path.graph() instanceof Variable graph ? context.slots().of(graph) : Slots.TAG;
    this.stepInput = new int[] {graphSlot, context.slots().of(from)};
    int[] edgeSlots = {graphSlot, stepInput[1], context.slots().of(to)};
    Set<Variable> bound = Scopes.variablesIn(Arrays.asList(from, path.graph()));
    this.step =
        compiler.operand(
            path.step(),
            new Input(bound, bound, Set.of(), false),
            row -> edges.add(Slots.pick(row, edgeSlots)));
  }

  void search(int graph, int origin) {
    if (origins.add(graph, origin)) {
      if (repeat != Repeat.ONE_OR_MORE) {
        found.accept(new int[] {graph, origin, origin});
      }
      visits.add(graph, origin, origin);
      spread();
    }
  }

  void advance() {
    step.advance();
    spread();
  }

  /**
   * Extends the searches until nothing is new. A new edge probes the earlier visits, and a new
   * visit the earlier edges, so each pair meets once.
   */
  private void spread() {
    while (visitCursor < visits.size() || edgeCursor < edges.size()) {
      if (edgeCursor < edges.size()) {
        int[] edge = edges.get(edgeCursor++);
        Index byNode = visits.index(1 << GRAPH | 1 << SECOND);
        for (int visit = byNode.first(new int[] {edge[GRAPH], 0, edge[FIRST]});
            visit != Tuples.NONE && visit < visitCursor;
            visit = byNode.next(visit)) {
          reached(edge[GRAPH], visits.get(visit, FIRST), edge[SECOND]);
        }
      } else {
        int[] visit = visits.get(visitCursor++);
        expand(visit[GRAPH], visit[SECOND]);
        Index byFrom = edges.index(1 << GRAPH | 1 << FIRST);
        for (int edge = byFrom.first(new int[] {visit[GRAPH], visit[SECOND], 0});
            edge != Tuples.NONE && edge < edgeCursor;
            edge = byFrom.next(edge)) {
          reached(visit[GRAPH], visit[FIRST], edges.get(edge, SECOND));
        }
      }
    }
  }

  private void expand(int graph, int node) {
    if (expanded.add(graph, node)) {
      int[] row = Slots.with(emptyRow, stepInput[0], graph);
      row[stepInput[1]] = node;
      step.accept(row);
    }
  }

  private void reached(int graph, int origin, int node) {
    meter.step();
    found.accept(new int[] {graph, origin, node});
    if (repeat != Repeat.ZERO_OR_ONE) {
      visits.add(graph, origin, node);
    }
  }
}
