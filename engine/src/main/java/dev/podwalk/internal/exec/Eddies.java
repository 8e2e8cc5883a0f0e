package dev.podwalk.internal.exec;

import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.KeyedRows;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A network of eddies, from Acosta and Vidal's "Networks of Linked Data Eddies: An Adaptive Web
 * Query Processing Engine for RDF Data": every tuple chooses its own join order, so no restart is
 * needed.
 *
 * <p>Each join of the plan becomes a symmetric hash join between two of the sources, which makes
 * the sources a tree. A tuple is ready for the joins that touch its sources, and waits in exactly
 * one that it has not done. While a result is still in n parts, only n - 1 joins lie between them,
 * so two parts must wait in the same join and meet: every result is built, and once. The eddies
 * take turns on the query's thread.
 */
final class Eddies implements Operator {
  /** A row with three bit sets: the sources it is made of, and the joins it may and did enter. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equality.
  private record Tuple(int[] row, long sources, long ready, long done) {}

  private final class Join {
    final int label = joins.size();
    final int leftSource;
    final int[] keySlots;
    final int position;
    final KeyedRows<Tuple> left = new KeyedRows<>(context.meter());
    final KeyedRows<Tuple> right = new KeyedRows<>(context.meter());
    long routed;
    long returned;

    Join(int leftSource, Set<Variable> shared, int position) {
      this.leftSource = leftSource;
      this.keySlots = context.slots().of(shared);
      this.position = position;
    }

    void accept(Tuple tuple) {
      routed++;
      boolean isLeft = (tuple.sources() >> leftSource & 1) == 1;
      int[] key = Slots.pick(tuple.row(), keySlots);
      context.meter().keep(tuple.row());
      context.meter().charge(40);
      (isLeft ? left : right).add(key, tuple);
      (isLeft ? right : left)
          .forEachCompatible(
              key,
              other -> {
                int[] merged = Slots.merge(tuple.row(), other.row(), everySlot);
                if (merged != null) {
                  returned++;
                  send(
                      new Tuple(
                          merged,
                          tuple.sources() | other.sources(),
                          tuple.ready() | other.ready(),
                          tuple.done() | other.done() | 1L << label));
                }
              });
    }
  }

  private final Op.Join join;
  private final OperatorContext context;
  private final Routing routing;
  private final int[] everySlot;
  private final List<Join> joins = new ArrayList<>();
  private final List<Set<Variable>> variables = new ArrayList<>();
  private final long[] readyAtSource;
  private final List<Queue<Tuple>> buffers = new ArrayList<>();
  private final List<Operator> sources = new ArrayList<>();
  private final Operator filter;
  private boolean started;
  private boolean routingNow;

  /** The input rows are a source like the operands, numbered after them. */
  Eddies(
      Op.Join join, Plan plan, Input input, OperatorContext context, Routing routing, RowSink out) {
    this.join = join;
    this.context = context;
    this.routing = routing;
    this.everySlot = context.slots().all();
    this.readyAtSource = new long[join.operands().size() + 1];
    var compiler = new Compiler(context);
    this.filter =
        compiler.subplans.filter(join.filters(), input.after(context.scopes().of(join)), out);
    IntStream.range(0, routing.eddies()).forEach(eddy -> buffers.add(new ArrayDeque<>()));
    for (Op operand : join.operands()) {
      int source = sources.size();
      variables.add(context.scopes().of(operand).possible());
      sources.add(compiler.operand(operand, Input.START, row -> enter(row, source)));
    }
    variables.add(input.possible());
    connect(plan);
    connect(List.of(sources.size()), plan.operands());
  }

  /**
   * Operands run without each other's bindings, which rules out a join inside EXISTS that has
   * substitutions, and a path with two open ends. Each source takes one bit of a {@code long}.
   */
  static boolean canRun(Op.Join join, Input input) {
    return input.environment().isEmpty()
        && join.operands().size() > 1
        && join.operands().size() < Long.SIZE - 1
        && join.descendants()
            .noneMatch(
                op ->
                    op instanceof Op.Closure path
                        && path.start() instanceof Variable
                        && path.end() instanceof Variable);
  }

  private void connect(Plan plan) {
    if (plan instanceof Plan.Pair pair) {
      connect(pair.left());
      connect(pair.right());
      connect(pair.left().operands(), pair.right().operands());
    }
  }

  /** Adds a join between the two sources, one from each side, that share most variables. */
  private void connect(List<Integer> lefts, List<Integer> rights) {
    List<Integer> best =
        lefts.stream()
            .flatMap(left -> rights.stream().map(right -> List.of(left, right)))
            .max(Comparator.comparingInt(pair -> shared(pair.get(0), pair.get(1)).size()))
            .orElseThrow();
    Set<Variable> shared = shared(best.get(0), best.get(1));
    best.forEach(source -> readyAtSource[source] |= 1L << joins.size());
    joins.add(
        new Join(
            best.get(0),
            shared,
            shared.stream().mapToInt(variable -> position(variable, best)).min().orElse(0)));
  }

  private Set<Variable> shared(int left, int right) {
    return Scopes.shared(variables.get(left), variables.get(right));
  }

  /** Heuristic 2 of Tsialiamanis et al.: p-o, s-p, s-o, o-o, s-s and p-p, most selective first. */
  private int position(Variable variable, List<Integer> pair) {
    String kind =
        pair.stream()
            .map(
                source ->
                    source < sources.size()
                            && join.operands().get(source) instanceof Op.Pattern pattern
                        ? String.valueOf("spos".charAt(pattern.terms().indexOf(variable)))
                        : "s")
            .sorted()
            .collect(joining());
    return List.of("op", "ps", "os", "oo", "ss", "pp").indexOf(kind);
  }

  @Override
  public void accept(int[] row) {
    enter(row, sources.size());
    if (!started) {
      started = true;
      sources.forEach(source -> source.accept(context.slots().emptyRow()));
    }
  }

  private void enter(int[] row, int source) {
    send(new Tuple(row, 1L << source, readyAtSource[source], 0));
    if (!routingNow) {
      routingNow = true;
      while (buffers.stream().anyMatch(buffer -> !buffer.isEmpty())) {
        buffers.stream().map(Queue::poll).filter(Objects::nonNull).forEach(this::route);
      }
      routingNow = false;
    }
  }

  private void send(Tuple tuple) {
    buffers.get(routing.chooseEddy()).add(tuple);
  }

  private void route(Tuple tuple) {
    long open = tuple.ready() & ~tuple.done();
    List<Join> eligible = joins.stream().filter(each -> (open >> each.label & 1) == 1).toList();
    if (eligible.isEmpty()) {
      filter.accept(tuple.row());
      return;
    }
    // A cross product is the last resort.
    List<Join> connected = eligible.stream().filter(each -> each.keySlots.length > 0).toList();
    List<Join> choices = connected.isEmpty() ? eligible : connected;
    int chosen =
        choices.size() == 1
            ? 0
            : routing.chooseOperator(
                choices.stream()
                    .map(
                        each ->
                            new Routing.Candidate(
                                each.label, each.position, each.routed, each.returned))
                    .toList());
    choices.get(chosen).accept(tuple);
  }

  @Override
  public void advance() {
    sources.forEach(Operator::advance);
    filter.advance();
  }

  @Override
  public void end() {
    sources.forEach(Operator::end);
    filter.end();
  }
}
