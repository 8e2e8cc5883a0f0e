package dev.podwalk.internal.sparql.algebra;

import java.util.List;
import java.util.UUID;

/** The operators and functions that SPARQL's grammar names. */
public enum BuiltIn implements FunctionName {
  AND("and"),
  OR("or"),
  NOT("not"),
  IN("in"),
  BOUND("bound"),
  IF("if"),
  COALESCE("coalesce"),
  EQUAL("="),
  NOT_EQUAL("!="),
  LESS("<"),
  LESS_OR_EQUAL("<="),
  GREATER(">"),
  GREATER_OR_EQUAL(">="),
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  SAME_TERM("sameterm"),
  IS_IRI("isiri"),
  IS_BLANK("isblank"),
  IS_LITERAL("isliteral"),
  IS_NUMERIC("isnumeric"),
  STR("str"),
  LANG("lang"),
  DATATYPE("datatype"),
  IRI("iri"),
  BNODE("bnode"),
  STRDT("strdt"),
  STRLANG("strlang"),
  LANGDIR("langdir"),
  HAS_LANG("haslang"),
  HAS_LANGDIR("haslangdir"),
  STRLANGDIR("strlangdir"),
  TRIPLE("triple"),
  SUBJECT("subject"),
  PREDICATE("predicate"),
  OBJECT("object"),
  IS_TRIPLE("istriple"),
  UUID("uuid"),
  STRUUID("struuid"),
  STRLEN("strlen"),
  SUBSTR("substr"),
  UCASE("ucase"),
  LCASE("lcase"),
  STRSTARTS("strstarts"),
  STRENDS("strends"),
  CONTAINS("contains"),
  STRBEFORE("strbefore"),
  STRAFTER("strafter"),
  ENCODE_FOR_URI("encode_for_uri"),
  CONCAT("concat"),
  LANG_MATCHES("langmatches"),
  REGEX("regex"),
  REPLACE("replace"),
  ABS("abs"),
  ROUND("round"),
  CEIL("ceil"),
  FLOOR("floor"),
  RAND("rand"),
  NOW("now"),
  YEAR("year"),
  MONTH("month"),
  DAY("day"),
  HOURS("hours"),
  MINUTES("minutes"),
  SECONDS("seconds"),
  TIMEZONE("timezone"),
  TZ("tz"),
  MD5("md5"),
  SHA1("sha1"),
  SHA224("sha224"),
  SHA256("sha256"),
  SHA384("sha384"),
  SHA512("sha512");

  private final String spelling;

  BuiltIn(String spelling) {
    this.spelling = spelling;
  }

  @Override
  public boolean isVolatile() {
    return this == RAND || this == UUID || this == STRUUID || this == BNODE;
  }

  @Override
  public List<Expression> returnedArguments(List<Expression> arguments) {
    return switch (this) {
      case COALESCE -> arguments;
      case IF -> arguments.subList(1, arguments.size());
      default -> List.of();
    };
  }

  @Override
  public String toString() {
    return spelling;
  }
}
