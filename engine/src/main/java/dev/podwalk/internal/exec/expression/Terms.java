package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.base.terms.Numeric;
import java.util.Locale;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** Small questions about terms. Each answers null where SPARQL raises an error. */
final class Terms {
  static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  private Terms() {}

  static CoreDatatype.@Nullable XSD type(@Nullable Value value) {
    return value instanceof Literal literal
        ? literal.getCoreDatatype().asXSDDatatypeOrNull()
        : null;
  }

  static @Nullable Boolean parseBoolean(String text) {
    return switch (text) {
      case "true", "1" -> Boolean.TRUE;
      case "false", "0" -> Boolean.FALSE;
      default -> null;
    };
  }

  /** With its direction and in lower case; empty if there is none. */
  static String language(Value literal) {
    return ((Literal) literal).getLanguage().orElse("").toLowerCase(Locale.ROOT);
  }

  static boolean isSimpleString(Value value) {
    return type(value) == CoreDatatype.XSD.STRING;
  }

  static boolean isString(Value value) {
    return isSimpleString(value)
        || (value instanceof Literal literal && literal.getLanguage().isPresent());
  }

  /** The effective boolean value. As of SPARQL 1.2, an ill-typed or tagged literal has none. */
  static @Nullable Boolean truth(@Nullable Value value) {
    if (value instanceof BooleanLiteral known) {
      return known.booleanValue();
    }
    if (value == null) {
      return null;
    }
    CoreDatatype.XSD type = type(value);
    if (type == CoreDatatype.XSD.BOOLEAN) {
      return parseBoolean(value.stringValue());
    } else if (type != null && type.isNumericDatatype()) {
      Numeric number = Numeric.of(value);
      return number == null ? null : (Boolean) number.isTrue();
    }
    return isSimpleString(value) ? (Boolean) !value.stringValue().isEmpty() : null;
  }

  static @Nullable Value of(@Nullable Boolean truth) {
    return truth == null ? null : BooleanLiteral.valueOf(truth);
  }

  static Literal integer(long value) {
    return VALUES.createLiteral(Long.toString(value), CoreDatatype.XSD.INTEGER);
  }

  /** A string with the language of another. */
  static Literal like(Value model, String text) {
    return ((Literal) model)
        .getLanguage()
        .map(language -> VALUES.createLiteral(text, language))
        .orElseGet(() -> VALUES.createLiteral(text));
  }
}
