package dev.podwalk.internal.exec.expression.regex;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.base.text.Excerpt;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** {@code fn:matches} and {@code fn:replace} for one place in a query. Null stands for an error. */
public final class Regexes {
  /** A replacement can square the length of a text. One that adds more than this is an error. */
  private static final int MAX_GROWTH = 1 << 24;

  private static final int LONGEST_QUOTE = 80;

  private final WorkMeter meter;
  private final Consumer<String> warnings;
  private boolean warned;
  private @Nullable String lastPattern;
  private @Nullable String lastFlags;
  private @Nullable Regex last;

  /** A piece of a replacement: a text, and then a group unless that is negative. */
  private record Piece(String text, int group) {}

  public Regexes(WorkMeter meter, Consumer<String> warnings) {
    this.meter = meter;
    this.warnings = warnings;
  }

  public @Nullable Boolean matches(String text, String pattern, String flags) {
    Regex regex = compile(pattern, flags);
    return regex == null ? null : (Boolean) occurs(regex, text);
  }

  public @Nullable String replace(String text, String pattern, String replacement, String flags) {
    Regex regex = compile(pattern, flags);
    if (regex == null) {
      return null;
    }
    if (occurs(regex, "")) {
      warn("the pattern", pattern, "matches the empty text, which REPLACE forbids");
      return null;
    }
    List<Piece> pieces =
        flags.contains("q")
            ? List.of(new Piece(replacement, -1))
            : pieces(replacement, regex.groups);
    if (pieces == null) {
      warn("the replacement", replacement, "has a \\ or a $ that is not escaped");
      return null;
    }
    var result = new StringBuilder();
    int copied = 0;
    try (var search = new Search(regex, text, meter)) {
      while (search.find()) {
        result.append(text, copied, search.start());
        copied = search.end();
        for (Piece piece : pieces) {
          meter.step();
          result.append(piece.text()).append(piece.group() < 0 ? "" : search.group(piece.group()));
          if (result.length() - copied > MAX_GROWTH || search.start() == copied) {
            return null;
          }
        }
      }
    }
    return result.append(text, copied, text.length()).toString();
  }

  private static @Nullable List<Piece> pieces(String replacement, int groups) {
    List<Piece> pieces = new ArrayList<>();
    var text = new StringBuilder();
    int position = 0;
    while (position < replacement.length()) {
      char character = replacement.charAt(position++);
      if (character == '\\') {
        if (!replacement.startsWith("\\", position) && !replacement.startsWith("$", position)) {
          return null;
        }
        text.append(replacement.charAt(position++));
      } else if (character != '$') {
        text.append(character);
      } else if (digit(replacement, position) < 0) {
        return null;
      } else {
        int group = 0;
        while (digit(replacement, position) >= 0
            && group * 10 + digit(replacement, position) <= Math.max(groups, 9)) {
          group = group * 10 + digit(replacement, position++);
        }
        pieces.add(new Piece(text.toString(), group));
        text.setLength(0);
      }
    }
    pieces.add(new Piece(text.toString(), -1));
    return pieces;
  }

  private static int digit(String text, int position) {
    return position < text.length() ? "0123456789".indexOf(text.charAt(position)) : -1;
  }

  private boolean occurs(Regex regex, String text) {
    try (var search = new Search(regex, text, meter)) {
      return search.find();
    }
  }

  private @Nullable Regex compile(String pattern, String flags) {
    if (!pattern.equals(lastPattern) || !flags.equals(lastFlags)) {
      try {
        last = RegexParser.parse(pattern, flags, meter);
      } catch (IllegalArgumentException invalid) {
        last = null;
        String withFlags = flags.isEmpty() ? "" : "with the flags " + quoted(flags) + " ";
        warn("the pattern", pattern, withFlags + "is not a regular expression of XPath");
      }
      lastPattern = pattern;
      lastFlags = flags;
    }
    return last;
  }

  /**
   * Warns of a pattern that XPath rejects. FILTER would hide the error, and other engines may
   * accept the pattern. Only the first is reported, since each row may bring another.
   */
  private void warn(String what, String text, String fault) {
    if (!warned) {
      warned = true;
      warnings.accept(what + " " + quoted(text) + " " + fault + ", so each use of it is an error");
    }
  }

  private static String quoted(String text) {
    String start = Excerpt.of(text, LONGEST_QUOTE);
    return '"' + start.replaceAll("\\p{Cc}", " ") + '"';
  }
}
