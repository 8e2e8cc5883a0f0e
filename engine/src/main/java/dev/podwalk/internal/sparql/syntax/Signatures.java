package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.SetFunction;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keywords that name a function, and how many arguments each takes. */
final class Signatures {
  record Signature(BuiltIn function, int fewest, int most) {
    /** The number of arguments, in words. */
    String arguments() {
      return fewest != most
          ? fewest + " or " + most + " arguments"
          : most == 0 ? "no argument" : most == 1 ? "1 argument" : most + " arguments";
    }
  }

  private static final Map<String, Signature> BY_KEYWORD = new HashMap<>();

  private static final Map<String, SetFunction> AGGREGATES =
      Map.of(
          "COUNT", SetFunction.COUNT,
          "SUM", SetFunction.SUM,
          "AVG", SetFunction.AVG,
          "MIN", SetFunction.MIN,
          "MAX", SetFunction.MAX,
          "SAMPLE", SetFunction.SAMPLE,
          "GROUP_CONCAT", SetFunction.GROUP_CONCAT);

  static {
    define(0, 0, "NOW RAND STRUUID UUID");
    define(0, 1, "BNODE");
    define(0, Integer.MAX_VALUE, "COALESCE CONCAT");
    define(1, 1, "BOUND IS_BLANK IS_IRI IS_LITERAL IS_NUMERIC IS_TRIPLE HAS_LANG HAS_LANGDIR");
    define(1, 1, "DATATYPE IRI LANG LANGDIR STR SUBJECT PREDICATE OBJECT");
    define(1, 1, "ENCODE_FOR_URI LCASE STRLEN UCASE MD5 SHA1 SHA224 SHA256 SHA384 SHA512");
    define(1, 1, "ABS CEIL FLOOR ROUND YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ");
    define(2, 2, "CONTAINS LANG_MATCHES SAME_TERM STRAFTER STRBEFORE STRENDS STRSTARTS");
    define(2, 2, "STRDT STRLANG");
    define(2, 3, "REGEX SUBSTR");
    define(3, 3, "IF STRLANGDIR TRIPLE");
    define(3, 4, "REPLACE");
    BY_KEYWORD.put("URI", new Signature(BuiltIn.IRI, 1, 1));
    BY_KEYWORD.put("ISURI", new Signature(BuiltIn.IS_IRI, 1, 1));
  }

  private Signatures() {}

  /** Takes names of {@link BuiltIn}s. The keyword of each is the way that it prints. */
  private static void define(int fewest, int most, String names) {
    for (String name : names.split(" ", -1)) {
      BuiltIn function = BuiltIn.valueOf(name);
      BY_KEYWORD.put(
          function.toString().toUpperCase(Locale.ROOT), new Signature(function, fewest, most));
    }
  }

  static @Nullable Signature builtIn(Token token) {
    return token.kind() == Token.Kind.KEYWORD ? BY_KEYWORD.get(token.value()) : null;
  }

  static @Nullable SetFunction aggregate(Token token) {
    return token.kind() == Token.Kind.KEYWORD ? AGGREGATES.get(token.value()) : null;
  }

  static boolean namesFunction(Token token) {
    return builtIn(token) != null || aggregate(token) != null;
  }

  static Set<String> keywords() {
    Set<String> keywords = new HashSet<>(BY_KEYWORD.keySet());
    keywords.addAll(AGGREGATES.keySet());
    return keywords;
  }
}
