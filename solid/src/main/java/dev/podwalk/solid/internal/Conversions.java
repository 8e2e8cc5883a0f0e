package dev.podwalk.solid.internal;

import dev.podwalk.internal.base.terms.TermSyntax;
import dev.podwalk.internal.base.url.Urls;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.function.Function;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.jspecify.annotations.Nullable;

/** Turns RDF terms into Java's types. Nothing is rounded, cut or guessed. */
final class Conversions {
  private Conversions() {}

  /** The function throws for a term that does not fit. Null if the type is not supported. */
  static @Nullable Function<Value, Object> to(Class<?> wanted) {
    Class<?> type = MethodType.methodType(wanted).wrap().returnType();
    if (Value.class.isAssignableFrom(type)) {
      return type::cast;
    }
    return switch (type.getName()) {
      case "java.lang.String" -> term -> term.isTriple() ? TermSyntax.of(term) : term.stringValue();
      case "java.net.URI" -> Conversions::uri;
      case "java.lang.Boolean" -> term -> XMLDatatypeUtil.parseBoolean(text(term));
      case "java.lang.Short" -> term -> exact(term).shortValueExact();
      case "java.lang.Integer" -> term -> exact(term).intValueExact();
      case "java.lang.Long" -> term -> exact(term).longValueExact();
      case "java.math.BigInteger" -> term -> exact(term).toBigIntegerExact();
      case "java.math.BigDecimal" -> Conversions::exact;
      case "java.lang.Double" -> term -> XMLDatatypeUtil.parseDouble(text(term));
      case "java.lang.Float" -> term -> XMLDatatypeUtil.parseFloat(text(term));
      case "java.time.Instant" -> term -> OffsetDateTime.parse(text(term)).toInstant();
      case "java.time.OffsetDateTime" -> term -> OffsetDateTime.parse(text(term));
      case "java.time.ZonedDateTime" -> term -> ZonedDateTime.parse(text(term));
      case "java.time.LocalDateTime" -> term -> LocalDateTime.parse(text(term));
      case "java.time.LocalDate" -> term -> LocalDate.parse(text(term), DateTimeFormatter.ISO_DATE);
      case "java.time.LocalTime" -> term -> LocalTime.parse(text(term));
      case "java.time.OffsetTime" -> term -> OffsetTime.parse(text(term));
      case "java.time.Duration" -> term -> Duration.parse(text(term));
      case "java.time.Period" -> term -> Period.parse(text(term));
      default -> null;
    };
  }

  /** The datatype is not looked at, since apps often store numbers and dates as plain strings. */
  private static String text(Value term) {
    return ((Literal) term).getLabel().strip();
  }

  /** A huge exponent would take all memory to spell out. */
  private static BigDecimal exact(Value term) {
    var number = new BigDecimal(text(term));
    if (Math.abs((long) number.scale()) > 10_000) {
      throw new ArithmeticException();
    }
    return number;
  }

  private static URI uri(Value term) {
    String text = term.stringValue();
    if (term.isBNode() || term.isTriple() || !Urls.isAbsolute(text)) {
      throw new IllegalArgumentException();
    }
    return URI.create(text);
  }
}
