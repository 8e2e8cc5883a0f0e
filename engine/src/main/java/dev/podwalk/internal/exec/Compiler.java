package dev.podwalk.internal.exec;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.exec.expression.CompiledExpression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.OpVisitor;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.Tuples;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Turns algebra into operators. For each operation it decides whether rows can be pushed straight
 * through, or whether SPARQL's scoping needs a {@link Subplan} (see {@link Isolation}).
 */
public final class Compiler {
  private final OperatorContext context;
  private final Scopes scopes;
  private final Slots slots;
  private final Modifiers modifiers;
  final Subplans subplans;

  Compiler(OperatorContext context) {
    this.context = context;
    this.scopes = context.scopes();
    this.slots = context.slots();
    this.subplans = new Subplans(this, context);
    this.modifiers = new Modifiers(context);
  }

  /** The operator for a whole query, already given its start row. */
  public static Operator start(Op root, OperatorContext context, RowSink out) {
    context.trace().begin(root);
    Operator operator = new Compiler(context).operand(root, Input.START, out);
    operator.accept(context.slots().emptyRow());
    return operator;
  }

  /**
   * The operator that joins the input rows with an operation: directly where SPARQL's scoping lets
   * the operation see them, and otherwise through a {@link Subplan}.
   */
  Operator operand(Op op, Input input, RowSink out) {
    return traced(op, input.unlessAnswered(out), counted -> joinWith(op, input, counted));
  }

  private Operator joinWith(Op op, Input input, RowSink counted) {
    if (op instanceof Op.Pattern pattern) {
      return IndexJoin.of(pattern, input, context, counted);
    }
    return canPushThrough(op, input)
        ? build(op, input, Op.Slice.UNLIMITED, counted)
        : subplans.join(op, input, counted);
  }

  /**
   * Builds the inner operator of a {@link Subplan}. Its input is the keys, which bind only the
   * variables that the operation may see.
   */
  Operator isolated(Op op, Input keys, RowSink out) {
    return traced(op, out, counted -> build(op, keys, Op.Slice.UNLIMITED, counted));
  }

  static boolean isModifier(Op op) {
    return Isolation.of(op) == Isolation.MODIFIER;
  }

  static boolean isTable(Op op) {
    return Isolation.of(op) == Isolation.TABLE;
  }

  /** Whether pushing rows straight through an operation gives their join with it. */
  private boolean canPushThrough(Op op, Input input) {
    Scopes.Scope scope = scopes.of(op);
    Set<Variable> outside = new HashSet<>(input.possible());
    outside.removeAll(input.environment());
    return switch (Isolation.of(op)) {
      case NONE -> true;
      case FILTERS ->
          op.expressions().stream()
              .allMatch(
                  filter ->
                      scope
                          .certain()
                          .containsAll(Scopes.shared(outside, scopes.mentioned(filter))));
      case SCOPED -> scope.passable().containsAll(Scopes.shared(outside, scope.mentioned()));
      case MODIFIER ->
          input.keysOnly()
              && input.environment().isEmpty()
              && scope.passable().containsAll(input.possible());
      case TABLE -> input.keysOnly() && input.possible().isEmpty();
    };
  }

  private Operator traced(Op op, RowSink out, Function<RowSink, Operator> make) {
    return context.trace().timed(op, counted(op, out), make);
  }

  private RowSink counted(Op op, RowSink out) {
    Trace.Counter counter = context.trace().count(op);
    WorkMeter meter = context.meter();
    return new RowSink() {
      @Override
      public void accept(int[] row) {
        counter.rows++;
        meter.step();
        out.accept(row);
      }

      @Override
      public boolean onlyCounts(int slot) {
        return out.onlyCounts(slot);
      }

      @Override
      public void acceptCounted(int[] row, long times) {
        counter.rows += times;
        meter.step();
        out.acceptCounted(row, times);
      }
    };
  }

  /**
   * The operator of an operation, behind a {@link BufferUntilEnd} if it can give no row before the
   * end.
   */
  private Operator build(Op op, Input input, long wanted, RowSink out) {
    Operator operator = op.accept(new Operators(input, wanted, out));
    boolean waits =
        !context.store().isSealed()
            && !context.planning().alwaysIncremental()
            && BufferUntilEnd.isWorthwhileFor(op);
    return waits
        ? Operator.chain(new BufferUntilEnd(context.meter(), operator), operator)
        : operator;
  }

  /**
   * Makes the operator of each kind of operation. {@code wanted} is how many rows a LIMIT above
   * will take, so that a sort can drop the rest.
   */
  private final class Operators implements OpVisitor<Operator> {
    private final Input input;
    private final long wanted;
    private final RowSink out;

    Operators(Input input, long wanted, RowSink out) {
      this.input = input;
      this.wanted = wanted;
      this.out = out;
    }

    @Override
    public Operator visit(Op.Pattern op) {
      return IndexJoin.of(op, input, context, out);
    }

    @Override
    public Operator visit(Op.TripleTermPattern op) {
      return new IndexJoin(context.store().tripleTerms(), op.terms(), context, out);
    }

    @Override
    public Operator visit(Op.GraphNames op) {
      return graphNames(op.graph(), out);
    }

    @Override
    public Operator visit(Op.Nodes op) {
      return operand(op.source(), input, out);
    }

    @Override
    public Operator visit(Op.Closure op) {
      Operator join = new PathJoin(op, Compiler.this, context, out);
      return op.graph() == null ? join : Operator.chain(graphNames(op.graph(), join), join);
    }

    @Override
    public Operator visit(Op.Table op) {
      return new TableRows(encoded(op), slots.of(scopes.of(op).possible()), out);
    }

    @Override
    public Operator visit(Op.Service op) {
      return new TableRows(context.remoteRows().apply(op), slots.of(scopes.of(op).possible()), out);
    }

    @Override
    public Operator visit(Op.Join op) {
      return op.operands().isEmpty()
          ? subplans.filter(op.filters(), input, out)
          : new RestartingJoin(op, input, context, out);
    }

    @Override
    public Operator visit(Op.Union op) {
      List<Operator> branches =
          op.branches().stream().map(branch -> operand(branch, input, out)).toList();
      return Operator.together(row -> branches.forEach(branch -> branch.accept(row)), branches);
    }

    @Override
    public Operator visit(Op.LeftJoin op) {
      return feed(op.left(), subplans.optional(op, after(op.left()), out));
    }

    @Override
    public Operator visit(Op.Minus op) {
      return feed(op.left(), subplans.minus(op, after(op.left()), out));
    }

    @Override
    public Operator visit(Op.Extend op) {
      return feed(op.input(), extend(op, after(op.input()), out));
    }

    @Override
    public Operator visit(Op.Group op) {
      return feedModifier(
          Op.Slice.UNLIMITED,
          op.input(),
          subplans.withExists(op.expressions(), after(op.input()), new Grouping(op, context, out)));
    }

    @Override
    public Operator visit(Op.Order op) {
      var sorting = new Sorting(op, wanted, context, out);
      TopKScan scan = input.equals(Input.START) ? TopKScan.of(op, wanted, context) : null;
      if (scan == null) {
        return feedModifier(
            Op.Slice.UNLIMITED,
            op.input(),
            subplans.withExists(op.expressions(), after(op.input()), sorting));
      }
      return Operator.together(
          row -> scan.run(() -> evaluate(op.input(), row, sorting), sorting), List.of(sorting));
    }

    private void evaluate(Op op, int[] start, RowSink rows) {
      OperatorContext own = context.withOwnMeter();
      Operator operator = new Compiler(own).operand(op, input, rows);
      operator.accept(start);
      operator.end();
      own.meter().refund();
    }

    @Override
    public Operator visit(Op.Project op) {
      return feedModifier(wanted, op.input(), modifiers.project(op, out));
    }

    @Override
    public Operator visit(Op.Distinct op) {
      return feedModifier(Op.Slice.UNLIMITED, op.input(), modifiers.distinct(op, out));
    }

    @Override
    public Operator visit(Op.Slice op) {
      // An enclosing EXISTS must not drop rows below a LIMIT, or the LIMIT would never fill.
      return new Operators(input.untilAnswered(null), wanted, out)
          .feedModifier(
              op.graph() == null ? op.end() : Op.Slice.UNLIMITED,
              op.input(),
              modifiers.slice(op, out));
    }

    private Input after(Op source) {
      return input.after(scopes.of(source));
    }

    /** Compiles {@code source} so that its rows go to {@code next}. */
    private Operator feed(Op source, Operator next) {
      return Operator.chain(operand(source, input, next), next);
    }

    /** Feeds a modifier that takes only the first {@code taken} rows of its source. */
    private Operator feedModifier(long taken, Op source, Operator modifier) {
      return isModifier(source)
          ? Operator.chain(
              traced(source, modifier, counted -> build(source, input, taken, counted)), modifier)
          : feed(source, modifier);
    }
  }

  private Operator graphNames(Term graph, RowSink out) {
    return new IndexJoin(context.store().graphs(graph), List.of(graph), context, out);
  }

  private Tuples encoded(Op.Table table) {
    Set<Variable> variables = scopes.of(table).possible();
    var rows = new Tuples(variables.size(), context.meter());
    table
        .rows()
        .forEach(
            row ->
                rows.append(
                    variables.stream()
                        .mapToInt(variable -> context.store().dictionary().id(row.get(variable)))
                        .toArray()));
    return rows;
  }

  private Operator extend(Op.Extend extend, Input input, RowSink out) {
    CompiledExpression value = context.compile(extend.value());
    int slot = slots.of(extend.variable());
    // BIND(?a AS ?b) copies the term's number, without decoding the term.
    int source = extend.value() instanceof Variable variable ? slots.of(variable) : -1;
    return subplans.withExists(
        extend.expressions(),
        input,
        row -> {
          int id = source >= 0 ? row[source] : context.store().dictionary().id(value.evaluate(row));
          if (id == Dictionary.UNBOUND || row[slot] == id) {
            out.accept(row);
          } else if (row[slot] == Dictionary.UNBOUND) {
            int[] extended = Slots.with(row, slot, id);
            context.expressions().extended(row, extended);
            out.accept(extended);
          }
        });
  }
}
