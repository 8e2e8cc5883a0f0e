package dev.podwalk.internal.sparql.syntax;

import java.util.HexFormat;

/** Reads escapes of a character by its number: a backslash, then u and 4 digits or U and 8. */
final class CodePointEscapes {
  static final int NONE = -1;

  private CodePointEscapes() {}

  /** The number that is escaped at a backslash, which may be a surrogate; or {@link #NONE}. */
  static int at(String text, int backslash) {
    int end = end(text, backslash);
    if (end == NONE || end > text.length()) {
      return NONE;
    }
    for (int i = backslash + 2; i < end; i++) {
      if (!HexFormat.isHexDigit(text.charAt(i))) {
        return NONE;
      }
    }
    int number = HexFormat.fromHexDigits(text, backslash + 2, end);
    return Character.isValidCodePoint(number) ? number : NONE;
  }

  static int end(String text, int backslash) {
    return text.startsWith("u", backslash + 1)
        ? backslash + 6
        : text.startsWith("U", backslash + 1) ? backslash + 10 : NONE;
  }

  /**
   * The text as SPARQL 1.1 reads it, which replaces such escapes everywhere before it parses.
   * SPARQL 1.2 has them only in strings and IRIs.
   */
  static String replacedEverywhere(String text) {
    var replaced = new StringBuilder();
    int at = 0;
    while (at < text.length()) {
      int number = text.charAt(at) == '\\' ? at(text, at) : NONE;
      if (number != NONE) {
        replaced.appendCodePoint(number);
        at = end(text, at);
      } else {
        int next = at + (text.startsWith("\\\\", at) ? 2 : 1);
        replaced.append(text, at, next);
        at = next;
      }
    }
    return replaced.toString();
  }
}
