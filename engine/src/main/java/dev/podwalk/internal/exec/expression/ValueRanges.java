package dev.podwalk.internal.exec.expression;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.base.quads.Segment;
import dev.podwalk.internal.base.terms.TripleTerms;
import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.TermRanges;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;

/** Finds the terms of a segment that a condition on one variable can let through. */
public final class ValueRanges {
  private final Segment segment;

  public ValueRanges(Segment segment) {
    this.segment = segment;
  }

  /**
   * A set that holds each term for which a condition is true; null if the index cannot tell.
   *
   * @param constants gives the value of an expression, or null if that is not the same in all rows
   */
  public @Nullable TermRanges of(
      Expression.Call call, Variable variable, Function<Expression, @Nullable Value> constants) {
    List<Expression> arguments = call.arguments();
    int side = arguments.size() == 2 ? arguments.indexOf(variable) : -1;
    Value constant = side < 0 ? null : constants.apply(arguments.get(1 - side));
    if (constant == null) {
      return null;
    }
    if (!(call.function() instanceof BuiltIn function)) {
      return side == 0
              && call.function().toString().equals(WordQuery.FUNCTION)
              && Terms.isString(constant)
          ? segment.literalsWith(constant.stringValue()).map(TermRanges::of).orElse(null)
          : null;
    }
    return switch (function) {
      case EQUAL -> equalTo(constant);
      case LESS, LESS_OR_EQUAL -> side == 0 ? upTo(constant) : from(constant);
      case GREATER, GREATER_OR_EQUAL -> side == 0 ? from(constant) : upTo(constant);
      case STRSTARTS ->
          side == 0 && Terms.isString(constant)
              ? beginningWith(OrderKey.Kind.STRING, constant.stringValue())
              : null;
      default -> null;
    };
  }

  /** The terms that may equal one by value. */
  public TermRanges equalTo(Value constant) {
    return from(constant).and(upTo(constant));
  }

  public TermRanges irisBeginningWith(String prefix) {
    return beginningWith(OrderKey.Kind.IRI, prefix);
  }

  private TermRanges from(Value constant) {
    OrderKey least = widened(constant, -1);
    return TermRanges.between(
        first(key -> key.compareTo(least) >= 0), first(key -> key.kind.compareTo(least.kind) > 0));
  }

  private TermRanges upTo(Value constant) {
    OrderKey greatest = widened(constant, 1);
    return TermRanges.between(
        first(key -> key.kind.compareTo(greatest.kind) >= 0),
        first(key -> key.compareTo(greatest) > 0));
  }

  /**
   * A numeric bound, moved outwards by more than a float's rounding error. A comparison may round a
   * number to a float, and the range must not lose a term that then passes.
   */
  private static OrderKey widened(Value constant, int direction) {
    OrderKey key = OrderKey.of(constant);
    if (key.kind == OrderKey.Kind.TRIPLE) {
      return OrderKey.of(
          TripleTerms.withNodes(constant, node -> requireNonNull(widened(node, direction).term())));
    } else if (key.kind != OrderKey.Kind.NUMBER) {
      return key;
    }
    double number = key.number().doubleValue();
    double bound =
        Math.abs(number) < Float.MAX_VALUE / 2
            ? number + direction * (Math.abs(number) * 4e-7 + Float.MIN_NORMAL)
            : direction * Double.POSITIVE_INFINITY;
    return OrderKey.of(
        Terms.VALUES.createLiteral(
            Double.isInfinite(bound) ? (bound > 0 ? "INF" : "-INF") : String.valueOf(bound),
            CoreDatatype.XSD.DOUBLE));
  }

  private TermRanges beginningWith(OrderKey.Kind kind, String prefix) {
    ToIntFunction<OrderKey> place =
        key -> {
          String text = requireNonNull(key.term()).stringValue();
          return key.kind != kind
              ? key.kind.compareTo(kind)
              : text.startsWith(prefix) ? 0 : QuickOrder.byCodePoint(text, prefix);
        };
    return TermRanges.between(
        first(key -> place.applyAsInt(key) >= 0), first(key -> place.applyAsInt(key) > 0));
  }

  /** The first term that passes a test which all later terms pass too. */
  private int first(Predicate<OrderKey> test) {
    return TermRanges.first(segment, term -> test.test(OrderKey.of(term)));
  }
}
