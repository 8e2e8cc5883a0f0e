package dev.podwalk.internal.exec;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Repeat;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.Tuples;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Joins rows with a repeated path. Each row asks for a search from the end that it binds; the
 * searches fill a table of pairs, with which the rows join as with any pattern.
 */
final class PathJoin implements Operator {
  private final Op.Closure path;
  private final Compiler compiler;
  private final OperatorContext context;
  private final Tuples pairs;
  private final IndexJoin join;
  private final boolean perGraph;
  private @Nullable PathSearch forward;
  private @Nullable PathSearch backward;
  private @Nullable Operator everyStart;

  /** Rows must bind the path's graph, if that is a variable. */
  PathJoin(Op.Closure path, Compiler compiler, OperatorContext context, RowSink out) {
    this.path = path;
    this.compiler = compiler;
    this.context = context;
    List<Term> terms = new ArrayList<>(List.of(path.start(), path.end()));
    if (path.graph() instanceof Variable graph) {
      terms.add(graph);
    }
    this.perGraph = terms.size() == 3;
    this.pairs = new Tuples(terms.size(), context.meter());
    this.join = new IndexJoin(pairs, terms, context, out);
  }

  @Override
  public void accept(int[] row) {
    int[] key = join.key(row);
    int graph = perGraph ? key[2] : 0;
    boolean startBound = key[0] != Dictionary.UNBOUND;
    // If the path ends in a constant, one backward search from it serves all rows.
    if (key[1] != Dictionary.UNBOUND
        && (!startBound || (path.end() instanceof Constant && path.start() instanceof Variable))) {
      backward().search(graph, key[1]);
    } else if (startBound) {
      forward().search(graph, key[0]);
    } else if (everyStart == null) {
      searchFromEveryStart();
    }
    join.advance();
    join.accept(row);
  }

  private void searchFromEveryStart() {
    boolean reflexive = path.repeat() != Repeat.ONE_OR_MORE;
    Slots slots = context.slots();
    int start = slots.of(reflexive ? path.nodes().node() : path.from());
    int graph = path.graph() instanceof Variable variable ? slots.of(variable) : Slots.TAG;
    everyStart =
        compiler.operand(
            reflexive ? path.nodes() : path.step(),
            Input.START,
            row -> forward().search(row[graph], row[start]));
    everyStart.accept(slots.emptyRow());
  }

  private PathSearch forward() {
    if (forward == null) {
      forward =
          new PathSearch(
              path,
              path.from(),
              path.to(),
              compiler,
              context,
              found -> addPair(found[1], found[2], found[0]));
    }
    return forward;
  }

  private PathSearch backward() {
    if (backward == null) {
      backward =
          new PathSearch(
              path,
              path.to(),
              path.from(),
              compiler,
              context,
              found -> addPair(found[2], found[1], found[0]));
    }
    return backward;
  }

  private void addPair(int start, int end, int graph) {
    pairs.add(start, end, graph);
  }

  @Override
  public void advance() {
    if (everyStart != null) {
      everyStart.advance();
    }
    if (forward != null) {
      forward.advance();
    }
    if (backward != null) {
      backward.advance();
    }
    join.advance();
  }
}
