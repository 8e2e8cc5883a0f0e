package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.base.terms.Numeric;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;

/** A duration as its two independent parts. */
record Span(BigDecimal months, BigDecimal seconds) implements Comparable<Span> {
  private static final BigDecimal DAY = BigDecimal.valueOf(86_400);
  private static final BigDecimal HOUR = BigDecimal.valueOf(3_600);
  private static final BigDecimal MINUTE = BigDecimal.valueOf(60);
  private static final BigDecimal YEAR = BigDecimal.valueOf(12);

  /** The calendar repeats after 400 years. */
  private static final BigDecimal CYCLE_MONTHS = BigDecimal.valueOf(4_800);

  private static final BigDecimal CYCLE_SECONDS = DAY.multiply(BigDecimal.valueOf(146_097));

  /** XML Schema's four dates, after which months are at their shortest and longest. */
  private static final List<LocalDate> STARTS =
      List.of(
          LocalDate.of(1696, 9, 1),
          LocalDate.of(1697, 2, 1),
          LocalDate.of(1903, 3, 1),
          LocalDate.of(1903, 7, 1));

  private static final Pattern FORM =
      Pattern.compile(
          "-?P(?!$)(?:(\\d++)Y)?(?:(\\d++)M)?(?:(\\d++)D)?"
              + "(?:T(?!$)(?:(\\d++)H)?(?:(\\d++)M)?(?:(\\d++(?:\\.\\d++)?)S)?)?");

  /** Null unless the term is a well-formed duration. */
  static @Nullable Span of(Value term) {
    CoreDatatype.XSD type = Terms.type(term);
    return type == null ? null : parse(term.stringValue(), type);
  }

  static @Nullable Span parse(String text, CoreDatatype.XSD type) {
    if (!type.isDurationDatatype() || text.length() > Numeric.MAX_DIGITS) {
      return null;
    }
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()
        || (type == CoreDatatype.XSD.DAYTIMEDURATION
            && (parts.group(1) != null || parts.group(2) != null))
        || (type == CoreDatatype.XSD.YEARMONTHDURATION
            && (text.contains("D") || text.contains("T")))) {
      return null;
    }
    var span =
        new Span(
            amount(parts, 1).multiply(YEAR).add(amount(parts, 2)),
            amount(parts, 3)
                .multiply(DAY)
                .add(amount(parts, 4).multiply(HOUR))
                .add(amount(parts, 5).multiply(MINUTE))
                .add(amount(parts, 6)));
    return text.startsWith("-") ? span.negated() : span;
  }

  private static BigDecimal amount(Matcher parts, int group) {
    String digits = parts.group(group);
    return digits == null ? BigDecimal.ZERO : new BigDecimal(digits);
  }

  Span negated() {
    return new Span(months.negate(), seconds.negate());
  }

  Span plus(Span other) {
    return new Span(months.add(other.months), seconds.add(other.seconds));
  }

  /** Multiplies by a fraction, to whole months and nanoseconds. */
  Span scaled(BigDecimal numerator, BigDecimal denominator) {
    return new Span(
        Arithmetic.round(months.multiply(numerator).divide(denominator, 40, RoundingMode.HALF_UP)),
        seconds.multiply(numerator).divide(denominator, 9, RoundingMode.HALF_UP));
  }

  /** A field of the normal form, given as one letter of YMDhms, with the duration's sign. */
  BigDecimal field(char letter) {
    return switch (letter) {
      case 'Y' -> months.divide(YEAR, 0, RoundingMode.DOWN);
      case 'M' -> rest(months, YEAR);
      case 'D' -> seconds.divide(DAY, 0, RoundingMode.DOWN);
      case 'h' -> rest(seconds, DAY).divide(HOUR, 0, RoundingMode.DOWN);
      case 'm' -> rest(seconds, HOUR).divide(MINUTE, 0, RoundingMode.DOWN);
      default -> rest(seconds, MINUTE).stripTrailingZeros();
    };
  }

  /** {@link BigDecimal#remainder} takes far longer for long numbers. */
  private static BigDecimal rest(BigDecimal amount, BigDecimal unit) {
    return amount.subtract(amount.divide(unit, 0, RoundingMode.DOWN).multiply(unit));
  }

  /** Null if the parts differ in sign, which no duration can spell. */
  @Nullable Literal literal(CoreDatatype type) {
    if (months.signum() * seconds.signum() < 0) {
      return null;
    }
    String time = part('h', "H") + part('m', "M") + part('s', "S");
    String text =
        part('Y', "Y") + part('M', "M") + part('D', "D") + (time.isEmpty() ? "" : "T" + time);
    String zero = type == CoreDatatype.XSD.YEARMONTHDURATION ? "0M" : "T0S";
    return text.length() + 2 > Numeric.MAX_DIGITS
        ? null
        : Terms.VALUES.createLiteral(
            (months.signum() + seconds.signum() < 0 ? "-P" : "P") + (text.isEmpty() ? zero : text),
            type);
  }

  private String part(char letter, String unit) {
    BigDecimal amount = field(letter);
    return amount.signum() == 0 ? "" : amount.abs().toPlainString() + unit;
  }

  /**
   * Whether two durations have a definite order. A month and 30 days have none, since months differ
   * in length.
   */
  boolean isComparableWith(Span other) {
    int order = Integer.signum(compareTo(other));
    return order == 0
        || STARTS.stream()
            .allMatch(start -> secondsFrom(start).compareTo(other.secondsFrom(start)) == order);
  }

  @Override
  public int compareTo(Span other) {
    int byMonths = months.compareTo(other.months);
    if (byMonths == 0) {
      return seconds.compareTo(other.seconds);
    }
    int order = secondsFrom(STARTS.get(0)).compareTo(other.secondsFrom(STARTS.get(0)));
    return order != 0 ? order : byMonths;
  }

  private BigDecimal secondsFrom(LocalDate start) {
    long days =
        start.plusMonths(rest(months, CYCLE_MONTHS).longValue()).toEpochDay() - start.toEpochDay();
    return months
        .divide(CYCLE_MONTHS, 0, RoundingMode.DOWN)
        .multiply(CYCLE_SECONDS)
        .add(DAY.multiply(BigDecimal.valueOf(days)))
        .add(seconds);
  }
}
