package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.base.terms.Moment;
import java.util.Objects;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.query.algebra.Compare.CompareOp;
import org.jspecify.annotations.Nullable;

/** The relational operators, and the order of ORDER BY. */
public final class Comparisons {
  private Comparisons() {}

  /** Null if the two cannot be compared. */
  public static @Nullable Boolean compare(Value left, CompareOp operator, Value right) {
    int order = QuickOrder.compare(left, right);
    return order != QuickOrder.UNKNOWN
        ? (Boolean) holds(operator, order)
        : compare(OrderKey.of(left), operator, OrderKey.of(right));
  }

  /** An operator for one place in a query, which reads a constant operand only once. */
  static Functions.Scalar operator(CompareOp operator) {
    OrderKey[] last = {OrderKey.of(null), OrderKey.of(null)};
    return operands -> {
      int order = QuickOrder.compare(operands[0], operands[1]);
      return Terms.of(
          order != QuickOrder.UNKNOWN
              ? (Boolean) holds(operator, order)
              : compare(keyOf(operands, last, 0), operator, keyOf(operands, last, 1)));
    };
  }

  @SuppressWarnings("ReferenceEquality") // A short cut: a constant is always the same object.
  private static OrderKey keyOf(Value[] operands, OrderKey[] last, int side) {
    if (last[side].term() != operands[side]) {
      last[side] = OrderKey.of(operands[side]);
    }
    return last[side];
  }

  private static @Nullable Boolean compare(OrderKey left, CompareOp operator, OrderKey right) {
    boolean equality = operator == CompareOp.EQ || operator == CompareOp.NE;
    if (left.kind == OrderKey.Kind.NUMBER && right.kind == OrderKey.Kind.NUMBER) {
      return (left.number().isNaN() || right.number().isNaN())
          ? operator == CompareOp.NE
          : holds(operator, left.number().comparePromoted(right.number()));
    } else if (!equality) {
      return areOrdered(left, right) ? (Boolean) holds(operator, left.compareTo(right)) : null;
    }
    if (left.kind == OrderKey.Kind.TRIPLE && right.kind == OrderKey.Kind.TRIPLE) {
      // Subjects and predicates are never literals, so only the objects are compared by value.
      boolean beginAlike =
          left.parts()[0].compareTo(right.parts()[0]) == 0
              && left.parts()[1].compareTo(right.parts()[1]) == 0;
      return beginAlike
          ? compare(left.parts()[2], operator, right.parts()[2])
          : (Boolean) (operator == CompareOp.NE);
    }
    boolean same =
        switch (left.kind) {
          case BOOLEAN, MOMENT, DURATION -> left.compareTo(right) == 0;
          default -> Objects.equals(left.term(), right.term());
        };
    if (same && left.kind == OrderKey.Kind.MOMENT && isOpenDate(left.moment(), right.moment())) {
      return null;
    }
    // Two spellings in a datatype that is unknown here might still mean one value.
    boolean undecided =
        !same
            && (left.kind == OrderKey.Kind.OTHER || right.kind == OrderKey.Kind.OTHER)
            && isTyped(left)
            && isTyped(right);
    return undecided ? null : (Boolean) (same == (operator == CompareOp.EQ));
  }

  /** The W3C's tests leave it undecided whether a date without a zone equals one with a zone. */
  private static boolean isOpenDate(Moment left, Moment right) {
    return left.type() == CoreDatatype.XSD.DATE && left.zone().isEmpty() != right.zone().isEmpty();
  }

  private static boolean areOrdered(OrderKey left, OrderKey right) {
    return left.kind == right.kind
        && switch (left.kind) {
          case BOOLEAN -> true;
          case STRING -> isTyped(left) && isTyped(right);
          case MOMENT ->
              left.moment().type() == right.moment().type() && Temporals.isPoint(left.moment());
          case DURATION -> left.span().isComparableWith(right.span());
          default -> false;
        };
  }

  private static boolean holds(CompareOp operator, int order) {
    return switch (operator) {
      case EQ -> order == 0;
      case NE -> order != 0;
      case LT -> order < 0;
      case LE -> order <= 0;
      case GT -> order > 0;
      case GE -> order >= 0;
    };
  }

  private static boolean isTyped(OrderKey key) {
    return key.term() instanceof Literal literal && literal.getLanguage().isEmpty();
  }
}
