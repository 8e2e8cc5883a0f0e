package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.syntax.Token.Kind;

/** Guesses which of dot, semicolon and comma is missing or wrong, from the number of terms. */
final class MissingSeparator {
  private MissingSeparator() {}

  /** For a term that follows a whole triple. */
  static String advice(Tokens tokens) {
    int terms = 0;
    for (int at = tokens.position(); terms < 3 && isPartOfTriple(tokens.at(at)); at++) {
      boolean beginsTerm = !isSuffix(tokens.at(at)) && !tokens.at(at - 1).is("^^");
      terms += beginsTerm ? 1 : 0;
    }
    Token beforeTriple = tokens.at(tokens.position() - 3);
    if (terms == 1 && beforeTriple.is(";")) {
      return "If a new subject follows the \";\" at "
          + tokens.place(beforeTriple)
          + ", that must be a dot";
    }
    return switch (terms) {
      case 1 -> "A comma may be missing before it";
      case 2 -> "A semicolon may be missing before it";
      default -> "A dot may be missing before it";
    };
  }

  /** For a triple that ends after two terms. */
  static String adviceForMissingObject(Tokens tokens) {
    int position = tokens.position();
    if (tokens.at(position - 1).is(",")) {
      return "A list of objects does not end with a comma";
    }
    Token beforeTriple = tokens.at(position - 3);
    return beforeTriple.is(".") && tokens.at(position - 2).isIri()
        ? "To go on with the same subject, the dot at "
            + tokens.place(beforeTriple)
            + " must be a semicolon"
        : "A triple has a subject, a predicate and an object";
  }

  private static boolean isPartOfTriple(Token token) {
    return token.beginsNode() || token.is("a") || isSuffix(token);
  }

  /** What goes on a literal or a path. */
  private static boolean isSuffix(Token token) {
    return token.kind() == Kind.LANGUAGE_TAG || token.isOneOf("^^", "/", "|", "*", "+", "?");
  }
}
