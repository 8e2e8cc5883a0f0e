package dev.podwalk.internal.exec.expression;

import dev.podwalk.internal.sparql.algebra.FunctionName;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The second argument of {@code pw:matches}: {@link Words} that a text must all have. A star ends a
 * prefix, and double quotes hold a phrase, as in {@code "winter wren" nest*}. Any text is a valid
 * search: an open quote runs to the end, and a search without words matches nothing.
 */
public final class WordQuery {
  public static final String FUNCTION = FunctionName.WORD_SEARCH;

  /** One word without case and accents, or the start of one. */
  public record Word(String text, boolean isPrefix) {}

  /** Phones and word processors turn straight quotes into curly ones. */
  private static final Pattern QUOTE = Pattern.compile("[\"“”„]");

  private static final Pattern UP_TO_STAR = Pattern.compile("([^*]+)(\\*?)");

  /** A single word is a phrase of one. */
  private final List<List<Word>> phrases;

  private WordQuery(List<List<Word>> phrases) {
    this.phrases = phrases;
  }

  public static WordQuery parse(String search) {
    List<List<Word>> phrases = new ArrayList<>();
    String[] parts = QUOTE.split(search, -1);
    for (int i = 0; i < parts.length; i++) {
      List<List<Word>> runs = runs(parts[i]);
      if (i % 2 == 0) {
        phrases.addAll(runs);
      } else if (!runs.isEmpty()) {
        List<Word> phrase = new ArrayList<>(runs.stream().flatMap(List::stream).toList());
        if (i + 1 < parts.length && parts[i + 1].startsWith("*")) {
          endWithPrefix(phrase);
        }
        phrases.add(phrase);
      }
    }
    return new WordQuery(phrases);
  }

  /** Each run of letters. In a script without spaces it has several words, which are a phrase. */
  private static List<List<Word>> runs(String text) {
    List<List<Word>> runs = new ArrayList<>();
    for (Matcher piece = UP_TO_STAR.matcher(text); piece.find(); ) {
      String folded = Words.fold(piece.group(1));
      if (folded.isEmpty()) {
        continue;
      }
      for (String run : folded.split(" ", -1)) {
        List<Word> words = new ArrayList<>();
        for (String word : Words.split(run).split(" ", -1)) {
          words.add(new Word(word, false));
        }
        runs.add(words);
      }
      if (!piece.group(2).isEmpty()) {
        endWithPrefix(runs.get(runs.size() - 1));
      }
    }
    return runs;
  }

  private static void endWithPrefix(List<Word> words) {
    words.set(words.size() - 1, new Word(words.get(words.size() - 1).text(), true));
  }

  /** A text that matches has all of these. */
  public List<Word> words() {
    return phrases.stream().flatMap(List::stream).distinct().toList();
  }

  public boolean matches(String label) {
    String words = Words.of(label);
    for (List<Word> phrase : phrases) {
      if (!contains(words, phrase)) {
        return false;
      }
    }
    return !phrases.isEmpty();
  }

  private static boolean contains(String words, List<Word> phrase) {
    String first = phrase.get(0).text();
    for (int at = words.indexOf(first); at >= 0; at = words.indexOf(first, endOfWord(words, at))) {
      if ((at == 0 || words.charAt(at - 1) == ' ') && continuesWith(words, at, phrase)) {
        return true;
      }
    }
    return false;
  }

  private static boolean continuesWith(String words, int start, List<Word> phrase) {
    int at = start;
    for (Word word : phrase) {
      int end = endOfWord(words, at);
      if (!words.startsWith(word.text(), at)
          || (!word.isPrefix() && end != at + word.text().length())) {
        return false;
      }
      at = end + 1;
    }
    return true;
  }

  private static int endOfWord(String words, int at) {
    int space = words.indexOf(' ', at);
    return space < 0 ? words.length() : space;
  }

  /** One call of the function in a query. It parses its search again only when that changes. */
  static final class Call implements Functions.Scalar {
    private record Parsed(String search, WordQuery query) {}

    private Parsed last = new Parsed("", new WordQuery(List.of()));

    @Override
    public @Nullable Value apply(Value... arguments) {
      if (arguments.length != 2 || !Terms.isString(arguments[0]) || !Terms.isString(arguments[1])) {
        return null;
      }
      String search = arguments[1].stringValue();
      Parsed parsed = last;
      if (!parsed.search().equals(search)) {
        parsed = new Parsed(search, parse(search));
        last = parsed;
      }
      return Terms.of(parsed.query().matches(arguments[0].stringValue()));
    }
  }
}
