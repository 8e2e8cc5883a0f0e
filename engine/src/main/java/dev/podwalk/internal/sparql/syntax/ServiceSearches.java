package dev.podwalk.internal.sparql.syntax;

import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.FILTER;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.LBRACE;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.LPAREN;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.NIL;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.RPAREN;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.TRUE;

import dev.podwalk.internal.sparql.algebra.FunctionName;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTConstraint;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTFunctionCall;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTIRI;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTServiceGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.Node;
import org.eclipse.rdf4j.query.parser.sparql.ast.Token;

/**
 * Keeps {@code pw:matches} from an endpoint, which would not know it and might answer with no rows.
 * A FILTER of the SERVICE's own group is tested here instead, which gives the same rows. Any other
 * call is refused, and so is one under SILENT, whose row for a failure the filter would remove.
 */
final class ServiceSearches {
  private static final String FUNCTION = "<" + FunctionName.WORD_SEARCH + ">";

  private ServiceSearches() {}

  /** The filters that are tested here. */
  static List<Node> filters(ASTServiceGraphPattern service) {
    return GroupTranslator.elements(service.jjtGetChild(1)).stream()
        .filter(element -> element instanceof ASTConstraint)
        .filter(filter -> Trees.descendants(filter).anyMatch(ServiceSearches::isCall))
        .toList();
  }

  private static boolean isCall(Node node) {
    return node instanceof ASTFunctionCall
        && ((ASTIRI) node.jjtGetChild(0)).getValue().equals(FunctionName.WORD_SEARCH);
  }

  /** The tokens of a SERVICE's group, with {@code FILTER(true)} for each of those filters. */
  static List<Token> removedFrom(List<Token> group, boolean isSilent) {
    List<Token> kept = new ArrayList<>();
    int depth = 0;
    for (int at = 0; at < group.size(); at++) {
      Token token = group.get(at);
      if (isCall(group, at)) {
        throw Tokens.error(
            token,
            "an endpoint does not know pw:matches, and Podwalk cannot test it in this place."
                + " Move it after the closing brace of the SERVICE");
      }
      kept.add(token);
      depth += Tokens.nestingChange(token);
      if (token.kind == FILTER && depth == 1 && !isSilent) {
        int end = endOfSearch(group, at);
        if (end > at) {
          kept.add(Tokens.made(LPAREN, "(", token));
          kept.add(Tokens.made(TRUE, "true", token));
          kept.add(Tokens.made(RPAREN, ")", token));
          at = end;
        }
      }
    }
    return kept;
  }

  /**
   * The last token of a filter, if it has a call and no EXISTS, which needs the endpoint's data.
   */
  private static int endOfSearch(List<Token> group, int filter) {
    boolean hasCall = false;
    int depth = 0;
    for (int at = filter + 1; group.get(at).kind != LBRACE; at++) {
      hasCall |= isCall(group, at);
      depth += Tokens.nestingChange(group.get(at));
      if (depth == 0 && (group.get(at).kind == RPAREN || group.get(at).kind == NIL)) {
        return hasCall ? at : filter;
      }
    }
    return filter;
  }

  private static boolean isCall(List<Token> group, int at) {
    return group.get(at).image.equals(FUNCTION) && group.get(at + 1).image.startsWith("(");
  }
}
