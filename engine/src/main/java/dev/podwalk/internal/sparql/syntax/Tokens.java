package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.base.text.Excerpt;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The tokens of a text, with the position of the next one to read. It makes the errors too. */
final class Tokens {
  private static final int LONGEST_EXCERPT = 80;

  private final String text;
  private final List<Token> tokens;
  private final boolean declaresVersion12;
  private int position;

  Tokens(String text, int maxNesting) {
    this.text = text;
    this.tokens = Lexer.tokens(text, maxNesting);
    this.declaresVersion12 = hasVersion12(tokens);
  }

  private static boolean hasVersion12(List<Token> tokens) {
    for (int at = 1; at < tokens.size(); at++) {
      if (tokens.get(at).kind() == Kind.STRING
          && tokens.get(at - 1).is("VERSION")
          && tokens.get(at).value().startsWith("1.2")) {
        return true;
      }
    }
    return false;
  }

  String text() {
    return text;
  }

  int size() {
    return tokens.size();
  }

  int position() {
    return position;
  }

  /** The token at a position; the first or the last for one that is out of range. */
  Token at(int index) {
    return tokens.get(Math.max(0, Math.min(index, tokens.size() - 1)));
  }

  Token next() {
    return at(position);
  }

  Token afterNext() {
    return at(position + 1);
  }

  Token take() {
    return at(position++);
  }

  /** Takes the next token if it is this keyword or symbol. */
  boolean takes(String keywordOrSymbol) {
    boolean isNext = next().is(keywordOrSymbol);
    position += isNext ? 1 : 0;
    return isNext;
  }

  Token expect(String keywordOrSymbol) {
    if (!next().is(keywordOrSymbol)) {
      boolean isKeyword = Character.isLetter(keywordOrSymbol.charAt(0));
      throw unexpected(isKeyword ? keywordOrSymbol : '"' + keywordOrSymbol + '"');
    }
    return take();
  }

  Token expect(Kind kind, String expected) {
    if (next().kind() != kind) {
      throw unexpected(expected);
    }
    return take();
  }

  /** Reads a part of the text a second time, and then goes on where it was. */
  <T> T reread(int start, Supplier<T> parser) {
    int resume = position;
    position = start;
    T parsed = parser.get();
    position = resume;
    return parsed;
  }

  /** The position of the bracket that closes the level at a position, or of the last token. */
  int endOfLevel(int start) {
    int depth = 0;
    int at = start;
    for (; !at(at).isLast(); at++) {
      depth += at(at).nestingChange();
      if (depth < 0) {
        break;
      }
    }
    return at;
  }

  /** The names of the variables from one position up to another, in the order of the text. */
  Set<String> variableNames(int start, int end) {
    Set<String> names = new LinkedHashSet<>();
    for (int at = start; at < end; at++) {
      if (at(at).isVariable()) {
        names.add(at(at).value());
      }
    }
    return names;
  }

  /** Whether the text declares SPARQL 1.2, and so gives up what only 1.1 allows. */
  boolean declaresVersion12() {
    return declaresVersion12;
  }

  /** A token as the text has it. */
  String written(Token token) {
    return text.substring(token.start(), token.end());
  }

  /** As {@link #written}, but short enough for a message. */
  String excerpt(Token token) {
    return Excerpt.of(written(token), LONGEST_EXCERPT);
  }

  /** The error for a next token that the grammar does not allow, with its likely cause. */
  InvalidQueryException unexpected(String expected) {
    return unexpected(expected, "");
  }

  /** {@code advice} is for the case that no more specific cause is found. */
  InvalidQueryException unexpected(String expected, String advice) {
    Token found = next();
    if (found.kind() == Kind.BAD) {
      return error(found, found.value());
    }
    String cause = new Mistakes(this).likelyCause().orElse(advice);
    return error(
        found,
        "unexpected "
            + (found.kind() == Kind.END ? "end of the query" : '"' + excerpt(found) + '"')
            + "; expected "
            + expected
            + (cause.isEmpty() ? "" : ". " + cause));
  }

  InvalidQueryException error(Token token, String problem) {
    return new InvalidQueryException(place(token) + ": " + problem);
  }

  /** Lines and columns count from 1, and a column is a character. */
  String place(Token token) {
    int line = 1;
    int lineStart = 0;
    for (int at = 0; at < token.start(); at++) {
      char c = text.charAt(at);
      if (c == '\n' || (c == '\r' && !text.startsWith("\n", at + 1))) {
        line++;
        lineStart = at + 1;
      }
    }
    return "line " + line + ", column " + (text.codePointCount(lineStart, token.start()) + 1);
  }
}
