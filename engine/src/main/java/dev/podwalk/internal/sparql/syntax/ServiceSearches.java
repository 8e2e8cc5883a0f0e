package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.FunctionName;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Keeps {@code pw:matches} from an endpoint, which would not know it and might answer with no rows.
 * A FILTER of the SERVICE's own group is tested here instead, which gives the same rows. Any other
 * call is refused, and so is one under SILENT, whose row for a failure the filter would remove.
 */
final class ServiceSearches {
  private ServiceSearches() {}

  /**
   * The conditions to test here, among the tokens of a SERVICE's group: for the position at which
   * each begins, the position after it.
   */
  static Map<Integer, Integer> find(Context context, int start, int end, boolean mayMove) {
    Tokens tokens = context.tokens();
    Map<Integer, Integer> searches = new LinkedHashMap<>();
    int depth = 0;
    int at = start;
    while (at < end) {
      if (isCall(context, at)) {
        throw tokens.error(
            tokens.at(at),
            "an endpoint does not know pw:matches, and Podwalk cannot test it in this place."
                + " Move it after the closing brace of the SERVICE");
      }
      depth += tokens.at(at).nestingChange();
      boolean isOwnFilter = mayMove && depth == 1 && tokens.at(at).is("FILTER");
      at++;
      int after = isOwnFilter ? endOfSearch(context, at) : at;
      if (after > at) {
        searches.put(at, after);
        at = after;
      }
    }
    return searches;
  }

  /**
   * The position after a condition that has a call and no EXISTS, which needs the endpoint's data.
   * For any other condition, its start.
   */
  private static int endOfSearch(Context context, int start) {
    Tokens tokens = context.tokens();
    boolean hasCall = false;
    int depth = 0;
    for (int at = start; !tokens.at(at).is("{"); at++) {
      hasCall |= isCall(context, at);
      depth += tokens.at(at).nestingChange();
      if (depth == 0 && tokens.at(at).is(")")) {
        return hasCall ? at + 1 : start;
      }
    }
    return start;
  }

  private static boolean isCall(Context context, int at) {
    Token token = context.tokens().at(at);
    return token.isIri()
        && context.tokens().at(at + 1).is("(")
        && context.terms().expanded(token).equals(FunctionName.WORD_SEARCH);
  }
}
