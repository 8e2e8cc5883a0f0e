package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.base.terms.Numeric;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.query.algebra.MathExpr.MathOp;
import org.jspecify.annotations.Nullable;

/** XPath's operators and functions on numbers. Null stands for an error. */
final class Arithmetic {
  private static final BigDecimal HALF = new BigDecimal("0.5");
  private static final int QUOTIENT_PLACES = 24;

  private Arithmetic() {}

  static @Nullable Value compute(Value left, MathOp operator, Value right) {
    Numeric first = Numeric.of(left);
    Numeric second = Numeric.of(right);
    return first != null && second != null
        ? literal(compute(first, operator, second))
        : Temporals.compute(left, operator, right);
  }

  static @Nullable Numeric compute(Numeric left, MathOp operator, Numeric right) {
    Numeric.Type type = left.type().compareTo(right.type()) > 0 ? left.type() : right.type();
    if (left.isExact() && right.isExact()) {
      BigDecimal first = left.exactValue();
      BigDecimal second = right.exactValue();
      return switch (operator) {
        case PLUS -> Numeric.exact(type, first.add(second));
        case MINUS -> Numeric.exact(type, first.subtract(second));
        case MULTIPLY -> Numeric.exact(type, first.multiply(second));
        case DIVIDE -> quotient(first, second);
      };
    }
    double first = Numeric.floating(type, left.doubleValue()).doubleValue();
    double second = Numeric.floating(type, right.doubleValue()).doubleValue();
    return Numeric.floating(
        type,
        switch (operator) {
          case PLUS -> first + second;
          case MINUS -> first - second;
          case MULTIPLY -> first * second;
          case DIVIDE -> first / second;
        });
  }

  /**
   * The exact quotient if its decimal expansion ends. Otherwise it is rounded to 24 places, or to
   * more if those would hold fewer than 18 significant digits.
   */
  static @Nullable Numeric quotient(BigDecimal dividend, BigDecimal divisor) {
    if (divisor.signum() == 0) {
      return null;
    }
    try {
      return Numeric.exact(Numeric.Type.DECIMAL, dividend.divide(divisor));
    } catch (ArithmeticException endless) {
      int zeros =
          (divisor.precision() - divisor.scale()) - (dividend.precision() - dividend.scale());
      return Numeric.exact(
          Numeric.Type.DECIMAL,
          dividend.divide(divisor, Math.max(QUOTIENT_PLACES, zeros + 18), RoundingMode.HALF_UP));
    }
  }

  /**
   * A function that keeps the type of its argument, or gives {@code xsd:integer} for its subtypes.
   */
  static Functions.Scalar unary(UnaryOperator<BigDecimal> exact, DoubleUnaryOperator floating) {
    return arguments -> {
      Numeric number = Numeric.of(arguments[0]);
      return number == null
          ? null
          : literal(
              number.isExact()
                  ? Numeric.exact(number.type(), exact.apply(number.exactValue()))
                  : Numeric.floating(number.type(), floating.applyAsDouble(number.doubleValue())));
    };
  }

  /** A half goes towards positive infinity. */
  static BigDecimal round(BigDecimal number) {
    return number.add(HALF).setScale(0, RoundingMode.FLOOR);
  }

  static double round(double number) {
    double floor = Math.floor(number);
    return Math.copySign(number - floor >= 0.5 ? floor + 1 : floor, number);
  }

  static @Nullable Literal literal(@Nullable Numeric number) {
    if (number == null) {
      return null;
    }
    return switch (number.type()) {
      case INTEGER ->
          Terms.VALUES.createLiteral(number.exactValue().toPlainString(), CoreDatatype.XSD.INTEGER);
      case DECIMAL ->
          Terms.VALUES.createLiteral(number.exactValue().toPlainString(), CoreDatatype.XSD.DECIMAL);
      case FLOAT ->
          Terms.VALUES.createLiteral(
              Float.toString((float) number.doubleValue()).replace("Infinity", "INF"),
              CoreDatatype.XSD.FLOAT);
      case DOUBLE ->
          Terms.VALUES.createLiteral(
              Double.toString(number.doubleValue()).replace("Infinity", "INF"),
              CoreDatatype.XSD.DOUBLE);
    };
  }
}
