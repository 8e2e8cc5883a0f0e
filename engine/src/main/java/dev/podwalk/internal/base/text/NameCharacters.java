package dev.podwalk.internal.base.text;

/** The characters of names, which the grammars of Turtle and SPARQL share. */
public final class NameCharacters {
  private NameCharacters() {}

  /** Whether a character may begin a prefix: PN_CHARS_BASE. */
  public static boolean isLetter(int c) {
    if (c < 0xC0) {
      return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }
    return (c <= 0x2FF && c != 0xD7 && c != 0xF7)
        || (c >= 0x370 && c <= 0x1FFF && c != 0x37E)
        || c == 0x200C
        || c == 0x200D
        || (c >= 0x2070 && c <= 0x218F)
        || (c >= 0x2C00 && c <= 0x2FEF)
        || (c >= 0x3001 && c <= 0xD7FF)
        || (c >= 0xF900 && c <= 0xFDCF)
        || (c >= 0xFDF0 && c <= 0xFFFD)
        || (c >= 0x10000 && c <= 0xEFFFF);
  }

  /** Whether a character may begin a variable's name, a local name or a blank node's label. */
  public static boolean beginsName(int c) {
    return isLetter(c) || c == '_' || (c >= '0' && c <= '9');
  }

  /** Whether a character may go on a name: PN_CHARS. */
  public static boolean continuesName(int c) {
    return beginsName(c)
        || c == '-'
        || c == 0xB7
        || (c >= 0x300 && c <= 0x36F)
        || c == 0x203F
        || c == 0x2040;
  }
}
