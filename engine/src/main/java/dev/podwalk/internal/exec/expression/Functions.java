package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.sparql.algebra.BuiltIn;
import java.time.DateTimeException;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;
import org.eclipse.rdf4j.query.algebra.evaluation.function.FunctionRegistry;
import org.jspecify.annotations.Nullable;

/** The functions that a query calls by IRI. */
final class Functions {
  /** A function that needs all of its arguments. Answers null for an error. */
  interface Scalar {
    @Nullable Value apply(Value... arguments);
  }

  /** A built-in function under XPath's name, where no grammar has counted the arguments. */
  record Alias(BuiltIn function, int least, int most) {}

  private static final String XPATH = "http://www.w3.org/2005/xpath-functions#";

  private Functions() {}

  static @Nullable Alias alias(String iri) {
    return switch (iri.startsWith(XPATH) ? iri.substring(XPATH.length()) : "") {
      case "matches" -> new Alias(BuiltIn.REGEX, 2, 3);
      case "replace" -> new Alias(BuiltIn.REPLACE, 3, 4);
      case "substring" -> new Alias(BuiltIn.SUBSTR, 2, 3);
      case "string-length" -> new Alias(BuiltIn.STRLEN, 1, 1);
      case "concat" -> new Alias(BuiltIn.CONCAT, 1, Integer.MAX_VALUE);
      case "contains" -> new Alias(BuiltIn.CONTAINS, 2, 2);
      case "starts-with" -> new Alias(BuiltIn.STRSTARTS, 2, 2);
      case "ends-with" -> new Alias(BuiltIn.STRENDS, 2, 2);
      case "substring-before" -> new Alias(BuiltIn.STRBEFORE, 2, 2);
      case "substring-after" -> new Alias(BuiltIn.STRAFTER, 2, 2);
      case "abs", "numeric-abs" -> new Alias(BuiltIn.ABS, 1, 1);
      case "ceiling", "numeric-ceil" -> new Alias(BuiltIn.CEIL, 1, 1);
      case "floor", "numeric-floor" -> new Alias(BuiltIn.FLOOR, 1, 1);
      case "round", "numeric-round" -> new Alias(BuiltIn.ROUND, 1, 1);
      case "year-from-dateTime" -> new Alias(BuiltIn.YEAR, 1, 1);
      case "month-from-dateTime" -> new Alias(BuiltIn.MONTH, 1, 1);
      case "day-from-dateTime" -> new Alias(BuiltIn.DAY, 1, 1);
      case "hours-from-dateTime" -> new Alias(BuiltIn.HOURS, 1, 1);
      case "minutes-from-dateTime" -> new Alias(BuiltIn.MINUTES, 1, 1);
      case "seconds-from-dateTime" -> new Alias(BuiltIn.SECONDS, 1, 1);
      case "timezone-from-dateTime" -> new Alias(BuiltIn.TIMEZONE, 1, 1);
      default -> null;
    };
  }

  /** Word search, a cast, or a function of RDF4J's registry; null if there is none. */
  static @Nullable Scalar named(String name) {
    if (name.equals(WordQuery.FUNCTION)) {
      return new WordQuery.Call();
    }
    Scalar cast = Casts.to(name);
    return cast != null
        ? cast
        : FunctionRegistry.getInstance().get(name).map(Functions::adapt).orElse(null);
  }

  @SuppressWarnings(
      "deprecation") // The other overload needs a triple source, which none of these read.
  private static Scalar adapt(
      org.eclipse.rdf4j.query.algebra.evaluation.function.Function function) {
    return arguments -> {
      try {
        return function.evaluate(Terms.VALUES, arguments);
      } catch (ValueExprEvaluationException
          | IllegalArgumentException
          | IllegalStateException
          | ArithmeticException
          | IndexOutOfBoundsException
          | ClassCastException
          | DateTimeException refusedValue) {
        return null;
      }
    };
  }
}
