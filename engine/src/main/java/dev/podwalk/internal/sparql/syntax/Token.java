package dev.podwalk.internal.sparql.syntax;

/**
 * A word of the text, from {@code start} up to {@code end}.
 *
 * @param value what the word says, without its marks: a variable without {@code ?}, a string
 *     without quotes and escapes, a keyword in upper case
 */
record Token(Token.Kind kind, String value, int start, int end) {
  enum Kind {
    IRI,
    PREFIXED_NAME,
    BLANK_NODE,
    VARIABLE,
    STRING,
    LANGUAGE_TAG,
    INTEGER,
    DECIMAL,
    DOUBLE,
    KEYWORD,
    SYMBOL,
    /** A word that SPARQL does not have. */
    UNKNOWN_WORD,
    /** Text that is no token, which ends the list. Its value says what is wrong. */
    BAD,
    END
  }

  boolean is(String keywordOrSymbol) {
    return (kind == Kind.KEYWORD || kind == Kind.SYMBOL) && value.equals(keywordOrSymbol);
  }

  boolean isOneOf(String... keywordsOrSymbols) {
    for (String each : keywordsOrSymbols) {
      if (is(each)) {
        return true;
      }
    }
    return false;
  }

  boolean isVariable() {
    return kind == Kind.VARIABLE;
  }

  boolean isIri() {
    return kind == Kind.IRI || kind == Kind.PREFIXED_NAME;
  }

  boolean isNumber() {
    return kind == Kind.INTEGER || kind == Kind.DECIMAL || kind == Kind.DOUBLE;
  }

  boolean isSignedNumber() {
    return isNumber() && (value.charAt(0) == '+' || value.charAt(0) == '-');
  }

  boolean beginsLiteral() {
    return kind == Kind.STRING || isNumber() || is("TRUE") || is("FALSE");
  }

  /** Whether a subject or an object can begin here. */
  boolean beginsNode() {
    return isVariable()
        || isIri()
        || beginsLiteral()
        || kind == Kind.BLANK_NODE
        || isOneOf("[", "(", "<<", "<<(");
  }

  /** Whether this is the last token: nothing after it was read. */
  boolean isLast() {
    return kind == Kind.END || kind == Kind.BAD;
  }

  /** 1 for a bracket of any kind that opens, -1 for one that closes, and otherwise 0. */
  int nestingChange() {
    if (kind != Kind.SYMBOL) {
      return 0;
    }
    return switch (value) {
      case "{", "(", "[", "<<", "<<(", "{|" -> 1;
      case "}", ")", "]", ">>", ")>>", "|}" -> -1;
      default -> 0;
    };
  }

  /** Whether no space stands between this token and the next. */
  boolean touches(Token next) {
    return end == next.start;
  }
}
