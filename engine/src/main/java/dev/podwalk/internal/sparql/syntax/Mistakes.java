package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Guesses why the next token does not fit, from the tokens around it. These are the mistakes that
 * look alike wherever they stand. A parser gives its own advice for the rest.
 */
final class Mistakes {
  private final Tokens tokens;
  private final Token previous;
  private final Token found;
  private final Token following;

  Mistakes(Tokens tokens) {
    this.tokens = tokens;
    this.previous = tokens.at(tokens.position() - 1);
    this.found = tokens.next();
    this.following = tokens.afterNext();
  }

  Optional<String> likelyCause() {
    String cause = splitName();
    cause = cause != null ? cause : found.kind() == Kind.UNKNOWN_WORD ? unknownWord() : null;
    cause = cause != null ? cause : habitOfAnotherLanguage();
    cause = cause != null ? cause : misplacedKeyword();
    return Optional.ofNullable(cause != null ? cause : unmatchedBracket());
  }

  /** What was meant as one name or value, and was read as several tokens. */
  private @Nullable String splitName() {
    Token before = tokens.at(tokens.position() - 2);
    if (isSplit(previous, found, following, Kind.VARIABLE, "-")
        || isSplit(before, previous, found, Kind.VARIABLE, "-")) {
      return "A variable's name cannot have a hyphen. Use an underscore";
    } else if (isSplit(previous, found, following, Kind.PREFIXED_NAME, "/")
        || isSplit(before, previous, found, Kind.PREFIXED_NAME, "/")) {
      return "A prefixed name cannot have a slash. Write the whole IRI in angle brackets";
    } else if ((found.is("?") && following.kind() == Kind.UNKNOWN_WORD)
        || (previous.is("?") && found.kind() == Kind.UNKNOWN_WORD)) {
      return "A variable has no space after its ?";
    } else if (previous.isNumber() && previous.touches(found) && found.isSignedNumber()) {
      return "A date needs quotes and a type, as in \"2030-01-31\"^^xsd:date";
    } else if (found.kind() == Kind.IRI && found.value().contains("&&")) {
      return "This was read as an IRI. Put spaces around < and >";
    }
    return found.is("<") ? brokenIri() : null;
  }

  private static boolean isSplit(Token first, Token mark, Token rest, Kind kind, String symbol) {
    return first.kind() == kind
        && mark.is(symbol)
        && first.touches(mark)
        && mark.touches(rest)
        && (rest.kind() == Kind.UNKNOWN_WORD || rest.kind() == Kind.KEYWORD || rest.isNumber());
  }

  private @Nullable String brokenIri() {
    if (!found.touches(following)) {
      return null;
    }
    String line = tokens.text().substring(found.end()).lines().findFirst().orElse("");
    int end = line.indexOf('>');
    if (end < 0 || line.lastIndexOf('<', end) >= 0) {
      return "This IRI lacks its closing >";
    }
    int culprit = line.chars().filter(c -> !Urls.canStandInIri(c)).findFirst().orElse(' ');
    return String.format(
        Locale.ROOT,
        "An IRI cannot have %s. Write it as %%%02X",
        culprit <= ' ' ? "a space" : "the character " + (char) culprit,
        culprit);
  }

  private String unknownWord() {
    String word = tokens.excerpt(found);
    OptionalInt invisible = word.codePoints().filter(BadCharacters::isInvisible).findFirst();
    if (invisible.isPresent()) {
      return "In this word, " + BadCharacters.problem(invisible.getAsInt());
    }
    return switch (word.toUpperCase(Locale.ROOT)) {
      case "AND" -> "Write && for \"and\"";
      case "OR" -> "Write || for \"or\"";
      case "LIKE" -> "SPARQL has no LIKE. Use CONTAINS or REGEX";
      case "IS", "NULL" -> "SPARQL has no NULL. Test for a value with BOUND(?x)";
      case "A" -> "The short form of rdf:type is \"a\", in lower case";
      default ->
          previous.is("PREFIX")
              ? "A prefix ends in a colon: PREFIX " + word + ": <...>"
              : misspelling(word);
    };
  }

  private String misspelling(String word) {
    String other =
        following.is("(")
            ? "SPARQL has no function " + word
            : "A variable begins with ?, a string needs quotes, and a name needs a prefix";
    boolean isPlainlyKeyword =
        word.equals(word.toUpperCase(Locale.ROOT)) || following.isOneOf("(", "{", "*");
    return Keywords.meantBy(word)
        .map(keyword -> "Did you mean " + keyword + "?" + (isPlainlyKeyword ? "" : " " + other))
        .orElse(other);
  }

  private @Nullable String habitOfAnotherLanguage() {
    boolean touchesNext = found.touches(following);
    if (found.is("=") && previous.is("=")) {
      return "Equality is a single =";
    } else if (found.kind() == Kind.IRI && found.value().isEmpty() && following.beginsNode()) {
      return "Write != for \"not equal\"";
    } else if ((found.is("/") && touchesNext && following.isOneOf("/", "*"))
        || (found.is("-") && touchesNext && following.is("-"))) {
      return "A comment begins with #";
    } else if (found.kind() == Kind.LANGUAGE_TAG && found.value().matches("prefix|base")) {
      return "That is Turtle. SPARQL writes PREFIX and BASE without @, and without a dot";
    } else if (found.is("^") && previous.kind() == Kind.STRING) {
      return "A datatype follows ^^, with two carets";
    } else if (found.is(";") && following.kind() == Kind.END) {
      return "A query does not end with a semicolon";
    }
    return null;
  }

  private @Nullable String misplacedKeyword() {
    if (found.isOneOf("PREFIX", "BASE", "VERSION")) {
      return found.value() + " belongs at the start of the query";
    } else if (previous.isOneOf("DESC", "ASC")) {
      return previous.value()
          + " stands before its key, in brackets: ORDER BY "
          + previous.value()
          + "(?x)";
    } else if (found.is("UNION")) {
      return "Both sides of UNION need their own braces: { ... } UNION { ... }";
    } else if (previous.isOneOf("OPTIONAL", "MINUS", "UNION", "EXISTS", "WHERE")) {
      return "What follows " + previous.value() + " needs braces";
    }
    return null;
  }

  private @Nullable String unmatchedBracket() {
    if (found.kind() != Kind.END && found.nestingChange() >= 0) {
      return null;
    }
    Deque<Token> open = new ArrayDeque<>();
    for (int at = 0; at < tokens.position(); at++) {
      if (tokens.at(at).nestingChange() > 0) {
        open.push(tokens.at(at));
      } else if (tokens.at(at).nestingChange() < 0) {
        open.poll();
      }
    }
    Token last = open.peek();
    if (last == null) {
      return found.kind() == Kind.END ? null : "Nothing is open for it to close";
    }
    return found.is(closing(last))
        ? null
        : "The \"" + last.value() + "\" at " + tokens.place(last) + " is never closed";
  }

  private static String closing(Token opening) {
    return switch (opening.value()) {
      case "{" -> "}";
      case "(" -> ")";
      case "[" -> "]";
      case "<<" -> ">>";
      case "<<(" -> ")>>";
      default -> "|}";
    };
  }
}
