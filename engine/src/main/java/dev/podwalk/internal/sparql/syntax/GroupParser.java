package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Reads what stands between braces, by section 18.2.2 of the specification. GRAPH becomes a fourth
 * term of each pattern inside it.
 */
final class GroupParser {
  /** A group with its filters still apart, since OPTIONAL tests them on the joined row. */
  private record Filtered(Op pattern, List<Expression> filters) {
    Op joined() {
      return Op.Join.of(List.of(pattern), filters);
    }
  }

  private final Context context;
  private final Tokens tokens;

  GroupParser(Context context) {
    this.context = context;
    this.tokens = context.tokens();
  }

  Op group() {
    return body(List.of()).joined();
  }

  /** Reads a group as if it began with some operands. */
  Op group(List<Op> first) {
    return body(first).joined();
  }

  private Filtered body(List<Op> first) {
    tokens.expect("{");
    List<Op> joined = new ArrayList<>(first);
    List<Expression> filters = new ArrayList<>();
    if (tokens.next().is("SELECT")) {
      joined.add(SelectParser.subSelect(context));
      tokens.expect("}");
      return new Filtered(inGraph(joined), filters);
    }
    int block = tokens.position();
    while (!tokens.takes("}")) {
      if (tokens.next().beginsNode()) {
        new TriplesParser(context, new PatternTarget(context, block, joined)).triples();
        continue;
      } else if (tokens.takes("FILTER")) {
        filters.addAll(
            ExpressionParser.conjuncts(new ExpressionParser(context).constraint("FILTER")));
      } else if (tokens.next().isOneOf("OPTIONAL", "MINUS", "BIND")) {
        joined = new ArrayList<>(List.of(appliedTo(inGraph(joined))));
        block = tokens.position();
      } else {
        joined.add(operand());
        block = tokens.position();
      }
      tokens.takes(".");
    }
    return new Filtered(inGraph(joined), filters);
  }

  /** Joins operands so that each row is of one graph, even if no pattern among them says which. */
  private Op inGraph(List<Op> operands) {
    Op joined = Op.Join.of(operands, List.of());
    return context.graph() instanceof Variable graph
            && !context.scopeOf(joined).certain().contains(graph)
        ? Op.Join.of(joined, new Op.GraphNames(graph))
        : joined;
  }

  /** BIND, OPTIONAL and MINUS act on all that stands before them in their group. */
  private Op appliedTo(Op before) {
    Token keyword = tokens.take();
    if (keyword.is("BIND")) {
      return bind(before);
    }
    Set<Variable> boundBefore = context.scopeOf(before).possible();
    Filtered right = body(List.of());
    if (keyword.is("OPTIONAL")) {
      return new Op.LeftJoin(before, right.pattern(), right.filters());
    }
    Op removed = right.joined();
    Set<Variable> shared = Scopes.shared(boundBefore, context.scopeOf(removed).possible());
    shared.removeIf(variable -> variable.equals(context.graph()));
    return new Op.Minus(before, removed, shared);
  }

  private Op bind(Op before) {
    tokens.expect("(");
    Expression value = new ExpressionParser(context).expression();
    if (!tokens.takes("AS") || !tokens.next().isVariable()) {
      throw tokens.unexpected("AS and a variable", "The value comes first: BIND(1 AS ?x)");
    }
    Variable variable = context.newVariable(tokens.take(), before);
    tokens.expect(")");
    return new Op.Extend(before, variable, value);
  }

  private Op operand() {
    if (tokens.next().is("{")) {
      List<Op> branches = new ArrayList<>();
      do {
        branches.add(group());
      } while (tokens.takes("UNION"));
      return branches.size() == 1 ? branches.get(0) : new Op.Union(branches);
    } else if (tokens.takes("GRAPH")) {
      return namedGraph(context.variableOrIri());
    } else if (tokens.next().is("VALUES")) {
      return ValuesParser.table(context);
    } else if (tokens.takes("SERVICE")) {
      return ServiceParser.service(context);
    }
    throw tokens.unexpected(
        "a triple, a keyword such as FILTER, or \"}\"", adviceFor(tokens.next()));
  }

  private static String adviceFor(Token found) {
    if (found.isOneOf("LIMIT", "OFFSET", "ORDER", "GROUP", "HAVING")) {
      return found.value() + " belongs after the closing brace";
    } else if (found.isOneOf("{|", "~")) {
      return "An annotation follows its object, with no dot between them";
    } else if (found.is("SELECT")) {
      return "A sub-select needs braces of its own";
    } else if (found.isOneOf("NOT", "EXISTS") || Signatures.namesFunction(found)) {
      return "A condition needs FILTER before it";
    } else if (found.isOneOf("=", "!=", "<", ">", "<=", ">=")) {
      return "A comparison belongs in a FILTER";
    }
    return found.isOneOf(".", ";", ",") ? "No triple ends here, so it can be left out" : "";
  }

  /** Reads the group of a GRAPH. */
  Op namedGraph(Term name) {
    if (!(name instanceof Variable variable)) {
      return Op.Join.of(new Op.GraphNames(name), inside(name).group());
    }
    int start = tokens.position() + 1;
    if (!tokens.variableNames(start, tokens.endOfLevel(start)).contains(variable.spelling())) {
      return inside(name).group();
    }
    // Inside its own braces the variable is not yet bound to the graph's name.
    Variable inner = context.names().fresh();
    return new Op.Extend(inside(inner).group(), variable, inner);
  }

  private GroupParser inside(Term graph) {
    return new GroupParser(context.with(context.names(), graph));
  }
}
