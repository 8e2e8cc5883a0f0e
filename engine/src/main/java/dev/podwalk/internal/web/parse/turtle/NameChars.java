package dev.podwalk.internal.web.parse.turtle;

import dev.podwalk.internal.base.text.NameCharacters;

/** Finds where the prefixes, local names and blank node labels of Turtle's grammar end. */
final class NameChars {
  private static final boolean[] INNER_ASCII = new boolean[256];

  static {
    for (int c = 0; c < 128; c++) {
      INNER_ASCII[c] = Cursor.isLetter(c) || Cursor.isDigit(c) || c == '_' || c == '-';
    }
  }

  private NameChars() {}

  /** PN_PREFIX, which may be empty. */
  static int prefixEnd(Cursor in, int start) {
    return NameCharacters.isLetter(codePoint(in, start)) ? end(in, start, false) : start;
  }

  /** What follows the {@code _:} of BLANK_NODE_LABEL. */
  static int labelEnd(Cursor in, int start) {
    return NameCharacters.beginsName(codePoint(in, start)) ? end(in, start, false) : start;
  }

  /** PN_LOCAL, which may be empty. */
  static int localEnd(Cursor in, int start) {
    int c = codePoint(in, start);
    return NameCharacters.beginsName(c) || c == ':' || c == '%' || c == '\\'
        ? end(in, start, true)
        : start;
  }

  /** Whether the character at an index could go on a name. */
  static boolean continuesName(Cursor in, int index) {
    int c = in.at(index);
    return c != Cursor.END && (c >= 0x80 || INNER_ASCII[c]);
  }

  private static int end(Cursor in, int start, boolean isLocal) {
    byte[] bytes = in.bytes;
    int end = start;
    int i = start;
    while (true) {
      int from = i;
      while (i < bytes.length && INNER_ASCII[bytes[i] & 0xFF]) {
        i++;
      }
      end = i > from ? i : end;
      int c = in.at(i);
      if (c == '.') {
        // A dot belongs to a name only if more of the name follows.
        i++;
        continue;
      }
      int width = c >= 0x80 ? innerWidth(in, i) : isLocal ? localWidth(in, i) : 0;
      if (width == 0) {
        return end;
      }
      i += width;
      end = i;
    }
  }

  private static int localWidth(Cursor in, int i) {
    return switch (in.at(i)) {
      case ':' -> 1;
      case '%' -> Cursor.isHex(in.at(i + 1)) && Cursor.isHex(in.at(i + 2)) ? 3 : 0;
      case '\\' -> "_~.-!$&'()*+,;=/?#@%".indexOf(in.at(i + 1)) >= 0 ? 2 : 0;
      default -> 0;
    };
  }

  private static int innerWidth(Cursor in, int i) {
    return NameCharacters.continuesName(codePoint(in, i)) ? width(in.at(i)) : 0;
  }

  private static int width(int lead) {
    return lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  }

  private static int codePoint(Cursor in, int i) {
    int lead = in.at(i);
    if (lead < 0x80) {
      return lead;
    }
    int width = width(lead);
    int c = lead & (0xFF >> (width + 1));
    for (int k = 1; k < width; k++) {
      c = (c << 6) | (in.at(i + k) & 0x3F);
    }
    return c;
  }
}
