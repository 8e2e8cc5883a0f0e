package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.internal.base.settings.SyntaxSettings;
import java.util.function.Function;

/** Runs a parser over a text, within the limits. It fails only by {@link InvalidQueryException}. */
final class ParserRun {
  private ParserRun() {}

  static <T> T run(String text, SyntaxSettings settings, Function<Tokens, T> parser) {
    if (text.length() > settings.maxLength()) {
      throw new InvalidQueryException(
          "the query is longer than " + settings.maxLength() + " characters. Raise maxQuerySize()");
    }
    String unmarked = text.startsWith("\uFEFF") ? text.substring(1) : text;
    if (unmarked.isBlank()) {
      throw new InvalidQueryException("line 1, column 1: the query is empty");
    }
    var tokens = new Tokens(unmarked, settings.maxNesting());
    try {
      return guarded(tokens, parser);
    } catch (InvalidQueryException asSparql12) {
      // A query of SPARQL 1.1 may have escapes where 1.2 has none, and must go on working.
      String asSparql11 = CodePointEscapes.replacedEverywhere(unmarked);
      if (asSparql11.equals(unmarked) || tokens.declaresVersion12()) {
        throw asSparql12;
      }
      try {
        return guarded(new Tokens(asSparql11, settings.maxNesting()), parser);
      } catch (InvalidQueryException alsoInvalid) {
        throw asSparql12;
      }
    }
  }

  private static <T> T guarded(Tokens tokens, Function<Tokens, T> parser) {
    try {
      return parser.apply(tokens);
    } catch (StackOverflowError e) {
      throw new InvalidQueryException(SizeLimits.TOO_MANY_PARTS);
    } catch (IllegalArgumentException e) {
      throw tokens.error(tokens.at(tokens.position() - 1), "bad term: " + e.getMessage());
    }
  }
}
