package dev.podwalk.internal.sparql.syntax;

import static java.util.stream.Collectors.joining;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.BINDINGS;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.RBRACE;
import static org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants.VALUES;

import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTBindingsClause;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTBound;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTGraphGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTGroupCondition;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTInlineData;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTOrderCondition;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTProjectionElem;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTPropertyListPath;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTServiceGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTVar;
import org.eclipse.rdf4j.query.parser.sparql.ast.Node;
import org.eclipse.rdf4j.query.parser.sparql.ast.Token;

/**
 * The text of a SERVICE's group, with the given values written in. It walks the tokens, and asks
 * the syntax tree, whose nodes come in the same order, what place each variable stands in.
 */
final class ServiceBody {
  private static final Pattern WRITABLE_IRI = Pattern.compile("[^\\x00-\\x20<>\"{}|^`\\\\]*");
  private static final Pattern LANGUAGE = Pattern.compile("[a-zA-Z]+(-[a-zA-Z0-9]+)*");

  private final GroupTranslator groups;
  private final Iterator<Token> tokens;
  private final List<Node> searches;
  private final Deque<Node> places = new ArrayDeque<>();
  private final Deque<Node> tables = new ArrayDeque<>();
  private final List<String> words = new ArrayList<>();

  private ServiceBody(ASTServiceGraphPattern service, GroupTranslator groups) {
    this.groups = groups;
    List<Token> group =
        groups.tokens.groupAfter(service.getBeginTokenLinePos(), service.getBeginTokenColumnPos());
    this.tokens = ServiceSearches.removedFrom(group, service.isSilent()).iterator();
    this.searches = ServiceSearches.filters(service);
    collect(service.jjtGetChild(1));
  }

  static String text(ASTServiceGraphPattern service, GroupTranslator groups) {
    return new ServiceBody(service, groups).write();
  }

  /** Notes each VALUES, and the parent of each given variable outside them. */
  private void collect(Node parent) {
    for (Node child : Trees.children(parent)) {
      if (child instanceof ASTInlineData || child instanceof ASTBindingsClause) {
        tables.add(child);
      } else if (isGiven(child)) {
        places.add(parent);
      } else if (!searches.contains(child)) {
        collect(child);
      }
    }
  }

  private boolean isGiven(Node node) {
    return node instanceof ASTVar variable && groups.names.given(variable.getName()) != null;
  }

  private String write() {
    while (tokens.hasNext()) {
      Token token = tokens.next();
      Value given = Tokens.isVariable(token) ? groups.names.given(token.image.substring(1)) : null;
      if (given != null) {
        writeIn(token.image, given, places.remove());
        continue;
      }
      words.add(token.image);
      if (token.kind == VALUES || token.kind == BINDINGS) {
        narrow(tables.remove());
      }
    }
    return String.join(" ", words);
  }

  private void writeIn(String variable, Value value, Node place) {
    if (place instanceof ASTBound) {
      // Takes the place of "BOUND (", and the closing bracket follows.
      words.subList(words.size() - 2, words.size()).clear();
      words.add("( true");
    } else if (place instanceof ASTProjectionElem && place.jjtGetNumChildren() == 1) {
      dropColumn(place);
    } else if (place instanceof ASTGroupCondition || place instanceof ASTOrderCondition) {
      words.add("( " + written(variable, value) + " )");
    } else if (!value.isIRI()
        && (place instanceof ASTPropertyListPath
            || place instanceof ASTGraphGraphPattern
            || place instanceof ASTServiceGraphPattern)) {
      throw groups.tokens.errorAt(
          variable,
          variable
              + " names a predicate, graph or endpoint inside SERVICE, so its value must be an IRI");
    } else {
      words.add(written(variable, value));
    }
  }

  /** Leaves out a column whose value is given. If all are, a dummy keeps the SELECT valid. */
  private void dropColumn(Node column) {
    List<Node> columns = Trees.children(column.jjtGetParent());
    if (columns.get(0).equals(column)
        && columns.stream()
            .allMatch(each -> isGiven(each.jjtGetChild(each.jjtGetNumChildren() - 1)))) {
      words.add("( 1 AS " + groups.tokens.unusedVariable(words.size()) + " )");
    }
  }

  /** Keeps the rows that agree with the given values, without their columns. */
  private void narrow(Node block) {
    if (Trees.children(block).stream().noneMatch(this::isGiven)) {
      return;
    }
    Token skipped = tokens.next();
    while (skipped.kind != RBRACE) {
      skipped = tokens.next();
    }
    Op.Table table = groups.values(block);
    words.add(
        table.variables().stream().map(Variable::toString).collect(joining(" ", "( ", " ) {")));
    for (Map<Variable, Value> row : table.rows()) {
      words.add(
          table.variables().stream()
              .map(
                  column ->
                      row.containsKey(column)
                          ? written(column.toString(), row.get(column))
                          : "UNDEF")
              .collect(joining(" ", "( ", " )")));
    }
    words.add("}");
  }

  private String written(String variable, Value value) {
    if (value instanceof IRI && WRITABLE_IRI.matcher(value.stringValue()).matches()) {
      return "<" + value.stringValue() + ">";
    }
    if (value instanceof Literal literal) {
      String label = quoted(literal.getLabel());
      String language = literal.getLanguage().orElse(null);
      if (language == null) {
        return literal.getDatatype().equals(XSD.STRING)
            ? label
            : label + "^^" + written(variable, literal.getDatatype());
      } else if (LANGUAGE.matcher(language).matches()) {
        return label + "@" + language;
      }
    }
    throw groups.tokens.errorAt(
        variable,
        "the value of "
            + variable
            + " cannot be sent to a SERVICE: SPARQL cannot write a blank node, or a malformed IRI or language tag");
  }

  /** SPARQL reads code point escapes before strings, so a "u" after a backslash is escaped too. */
  private static String quoted(String label) {
    String escaped =
        label
            .replace("\\", "\\\\")
            .replace("\\u", "\\\\" + "u0075")
            .replace("\\U", "\\\\" + "u0055")
            .replace("\"", "\\\"")
            .replace("\n", "\\n")
            .replace("\r", "\\r");
    return '"' + escaped + '"';
  }
}
