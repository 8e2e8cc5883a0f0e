package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTBasicGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTBind;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTBindingSet;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTConstraint;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTGraphGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTInlineData;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTMinusGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTOptionalGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTSelectQuery;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTServiceGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTTriplesSameSubjectPath;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTUnionGraphPattern;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTVar;
import org.eclipse.rdf4j.query.parser.sparql.ast.Node;
import org.jspecify.annotations.Nullable;

/**
 * Turns what stands between braces into algebra, by section 18.2.2 of the specification. GRAPH
 * becomes a fourth term of each pattern inside it.
 */
final class GroupTranslator {
  /** A blank node's variable, and the basic graph pattern in which alone its label may stand. */
  private record BlankNode(Variable variable, Object block) {}

  /** A group with its filters still apart, since OPTIONAL tests them on the joined row. */
  private record Filtered(Op pattern, List<Expression> filters) {
    Op joined() {
      return Op.Join.of(List.of(pattern), filters);
    }
  }

  final Tokens tokens;
  final Names names;
  final Scopes scopes;
  final @Nullable Term graph;
  private final Map<String, BlankNode> blankNodes;

  GroupTranslator(Tokens tokens, Names names) {
    this(tokens, names, new Scopes(), null, new HashMap<>());
  }

  private GroupTranslator(
      Tokens tokens,
      Names names,
      Scopes scopes,
      @Nullable Term graph,
      Map<String, BlankNode> blankNodes) {
    this.tokens = tokens;
    this.names = names;
    this.scopes = scopes;
    this.graph = graph;
    this.blankNodes = blankNodes;
  }

  GroupTranslator with(Names names, @Nullable Term graph) {
    return new GroupTranslator(tokens, names, scopes, graph, blankNodes);
  }

  Op translate(Node group) {
    return body(group, List.of()).joined();
  }

  /** The WHERE of a query or sub-select. */
  Op translateWhere(Node group, Node query) {
    return body(group, givenLists(query)).joined();
  }

  /** A VALUES for each variable of a query for which the app has given a list. */
  private List<Op> givenLists(Node query) {
    List<Op> lists = new ArrayList<>();
    Set<String> own = Trees.ownVariableNames(query).collect(Collectors.toSet());
    names
        .allGiven()
        .lists()
        .forEach(
            (name, values) -> {
              if (own.contains(name)) {
                Variable variable = names.variable(name);
                lists.add(
                    new Op.Table(
                        List.of(variable),
                        values.stream().distinct().map(value -> Map.of(variable, value)).toList()));
              }
            });
    return lists;
  }

  ExpressionTranslator expressions() {
    return new ExpressionTranslator(
        tokens,
        names,
        this::translate,
        aggregate -> {
          String name = FunctionNodes.setFunction(aggregate).name();
          throw tokens.errorAt(name, "an aggregate can stand only in SELECT, HAVING or ORDER BY");
        });
  }

  /** The variable that BIND or AS introduces. */
  Variable newVariable(Node node, Op before) {
    String name = ((ASTVar) node).getName();
    if (!(names.term(name) instanceof Variable variable)
        || scopes.of(before).possible().contains(variable)) {
      throw tokens.errorAt(
          "?" + name, "?" + name + " has a value already, so it cannot be assigned");
    }
    return variable;
  }

  /** VALUES. A variable with a given value loses its column, and the rows that disagree. */
  Op.Table values(Node block) {
    List<String> header =
        Trees.children(block, ASTVar.class).stream().map(ASTVar::getName).toList();
    List<Map<Variable, Value>> rows = new ArrayList<>();
    for (ASTBindingSet set : Trees.children(block, ASTBindingSet.class)) {
      if (set.jjtGetNumChildren() != header.size()) {
        throw tokens.errorAt("values", "each row of VALUES must have " + header.size() + " values");
      }
      Map<Variable, Value> row = new LinkedHashMap<>();
      boolean agrees = true;
      for (int i = 0; i < header.size(); i++) {
        Node cell = set.jjtGetChild(i);
        Value value = cell.jjtGetNumChildren() == 0 ? null : Trees.value(cell.jjtGetChild(0));
        Value given = names.given(header.get(i));
        if (value != null && given == null) {
          row.put(names.variable(header.get(i)), value);
        }
        agrees &= value == null || given == null || given.equals(value);
      }
      if (agrees) {
        rows.add(row);
      }
    }
    return new Op.Table(
        header.stream().filter(name -> names.given(name) == null).map(names::variable).toList(),
        rows);
  }

  private Filtered body(Node group, List<Op> start) {
    List<Op> joined = new ArrayList<>(start);
    List<Expression> filters = new ArrayList<>();
    Object block = new Object();
    for (Node element : elements(group)) {
      if (element instanceof ASTConstraint) {
        filters.addAll(expressions().conjuncts(element));
      } else if (element instanceof ASTTriplesSameSubjectPath) {
        Object current = block;
        joined.addAll(
            new TriplesTranslator(tokens, names, graph, label -> blankNode(label, current))
                .translate(element));
      } else {
        block = new Object();
        if (element instanceof ASTOptionalGraphPattern
            || element instanceof ASTMinusGraphPattern
            || element instanceof ASTBind) {
          joined = new ArrayList<>(List.of(applied(element, inGraph(joined))));
        } else {
          joined.add(operand(element));
        }
      }
    }
    return new Filtered(inGraph(joined), filters);
  }

  static List<Node> elements(Node group) {
    return Trees.children(group).stream()
        .flatMap(
            child ->
                child instanceof ASTBasicGraphPattern
                    ? Trees.children(child).stream()
                    : Stream.of(child))
        .toList();
  }

  /** Joins operands so that each row is of one graph, even if no pattern among them says which. */
  private Op inGraph(List<Op> operands) {
    Op joined = Op.Join.of(operands, List.of());
    return graph instanceof Variable variable && !scopes.of(joined).certain().contains(variable)
        ? Op.Join.of(joined, new Op.GraphNames(graph))
        : joined;
  }

  /** BIND, OPTIONAL and MINUS act on all that stands before them in their group. */
  private Op applied(Node element, Op before) {
    if (element instanceof ASTBind) {
      return new Op.Extend(
          before,
          newVariable(element.jjtGetChild(1), before),
          expressions().translate(element.jjtGetChild(0)));
    } else if (element instanceof ASTOptionalGraphPattern) {
      Filtered right = body(element, List.of());
      return new Op.LeftJoin(before, right.pattern(), right.filters());
    }
    Op right = translate(element.jjtGetChild(0));
    Set<Variable> shared = Scopes.shared(scopes.of(before).possible(), scopes.of(right).possible());
    shared.removeIf(variable -> variable.equals(graph));
    return new Op.Minus(before, right, shared);
  }

  private Op operand(Node element) {
    if (element instanceof ASTUnionGraphPattern) {
      List<Op> branches = new ArrayList<>();
      Node rest = element;
      for (; rest instanceof ASTUnionGraphPattern; rest = rest.jjtGetChild(1)) {
        branches.add(translate(rest.jjtGetChild(0)));
      }
      branches.add(translate(rest));
      return new Op.Union(branches);
    } else if (element instanceof ASTGraphGraphPattern) {
      return namedGraph(term(element.jjtGetChild(0)), element.jjtGetChild(1));
    } else if (element instanceof ASTInlineData) {
      return values(element);
    } else if (element instanceof ASTServiceGraphPattern service) {
      return service(service);
    } else if (element instanceof ASTSelectQuery) {
      return SelectTranslator.subSelect(this, element);
    }
    return translate(element);
  }

  private Op namedGraph(Term name, Node group) {
    if (!(name instanceof Variable variable)) {
      return Op.Join.of(new Op.GraphNames(name), with(names, name).translate(group));
    } else if (Trees.variableNames(group).noneMatch(variable.spelling()::equals)) {
      return with(names, name).translate(group);
    }
    // Inside its own braces the variable is not yet bound to the graph's name.
    Variable inner = names.fresh();
    return new Op.Extend(with(names, inner).translate(group), variable, inner);
  }

  private Op service(ASTServiceGraphPattern node) {
    GroupTranslator inside = with(names.remote(), null);
    Scopes.Scope remote = scopes.of(inside.translate(node.jjtGetChild(1)));
    Map<String, Variable> variables = new LinkedHashMap<>();
    Set<Variable> certain = new LinkedHashSet<>();

    for (Variable variable : remote.possible()) {
      if (!variable.isHidden()) {
        Variable local = names.variable(variable.name());
        variables.put(variable.name(), local);
        if (remote.certain().contains(variable)) {
          certain.add(local);
        }
      }
    }
    Op service =
        new Op.Service(
            term(node.jjtGetChild(0)),
            node.isSilent(),
            ServiceBody.text(node, inside),
            variables,
            certain);
    List<Expression> searches =
        ServiceSearches.filters(node).stream()
            .flatMap(filter -> expressions().conjuncts(filter).stream())
            .toList();
    return searches.isEmpty() ? service : Op.Join.of(List.of(service), searches);
  }

  Term term(Node variableOrIri) {
    return (Term) expressions().translate(variableOrIri);
  }

  private Term blankNode(@Nullable String label, Object block) {
    if (label == null) {
      return names.fresh();
    }
    BlankNode known = blankNodes.computeIfAbsent(label, key -> new BlankNode(names.fresh(), block));
    if (!known.block().equals(block)) {
      throw tokens.errorAt(
          "_:" + label, "_:" + label + " is used in two basic graph patterns. Use a variable");
    }
    return known.variable();
  }
}
