package dev.podwalk.internal.exec;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.exec.expression.CompiledExpression;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.jspecify.annotations.Nullable;

/**
 * Builds the operators that rest on a {@link Subplan}: OPTIONAL, MINUS, EXISTS, and the join with a
 * sub-select. They differ in what a match means.
 */
final class Subplans {
  private final Compiler compiler;
  private final OperatorContext context;

  Subplans(Compiler compiler, OperatorContext context) {
    this.compiler = compiler;
    this.context = context;
  }

  Operator join(Op op, Input input, RowSink out) {
    return sideways(op, input, null, (outer, inner, merged) -> out.accept(merged));
  }

  /**
   * A plain hash join. The inner operator gets no variable of the outer rows, apart from those that
   * an enclosing EXISTS has substituted.
   */
  Operator hashJoin(
      Input input, Set<Variable> bound, BiFunction<Input, RowSink, Operator> inner, RowSink out) {
    Input start = input.keys(input.environment(), input.environment());
    return new Subplan(
        input,
        input.environment(),
        bound,
        context,
        sink -> inner.apply(start, sink),
        (outer, match, merged) -> out.accept(merged));
  }

  /** A matched row streams; an unmatched one waits, since a later document could match it. */
  Operator optional(Op.LeftJoin op, Input left, RowSink out) {
    // A left row counts as matched only if a match passes the filters. So the filters refer back to
    // the join that feeds them.
    var subplan = new AtomicReference<Subplan>();
    Operator filters =
        filter(
            op.filters(),
            left.after(context.scopes().of(op.right())),
            row -> {
              requireNonNull(subplan.get()).outer(row[Slots.LEFT_ROW]).marked = true;
              out.accept(Slots.with(row, Slots.LEFT_ROW, 0));
            });
    Subplan join =
        sideways(
            op.right(),
            left,
            null,
            new Subplan.MatchHandler() {
              @Override
              public void matched(Subplan.Outer outer, int[] inner, int[] merged) {
                merged[Slots.LEFT_ROW] = outer.number;
                filters.accept(merged);
              }

              @Override
              public void unmarked(int[] outer) {
                out.accept(outer);
              }
            });
    subplan.set(join);
    return Operator.together(join, List.of(join, filters, join.thenUnmarked()));
  }

  Operator minus(Op.Minus op, Input left, RowSink out) {
    int[] shared = context.slots().of(op.shared());
    // If the key holds all that the sides share, one match removes every left row with that key.
    Scopes.Scope right = context.scopes().of(op.right());
    Set<Variable> common = Scopes.shared(left.possible(), right.possible());
    boolean keyDecides =
        !op.shared().isEmpty()
            && common.equals(op.shared())
            && left.certain().containsAll(common)
            && right.certain().containsAll(common)
            && right.passable().containsAll(common)
            && !Compiler.isTable(op.right())
            && !Compiler.isModifier(op.right());
    BitSet answered = keyDecides ? new BitSet() : null;
    Subplan join =
        sideways(
            op.right(),
            left,
            answered,
            new Subplan.MatchHandler() {
              @Override
              public void matched(Subplan.Outer outer, int[] inner, int[] merged) {
                outer.marked =
                    Arrays.stream(shared)
                        .anyMatch(
                            slot ->
                                outer.row[slot] != Dictionary.UNBOUND
                                    && inner[slot] != Dictionary.UNBOUND);
                if (answered != null) {
                  answered.set(inner[Slots.TAG]);
                }
              }

              @Override
              public void unmarked(int[] outer) {
                out.accept(outer);
              }

              @Override
              public boolean firstMatchSuffices() {
                return true;
              }
            });
    return Operator.chain(join, join.thenUnmarked());
  }

  Operator filter(List<Expression> conditions, Input input, RowSink out) {
    Operator rest = Operator.passingTo(out);
    // Made back to front, so that the cheap conditions come before those with EXISTS.
    for (Expression condition :
        conditions.stream()
            .sorted(Comparator.comparing(each -> each.existsParts().isEmpty()))
            .toList()) {
      CompiledExpression evaluator = context.compile(condition);
      Operator next = rest;
      rest =
          Operator.chain(
              withExists(
                  List.of(condition),
                  input,
                  row -> {
                    if (evaluator.holds(row)) {
                      next.accept(row);
                    }
                  }),
              next);
    }
    return rest;
  }

  /** Sets the flag of each EXISTS in some expressions before a row reaches their evaluator. */
  Operator withExists(List<Expression> expressions, Input input, Operator evaluator) {
    Operator rest = evaluator;
    for (Expression expression : expressions) {
      for (Expression.Exists exists : expression.existsParts()) {
        rest = Operator.chain(exists(exists, input, rest), rest);
      }
    }
    return rest;
  }

  /**
   * Sets a row's flag for one EXISTS. True is final at the first match, so that row is passed on at
   * once. False is known only at the end.
   */
  private Operator exists(Expression.Exists exists, Input input, RowSink out) {
    int flag = context.slots().of(exists.flag());
    Dictionary dictionary = context.store().dictionary();
    Set<Variable> substituted =
        Scopes.shared(input.possible(), context.scopes().of(exists.pattern()).mentioned());
    var answered = new BitSet();
    Input keys = input.keys(substituted, substituted).untilAnswered(answered);
    Function<RowSink, Operator> inner = sink -> compiler.operand(exists.pattern(), keys, sink);
    var join =
        new Subplan(
            input,
            substituted,
            Set.of(),
            context,
            inner,
            new Subplan.MatchHandler() {
              @Override
              public void matched(Subplan.Outer outer, int[] inner, int[] merged) {
                outer.marked = true;
                answered.set(inner[Slots.TAG]);
                out.accept(Slots.with(outer.row, flag, dictionary.id(BooleanLiteral.TRUE)));
              }

              @Override
              public void unmarked(int[] outer) {
                out.accept(Slots.with(outer, flag, dictionary.id(BooleanLiteral.FALSE)));
              }

              @Override
              public boolean firstMatchSuffices() {
                return true;
              }
            });
    return Operator.chain(join, join.thenUnmarked());
  }

  /**
   * A {@link Subplan} whose key is the variables that may pass sideways into an operation. The key
   * also has those that an enclosing EXISTS has substituted, unless the operation is a sub-select
   * or a table.
   */
  private Subplan sideways(
      Op op, Input input, @Nullable BitSet answered, Subplan.MatchHandler handler) {
    Scopes.Scope scope = context.scopes().of(op);
    Set<Variable> environment =
        Compiler.isModifier(op) || Compiler.isTable(op) ? Set.of() : input.environment();
    Set<Variable> passed =
        Compiler.isTable(op) ? Set.of() : Scopes.shared(input.possible(), scope.passable());
    Input keys = input.keys(Scopes.union(passed, environment), environment).untilAnswered(answered);
    var subplan =
        new Subplan(
            input,
            keys.possible(),
            scope.possible(),
            context,
            sink -> compiler.isolated(op, keys, sink),
            handler);
    if (keys.possible().isEmpty() && BufferUntilEnd.hasEarlyLimit(op)) {
      subplan.startEarly(context.slots().emptyRow());
    }
    return subplan;
  }
}
