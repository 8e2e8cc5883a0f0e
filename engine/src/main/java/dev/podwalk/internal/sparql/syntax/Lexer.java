package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.base.terms.LanguageTags;
import dev.podwalk.internal.base.text.NameCharacters;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a text into tokens, in linear time. It never throws: it ends the list with a {@link
 * Kind#BAD} token, so that a parser reports the first fault of the text, whatever its kind.
 */
final class Lexer {
  /** Each stands before those that it begins with. */
  private static final List<String> SYMBOLS =
      List.of(
          "<<( )>> << >> {| |} <= >= != || && ^^ { } ( ) [ ] . ; , = < > ! + - * / ? | ^ ~"
              .split(" ", -1));

  private static final int END = -1;

  private final String text;

  /** Where the last search for the colon of a prefix failed. It is not repeated before there. */
  private int noPrefixBefore;

  private Lexer(String text) {
    this.text = text;
  }

  static List<Token> tokens(String text, int maxNesting) {
    var lexer = new Lexer(text);
    List<Token> tokens = new ArrayList<>();
    int depth = 0;
    Token token = lexer.tokenFrom(0);
    while (!token.isLast()) {
      Token next = lexer.tokenFrom(token.end());
      depth += token.nestingChange();
      // "()" and "[]" are terms, and no level.
      if (depth > maxNesting && !next.isOneOf(")", "]")) {
        String problem = "the query nests more than " + maxNesting + " levels deep";
        token = bad(token.start(), problem + ". Raise maxNesting()");
      } else {
        tokens.add(token);
        token = next;
      }
    }
    tokens.add(token);
    return tokens;
  }

  static Token bad(int position, String problem) {
    return new Token(Kind.BAD, problem, position, position);
  }

  private Token tokenFrom(int position) {
    int start = skipSpaceAndComments(position);
    int c = at(start);
    if (c == END) {
      return new Token(Kind.END, "", start, start);
    } else if (c == '"' || c == '\'') {
      return QuotedText.string(text, start);
    } else if ((c == '?' || c == '$') && NameCharacters.beginsName(at(start + 1))) {
      int end = endOfWord(start + 1);
      return new Token(Kind.VARIABLE, text.substring(start + 1, end), start, end);
    } else if (c == '@' && isAsciiLetter(at(start + 1))) {
      return languageTag(start);
    } else if (c == '_' && at(start + 1) == ':' && NameCharacters.beginsName(at(start + 2))) {
      int end = endOfName(start + 2, false);
      return new Token(Kind.BLANK_NODE, text.substring(start + 2, end), start, end);
    } else if (c == ':' || c == '_' || NameCharacters.isLetter(c)) {
      return prefixedNameOrWord(start);
    }
    Token token = c == '<' ? QuotedText.iri(text, start) : number(start);
    return token != null ? token : symbol(start);
  }

  private int skipSpaceAndComments(int position) {
    int at = position;
    boolean inComment = false;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '#' || c == '\n' || c == '\r') {
        inComment = c == '#';
      } else if (!inComment && c != ' ' && c != '\t' && c != '\f') {
        break;
      }
    }
    return at;
  }

  private Token symbol(int start) {
    for (String symbol : SYMBOLS) {
      if (text.startsWith(symbol, start)) {
        return new Token(Kind.SYMBOL, symbol, start, start + symbol.length());
      }
    }
    return bad(start, BadCharacters.problem(at(start)));
  }

  private Token prefixedNameOrWord(int start) {
    if (start >= noPrefixBefore && at(start) != '_') {
      int colon = endOfName(start, false);
      if (at(colon) == ':') {
        int first = at(colon + 1);
        boolean hasLocalName = NameCharacters.beginsName(first) || localWidth(colon + 1) > 0;
        int end = hasLocalName ? endOfName(colon + 1, true) : colon + 1;
        return new Token(Kind.PREFIXED_NAME, text.substring(start, end), start, end);
      }
      noPrefixBefore = colon;
    }
    String word = text.substring(start, endOfWord(start));
    String keyword = Keywords.first(word);
    return keyword == null
        ? new Token(Kind.UNKNOWN_WORD, word, start, start + word.length())
        : new Token(Kind.KEYWORD, keyword, start, start + keyword.length());
  }

  /** A word, such as a variable's name, has no hyphen and no dot. */
  private int endOfWord(int start) {
    int end = start;
    while (at(end) != '-' && NameCharacters.continuesName(at(end))) {
      end += Character.charCount(at(end));
    }
    return end;
  }

  /** A dot belongs to a name only if more of the name follows. */
  private int endOfName(int start, boolean isLocalName) {
    int end = start;
    int next = start;
    while (true) {
      int c = at(next);
      if (c == '.') {
        next++;
        continue;
      }
      int width =
          NameCharacters.continuesName(c)
              ? Character.charCount(c)
              : isLocalName ? localWidth(next) : 0;
      if (width == 0) {
        return end;
      }
      next += width;
      end = next;
    }
  }

  /** The length of what only a local name may have: a colon, or an escape. 0 if there is none. */
  private int localWidth(int position) {
    return switch (at(position)) {
      case ':' -> 1;
      case '%' ->
          HexFormat.isHexDigit(at(position + 1)) && HexFormat.isHexDigit(at(position + 2)) ? 3 : 0;
      case '\\' -> "_~.-!$&'()*+,;=/?#@%".indexOf(at(position + 1)) >= 0 ? 2 : 0;
      default -> 0;
    };
  }

  private Token languageTag(int start) {
    int end = endOfLetters(start + 1);
    while (at(end) == '-' && (isAsciiLetter(at(end + 1)) || isDigit(at(end + 1)))) {
      end++;
      while (isAsciiLetter(at(end)) || isDigit(at(end))) {
        end++;
      }
    }
    if (text.startsWith("--", end) && isAsciiLetter(at(end + 2))) {
      int direction = end + 2;
      end = endOfLetters(direction);
      if (!LanguageTags.isDirection(text.substring(direction, end))) {
        return bad(direction, "a base direction is ltr or rtl, in lower case");
      }
    }
    return new Token(Kind.LANGUAGE_TAG, text.substring(start + 1, end), start, end);
  }

  private @Nullable Token number(int start) {
    int digits = at(start) == '+' || at(start) == '-' ? start + 1 : start;
    int end = endOfDigits(digits);
    Kind kind = Kind.INTEGER;
    if (at(end) == '.' && (isDigit(at(end + 1)) || (end > digits && endOfExponent(end + 1) > 0))) {
      end = endOfDigits(end + 1);
      kind = Kind.DECIMAL;
    }
    if (end == digits) {
      return null;
    } else if (endOfExponent(end) > 0) {
      end = endOfExponent(end);
      kind = Kind.DOUBLE;
    }
    return new Token(kind, text.substring(start, end), start, end);
  }

  /** 0 if no exponent begins here. */
  private int endOfExponent(int start) {
    int digits = at(start + 1) == '+' || at(start + 1) == '-' ? start + 2 : start + 1;
    return (at(start) == 'e' || at(start) == 'E') && isDigit(at(digits)) ? endOfDigits(digits) : 0;
  }

  private int endOfDigits(int start) {
    int end = start;
    while (isDigit(at(end))) {
      end++;
    }
    return end;
  }

  private int endOfLetters(int start) {
    int end = start;
    while (isAsciiLetter(at(end))) {
      end++;
    }
    return end;
  }

  private int at(int position) {
    return position < text.length() ? text.codePointAt(position) : END;
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isAsciiLetter(int c) {
    return c < 0x80 && NameCharacters.isLetter(c);
  }
}
