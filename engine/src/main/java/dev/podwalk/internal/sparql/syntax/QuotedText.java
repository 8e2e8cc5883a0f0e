package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import org.jspecify.annotations.Nullable;

/** Reads and writes the tokens that have escapes: strings, and IRIs in angle brackets. */
final class QuotedText {
  private static final String ESCAPE_LETTERS = "tbnrf\"'\\";
  private static final String ESCAPED = "\t\b\n\r\f\"'\\";
  private static final String HALF_A_PAIR =
      "an escape gives half of a surrogate pair, which is no character";

  private QuotedText() {}

  static Token string(String text, int start) {
    String mark = text.substring(start, start + 1);
    boolean isLong = text.startsWith(mark.repeat(3), start);
    String quotes = isLong ? mark.repeat(3) : mark;
    var value = new StringBuilder();
    int at = start + quotes.length();
    while (!text.startsWith(quotes, at)) {
      if (at == text.length() || (!isLong && isLineBreak(text.charAt(at)))) {
        return Lexer.bad(start, unclosed(value, quotes));
      }
      int c = text.codePointAt(at);
      int next = at + Character.charCount(c);
      if (c == '\\') {
        int letter = next < text.length() ? ESCAPE_LETTERS.indexOf(text.charAt(next)) : -1;
        c = letter >= 0 ? ESCAPED.charAt(letter) : CodePointEscapes.at(text, at);
        next = letter >= 0 ? at + 2 : CodePointEscapes.end(text, at);
      }
      if (c == CodePointEscapes.NONE) {
        return Lexer.bad(
            at, "this backslash begins no escape. Write \\\\ for a backslash, also in a REGEX");
      } else if (isSurrogate(c)) {
        return Lexer.bad(at, HALF_A_PAIR);
      }
      value.appendCodePoint(c);
      at = next;
    }
    return new Token(Kind.STRING, value.toString(), start, at + quotes.length());
  }

  private static String unclosed(CharSequence content, String quotes) {
    String problem = "this string is never closed";
    if (content.chars().anyMatch(c -> c == 0x2019 || c == 0x201D)) {
      return problem + ": a curly quote does not close it. Use " + quotes;
    }
    return quotes.length() == 3
        ? problem + ". Add " + quotes
        : problem
            + " on its line. Add "
            + quotes
            + ", or use "
            + quotes.repeat(3)
            + " for several lines";
  }

  /** Null if the {@code <} at {@code start} begins no IRI, and so is an operator. */
  static @Nullable Token iri(String text, int start) {
    var value = new StringBuilder();
    int at = start + 1;
    while (at < text.length() && text.charAt(at) != '>') {
      boolean isEscape = text.charAt(at) == '\\';
      int c = isEscape ? CodePointEscapes.at(text, at) : text.codePointAt(at);
      if (!Urls.canStandInIri(c)) {
        return null;
      } else if (isSurrogate(c)) {
        return Lexer.bad(at, HALF_A_PAIR);
      }
      value.appendCodePoint(c);
      at = isEscape ? CodePointEscapes.end(text, at) : at + Character.charCount(c);
    }
    return at == text.length() ? null : new Token(Kind.IRI, value.toString(), start, at + 1);
  }

  /**
   * A string that SPARQL 1.1 and 1.2 read alike. The former replaces code point escapes first, so a
   * "u" after a backslash is escaped too.
   */
  static String quoted(String value) {
    String escaped =
        value
            .replace("\\", "\\\\")
            .replace("\\u", "\\\\" + "u0075")
            .replace("\\U", "\\\\" + "u0055")
            .replace("\"", "\\\"")
            .replace("\n", "\\n")
            .replace("\r", "\\r");
    return '"' + escaped + '"';
  }

  private static boolean isLineBreak(char c) {
    return c == '\n' || c == '\r';
  }

  private static boolean isSurrogate(int c) {
    return c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE;
  }
}
