package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.base.text.Typos;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The keywords of SPARQL. All are in any case, but for {@code a}. */
final class Keywords {
  /** No run of keywords in a real query is longer, and a bound keeps the lexer linear. */
  private static final int LONGEST_RUN = 64;

  private static final Set<String> ALL = Signatures.keywords();

  static {
    String words =
        "BASE PREFIX VERSION SELECT CONSTRUCT DESCRIBE ASK DISTINCT REDUCED AS FROM NAMED WHERE"
            + " ORDER GROUP BY ASC DESC LIMIT OFFSET HAVING VALUES BINDINGS UNDEF OPTIONAL GRAPH"
            + " UNION MINUS FILTER BIND SERVICE SILENT NOT EXISTS IN SEPARATOR TRUE FALSE"
            + " LOAD CLEAR DROP ADD MOVE COPY CREATE INSERT DELETE DATA WITH DEFAULT ALL INTO TO USING";
    ALL.addAll(List.of(words.split(" ", -1)));
  }

  private Keywords() {}

  /**
   * The keyword with which a word begins, in upper case. The grammar needs no space after a
   * keyword, as in {@code LIMIT10}, so a word may also be several keywords and then a number. Null
   * if it is anything else.
   */
  static @Nullable String first(String word) {
    if (word.length() > LONGEST_RUN) {
      return null;
    }
    String first = longestAt(word, 0);
    String last = first;
    int end = 0;
    while (last != null) {
      end += last.length();
      if (end == word.length() || Character.isDigit(word.charAt(end))) {
        return first;
      }
      last = longestAt(word, end);
    }
    return null;
  }

  private static @Nullable String longestAt(String word, int start) {
    for (int end = word.length(); end > start; end--) {
      String candidate = word.substring(start, end).toUpperCase(Locale.ROOT);
      // Some letters beyond ASCII have an ASCII letter as their upper case.
      if (ALL.contains(candidate) && isAscii(word, start, end)) {
        return candidate;
      }
    }
    return word.charAt(start) == 'a' ? "a" : null;
  }

  private static boolean isAscii(String word, int start, int end) {
    for (int i = start; i < end; i++) {
      if (word.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  /** The keyword of which a word is likely a misspelling. */
  static Optional<String> meantBy(String word) {
    String upper = word.toUpperCase(Locale.ROOT);
    for (int typos = 1; typos <= Typos.allowedIn(word.length() - 1); typos++) {
      for (String keyword : new TreeSet<>(ALL)) {
        if (Typos.areAtMost(typos, upper, keyword)) {
          return Optional.of(keyword);
        }
      }
    }
    return Optional.empty();
  }
}
