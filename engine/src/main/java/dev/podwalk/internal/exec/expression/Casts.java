package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.base.terms.Moment;
import dev.podwalk.internal.base.terms.Numeric;
import java.math.BigDecimal;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** XPath's constructor functions, such as {@code xsd:integer(?x)}. Null stands for an error. */
final class Casts {
  private Casts() {}

  /** Null if there is no cast to that datatype here. */
  static Functions.@Nullable Scalar to(String datatype) {
    CoreDatatype.XSD target =
        datatype.startsWith(XSD.NAMESPACE)
            ? CoreDatatype.from(Terms.VALUES.createIRI(datatype)).asXSDDatatypeOrNull()
            : null;
    if (target == null
        || !(target == CoreDatatype.XSD.STRING
            || target == CoreDatatype.XSD.BOOLEAN
            || target.isNumericDatatype()
            || target.isCalendarDatatype()
            || target.isDurationDatatype())) {
      return null;
    }
    return arguments -> arguments.length == 1 ? cast(arguments[0], target) : null;
  }

  private static @Nullable Value cast(Value term, CoreDatatype.XSD target) {
    OrderKey source = OrderKey.of(term);
    if (target == CoreDatatype.XSD.STRING) {
      String text = text(term, source);
      return text == null ? null : Terms.VALUES.createLiteral(text);
    }
    return switch (source.kind) {
      case STRING ->
          Terms.isSimpleString(term) ? fromText(term.stringValue().trim(), target) : null;
      case NUMBER -> fromNumber(source.number(), target);
      case BOOLEAN ->
          fromNumber(Numeric.integer(Boolean.TRUE.equals(Terms.truth(term)) ? 1 : 0), target);
      case MOMENT -> fromMoment(source.moment(), target);
      case DURATION -> fromSpan(source.span(), target);
      default -> null;
    };
  }

  private static @Nullable Value fromText(String text, CoreDatatype.XSD target) {
    Literal literal = Terms.VALUES.createLiteral(text, target);
    OrderKey read = OrderKey.of(literal);
    return switch (read.kind) {
      case NUMBER -> fromNumber(read.number(), target);
      case BOOLEAN -> Terms.of(Terms.truth(literal));
      case MOMENT, DURATION -> literal;
      default -> null;
    };
  }

  private static @Nullable Value fromNumber(Numeric number, CoreDatatype.XSD target) {
    return switch (target) {
      case BOOLEAN -> Terms.of(number.isTrue());
      case FLOAT -> Arithmetic.literal(Numeric.floating(Numeric.Type.FLOAT, number.doubleValue()));
      case DOUBLE ->
          Arithmetic.literal(Numeric.floating(Numeric.Type.DOUBLE, number.doubleValue()));
      case DECIMAL -> {
        if (!number.isFinite()) {
          yield null;
        }
        String digits = number.shortestDecimal().stripTrailingZeros().toPlainString();
        yield wellTyped(digits.contains(".") ? digits : digits + ".0", target);
      }
      default ->
          target.isIntegerDatatype() && number.isFinite()
              ? wellTyped(number.exactValue().toBigInteger().toString(), target)
              : null;
    };
  }

  private static @Nullable Value fromMoment(Moment moment, CoreDatatype.XSD target) {
    boolean allowed =
        moment.type() == target
            || moment.type() == CoreDatatype.XSD.DATETIME
            || (moment.type() == CoreDatatype.XSD.DATE && target != CoreDatatype.XSD.TIME);
    return allowed && target.isCalendarDatatype()
        ? wellTyped(Moment.format(target, moment.local(), moment.fraction(), moment.zone()), target)
        : null;
  }

  private static @Nullable Value fromSpan(Span span, CoreDatatype.XSD target) {
    return switch (target) {
      case DURATION -> span.literal(target);
      case DAYTIMEDURATION -> new Span(BigDecimal.ZERO, span.seconds()).literal(target);
      case YEARMONTHDURATION -> new Span(span.months(), BigDecimal.ZERO).literal(target);
      default -> null;
    };
  }

  private static @Nullable Value wellTyped(String text, CoreDatatype.XSD type) {
    Literal literal = Terms.VALUES.createLiteral(text, type);
    return OrderKey.of(literal).kind == OrderKey.Kind.OTHER ? null : literal;
  }

  /** The canonical spelling of a value. */
  private static @Nullable String text(Value term, OrderKey source) {
    return switch (source.kind) {
      case UNBOUND, BLANK, TRIPLE -> null;
      case IRI, STRING -> term.stringValue();
      case NUMBER -> text(source.number());
      case BOOLEAN -> String.valueOf(Terms.truth(term));
      case MOMENT -> {
        Moment moment = source.moment();
        String fraction =
            moment.fractionValue().stripTrailingZeros().toPlainString().replaceFirst("^0\\.?", "");
        yield Moment.format(
            moment.type(), moment.local(), fraction, Temporals.canonicalZone(moment));
      }
      case DURATION -> {
        Literal normal = source.span().literal(((Literal) term).getCoreDatatype());
        yield normal == null ? null : normal.getLabel();
      }
      case OTHER ->
          to(((Literal) term).getDatatype().stringValue()) == null ? term.stringValue() : null;
    };
  }

  /** Without an exponent or trailing zeros, unless it is a very large or small float or double. */
  private static String text(Numeric number) {
    double value = number.doubleValue();
    if (!number.isFinite()) {
      return number.isNaN() ? "NaN" : value > 0 ? "INF" : "-INF";
    } else if (!number.isTrue()) {
      return 1 / value < 0 ? "-0" : "0";
    }
    BigDecimal digits = number.shortestDecimal().stripTrailingZeros();
    int exponent = digits.precision() - digits.scale() - 1;
    if (number.isExact() || (exponent >= -6 && exponent < 6)) {
      return digits.toPlainString();
    }
    return digits.movePointLeft(exponent).toPlainString()
        + (digits.precision() == 1 ? ".0E" : "E")
        + exponent;
  }
}
