package dev.podwalk.internal.web.parse.turtle;

/**
 * Passes over text without reading it. Strings, IRIs and comments are passed whole, so that nothing
 * inside one is taken for a statement.
 */
final class FaultSkipper {
  private FaultSkipper() {}

  /**
   * Moves past the dot that ends the current statement, or to the brace that ends its graph.
   *
   * @return false if the text ends first
   */
  static boolean skipStatement(Cursor in, boolean inGraph) {
    int braces = 0;
    for (int c = in.next(); c != Cursor.END; c = in.next()) {
      int start = in.position;
      if (c == '}' && braces == 0 && inGraph) {
        return true;
      }
      braces += c == '{' ? 1 : c == '}' && braces > 0 ? -1 : 0;
      skipToken(in);
      int after = in.peek();
      // An unclosed string or IRI has swallowed the rest of its line, including the dot that ends
      // the statement.
      boolean endsInDot =
          c == '.'
              ? after == Cursor.END || after == '#' || after == '}' || Cursor.isSpace(after)
              : (after == '\n' || after == '\r')
                  && in.position > start + 2
                  && in.at(in.position - 1) == '.'
                  && (c == '<' || c == '"' || c == '\'');
      if (endsInDot && braces == 0) {
        return true;
      }
    }
    return false;
  }

  /** Moves past an N3 formula, with all that is nested in it. */
  static void skipFormula(Cursor in) {
    int braces = 0;
    do {
      int c = in.next();
      if (c == Cursor.END) {
        throw in.fault("expected '}'");
      } else if (in.startsWith("<= ") || in.startsWith("<={") || in.startsWith("<- ")) {
        in.position += 2;
      } else {
        braces += c == '{' ? 1 : c == '}' ? -1 : 0;
        skipToken(in);
      }
    } while (braces > 0);
  }

  private static void skipToken(Cursor in) {
    int start = in.position;
    int c = in.peek();
    if (c == '"' || c == '\'') {
      int quotes = opensLongString(in, start) ? 3 : 1;
      int end = stringEnd(in, start, quotes);
      in.position = in.at(end) == c ? end + quotes : end;
    } else if (in.startsWith("<<")) {
      in.position += 2;
    } else if (c == '<') {
      int end = iriEnd(in, start);
      in.position = in.at(end) == '>' ? end + 1 : end;
    } else {
      in.position = Math.min(in.bytes.length, start + (c == '\\' ? 2 : 1));
    }
  }

  static boolean opensLongString(Cursor in, int start) {
    return in.at(start + 1) == in.at(start) && in.at(start + 2) == in.at(start);
  }

  /** Where the closing quotes start or, without them, where the line or the text ends. */
  static int stringEnd(Cursor in, int opening, int quotes) {
    byte[] bytes = in.bytes;
    for (int i = opening + quotes; i < bytes.length; i++) {
      byte c = bytes[i];
      if (c == '\\' && !Cursor.isSpace(in.at(i + 1))) {
        i++;
      } else if (c == bytes[opening]
          ? quotes == 1 || opensLongString(in, i)
          : quotes == 1 && (c == '\n' || c == '\r')) {
        return i;
      }
    }
    return bytes.length;
  }

  /** Where the closing bracket is or, without one, the next IRI or the end of the line. */
  static int iriEnd(Cursor in, int opening) {
    int end = opening + 1;
    while (end < in.bytes.length && "<>\n\r".indexOf(in.at(end)) < 0) {
      end++;
    }
    return end;
  }

  /** Where a run of text ends that has no white space or punctuation, and no dot at its end. */
  static int wordEnd(Cursor in, int start) {
    int end = start;
    for (int i = start;
        i < in.bytes.length && " \t\r\n,;()[]{}<>\"'#|".indexOf(in.at(i)) < 0;
        i++) {
      if (in.at(i) != '.') {
        end = i + 1;
      } else if (i == start) {
        break;
      }
    }
    return end;
  }
}
