package dev.podwalk.internal.text;

import static java.util.stream.Collectors.joining;

import java.util.HexFormat;

/** Keeps text from pods from steering a terminal. */
public final class Terminal {
  private Terminal() {}

  /** Writes control characters, and those that reorder text, as Turtle would escape them. */
  public static String safe(String text) {
    var safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean steers =
          Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
      safe.append(
          !steers
              ? String.valueOf(c)
              : c == '\n'
                  ? "\\n"
                  : c == '\r'
                      ? "\\r"
                      : c == '\t' ? "\\t" : "\\u" + HexFormat.of().withUpperCase().toHexDigits(c));
    }
    return safe.toString();
  }

  /** As {@link #safe}, but keeping the line breaks. */
  public static String safeLines(String text) {
    return text.lines().map(line -> safe(line) + "\n").collect(joining());
  }
}
