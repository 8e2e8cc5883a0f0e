package dev.podwalk.internal.bench;

import java.util.regex.Pattern;

/** Keeps text from being run as a formula when a CSV file is opened. */
public final class Spreadsheets {
  private static final Pattern FORMULA =
      Pattern.compile("[\\t\\r].*|\\s*[=+\\-@].*", Pattern.DOTALL);
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  private Spreadsheets() {}

  public static String defused(String cell) {
    return FORMULA.matcher(cell).matches() && !NUMBER.matcher(cell).matches() ? "'" + cell : cell;
  }

  static String restored(String cell) {
    return cell.startsWith("'") && defused(cell.substring(1)).equals(cell)
        ? cell.substring(1)
        : cell;
  }
}
