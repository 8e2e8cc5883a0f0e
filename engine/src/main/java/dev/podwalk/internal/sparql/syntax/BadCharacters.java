package dev.podwalk.internal.sparql.syntax;

import java.util.Locale;

/** Says what is wrong with a character that SPARQL does not have outside strings and IRIs. */
final class BadCharacters {
  private BadCharacters() {}

  static String problem(int c) {
    return switch (c) {
      case 0x2018, 0x2019, 0x201A, 0x201B, 0x201C, 0x201D, 0x201E, 0x201F, 0xAB, 0xBB ->
          Character.toString(c) + " is a curly quote. Use a straight one, \" or '";
      case 0xA0, 0x2007, 0x202F ->
          "this is a no-break space (" + number(c) + "). Replace it with a plain space";
      case 0x2010, 0x2011, 0x2012, 0x2013, 0x2014, 0x2212 ->
          Character.toString(c) + " is a typographic dash. Use a plain hyphen";
      case '`' -> "a backtick does not quote. A string takes \" or '";
      case '&' -> "unexpected \"&\". Write && for \"and\"";
      case '$' -> "a variable's name must follow its $ at once";
      case '@' -> "a language must follow @ at once, as in \"chat\"@fr";
      case '\\' -> "an escape can stand only in a string or an IRI";
      default ->
          isInvisible(c)
              ? "this is an invisible character ("
                  + number(c)
                  + "). Delete it, or type a plain space"
              : "unexpected character " + Character.toString(c) + " (" + number(c) + ")";
    };
  }

  static boolean isInvisible(int c) {
    int type = Character.getType(c);
    return Character.isSpaceChar(c)
        || type == Character.FORMAT
        || type == Character.CONTROL
        || type == Character.SURROGATE;
  }

  private static String number(int c) {
    return String.format(Locale.ROOT, "U+%04X", c);
  }
}
