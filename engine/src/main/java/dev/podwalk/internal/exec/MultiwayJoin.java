package dev.podwalk.internal.exec;

import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.plan.estimate.Estimates;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.KeyedRows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The multi-way symmetric hash join of Viglas et al. ("Maximizing the Output Rate of Multi-Way Join
 * Queries over Streaming Information Sources"), for SERVICE and VALUES. Each input has one hash
 * table. An arriving row enters its own and probes the others, so no intermediate row is stored.
 * The rows pushed into the operator are an input too, the first.
 */
final class MultiwayJoin implements Operator {
  private static final int LEAST_INPUTS = 3;

  /**
   * The top of a plan that one operator can take.
   *
   * @param rest what gives the rows that are pushed in; null if the plan holds only tables
   * @param tables positions among the join's operands
   */
  record Part(@Nullable Plan rest, List<Integer> tables) {}

  /**
   * @param keySlots the variables that some other input may bind too
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by equality.
  private record Side(Set<Variable> variables, int[] keySlots, KeyedRows<int[]> rows) {}

  private final List<Op> tables;
  private final OperatorContext context;
  private final RowSink out;
  private final int[] everySlot;
  private final List<Side> sides = new ArrayList<>();
  private final List<Operator> sources = new ArrayList<>();
  private List<List<Side>> probeOrders = List.of();
  private long pushed;
  private long stored;
  private long reorderAt;

  MultiwayJoin(
      List<Op> tables, Input input, Compiler compiler, OperatorContext context, RowSink out) {
    this.tables = tables;
    this.context = context;
    this.out = out;
    this.everySlot = context.slots().all();
    List<Set<Variable>> variables =
        Stream.concat(
                Stream.of(input.possible()),
                tables.stream().map(table -> context.scopes().of(table).possible()))
            .toList();
    for (Set<Variable> own : variables) {
      List<Variable> shared =
          own.stream()
              .filter(
                  variable ->
                      variables.stream().filter(each -> each.contains(variable)).count() > 1)
              .toList();
      sides.add(new Side(own, context.slots().of(shared), new KeyedRows<>(context.meter())));
    }
    for (Op table : tables) {
      int side = sources.size() + 1;
      sources.add(compiler.operand(table, Input.START, row -> arrive(side, row)));
    }
  }

  /** The tables with which a plan ends, or null if they are better joined in pairs. */
  static @Nullable Part partOf(Plan plan, List<Op> operands, OperatorContext context) {
    if (!suits(operands, context)) {
      return null;
    }
    Predicate<Plan> onlyTables =
        part -> part.operands().stream().map(operands::get).allMatch(Compiler::isTable);
    if (onlyTables.test(plan)) {
      return plan.operands().size() < LEAST_INPUTS ? null : new Part(null, plan.operands());
    }
    List<Integer> tables = new ArrayList<>();
    Plan rest = plan;
    while (rest instanceof Plan.Pair pair && onlyTables.test(pair.right())) {
      tables.addAll(0, pair.right().operands());
      rest = pair.left();
    }
    return tables.size() + 1 < LEAST_INPUTS ? null : new Part(rest, tables);
  }

  /** Whether every plan of a join comes to this one operator. */
  static boolean takesWhole(Op.Join join, OperatorContext context) {
    return suits(join.operands(), context) && join.operands().stream().allMatch(Compiler::isTable);
  }

  private static boolean suits(List<Op> operands, OperatorContext context) {
    return context.planning().eddies() == null
        && operands.stream().filter(Compiler::isTable).count() >= LEAST_INPUTS;
  }

  @Override
  public void accept(int[] row) {
    pushed++;
    arrive(0, row);
    if (pushed == 1) {
      sources.forEach(source -> source.accept(context.slots().emptyRow()));
    }
  }

  @Override
  public void advance() {
    sources.forEach(Operator::advance);
  }

  @Override
  public void end() {
    sources.forEach(Operator::end);
  }

  private void arrive(int number, int[] row) {
    Side side = sides.get(number);
    context.meter().keep(row);
    side.rows().add(Slots.pick(row, side.keySlots()), row);
    stored++;
    if (sides.stream().anyMatch(each -> each.rows().isEmpty())) {
      return;
    }
    if (stored >= reorderAt) {
      // Estimates improve while the join runs. No stored row depends on the order of probes, so
      // that order may change.
      reorderAt = 2 * stored;
      double[] sizes = estimatedSizes();
      probeOrders =
          IntStream.range(0, sides.size()).mapToObj(from -> probeOrder(from, sizes)).toList();
    }
    probe(row, probeOrders.get(number), 0);
  }

  private void probe(int[] row, List<Side> order, int step) {
    if (step == order.size()) {
      out.accept(row);
      return;
    }
    Side side = order.get(step);
    side.rows()
        .forEachCompatible(
            Slots.pick(row, side.keySlots()),
            match -> {
              int[] merged = Slots.merge(row, match, everySlot);
              if (merged != null) {
                probe(merged, order, step + 1);
              }
            });
  }

  private double[] estimatedSizes() {
    var estimates = new Estimates(context.planning().estimator(), context.scopes());
    return DoubleStream.concat(
            DoubleStream.of((double) pushed),
            tables.stream().mapToDouble(table -> estimates.of(table).rows()))
        .toArray();
  }

  /**
   * Avoids cross products, and takes the smallest input first: it is the likeliest to lack a key.
   */
  private List<Side> probeOrder(int from, double[] sizes) {
    List<Integer> remaining =
        new ArrayList<>(
            IntStream.range(0, sides.size()).filter(side -> side != from).boxed().toList());
    Set<Variable> bound = new HashSet<>(sides.get(from).variables());
    Comparator<Integer> preference =
        Comparator.<Integer, Boolean>comparing(
                side -> Collections.disjoint(bound, sides.get(side).variables()))
            .thenComparingDouble(side -> sizes[side]);
    List<Side> order = new ArrayList<>();
    while (!remaining.isEmpty()) {
      Integer next = Collections.min(remaining, preference);
      remaining.remove(next);
      order.add(sides.get(next));
      bound.addAll(sides.get(next).variables());
    }
    return order;
  }
}
