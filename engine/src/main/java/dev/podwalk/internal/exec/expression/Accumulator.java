package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.base.terms.Numeric;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.SetFunction;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.algebra.MathExpr.MathOp;
import org.jspecify.annotations.Nullable;

/**
 * One set function over one group. COUNT and SAMPLE pass over errors and unbound values; for the
 * others, one of those makes the result an error.
 */
public final class Accumulator {
  private static final Numeric ZERO = Numeric.integer(0);

  private final Op.Aggregate aggregate;
  private @Nullable Value current;
  private @Nullable OrderKey extreme;

  /** Null after an error. */
  private @Nullable Numeric sum = ZERO;

  private @Nullable StringBuilder text;
  private long count;
  private boolean failed;

  public Accumulator(Op.Aggregate aggregate) {
    this.aggregate = aggregate;
  }

  /** For COUNT, in place of adding so many values. */
  public void count(long values) {
    count += values;
  }

  /** Takes the argument's value for one row; for {@code COUNT(*)}, anything. */
  public void add(@Nullable Value value) {
    if (value == null) {
      failed = true;
      count += aggregate.function() == SetFunction.COUNT_ROWS ? 1 : 0;
      return;
    }
    count++;
    switch (aggregate.function()) {
      case SUM, AVG -> {
        Numeric number = Numeric.of(value);
        sum = sum == null || number == null ? null : Arithmetic.compute(sum, MathOp.PLUS, number);
      }
      case MIN, MAX -> {
        OrderKey key = OrderKey.of(value);
        if (extreme == null
            || (aggregate.function() == SetFunction.MIN
                ? key.compareTo(extreme) < 0
                : key.compareTo(extreme) > 0)) {
          extreme = key;
          current = value;
        }
      }
      case GROUP_CONCAT -> {
        failed |= value.isBNode() || value.isTriple();
        text =
            (text == null ? new StringBuilder() : text.append(aggregate.separator()))
                .append(value.stringValue());
      }
      case SAMPLE, COUNT, COUNT_ROWS -> current = current == null ? value : current;
    }
  }

  public @Nullable Value result() {
    return switch (aggregate.function()) {
      case COUNT_ROWS, COUNT -> Terms.integer(count);
      case SAMPLE -> current;
      case MIN, MAX -> failed ? null : current;
      case SUM -> failed ? null : Arithmetic.literal(sum);
      case AVG -> failed ? null : average();
      case GROUP_CONCAT ->
          failed ? null : Terms.VALUES.createLiteral(text == null ? "" : text.toString());
    };
  }

  private @Nullable Value average() {
    return Arithmetic.literal(
        sum == null || count == 0
            ? sum
            : Arithmetic.compute(sum, MathOp.DIVIDE, Numeric.integer(count)));
  }
}
