package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the clauses that all forms of query and a sub-select share, and stacks them on the WHERE in
 * the order of sections 18.2.4 and 18.2.5 of the specification.
 */
final class SelectParser {
  private final Context context;
  private final Tokens tokens;
  private final boolean isSubSelect;
  private final int start;
  private final Aggregates aggregates;
  private final ExpressionParser withAggregates;
  private final Projection projection;
  private boolean projects;
  private boolean isDistinct;

  /** The query begins at the next token. */
  SelectParser(Context context, boolean isSubSelect) {
    this.context = context;
    this.tokens = context.tokens();
    this.isSubSelect = isSubSelect;
    this.start = tokens.position();
    this.aggregates = new Aggregates(context);
    this.withAggregates = new ExpressionParser(context, aggregates::read);
    this.projection = new Projection(context, isSubSelect);
  }

  static Op subSelect(Context outer) {
    Set<String> columns = Projection.namesAhead(outer.tokens());
    VariableNames names = columns.isEmpty() ? outer.names() : outer.names().subSelect(columns);
    var parser = new SelectParser(outer.with(names, outer.graph()), true);
    parser.selectClause();
    return parser.modifiers(parser.where());
  }

  /** The columns, once {@link #modifiers} has run. */
  List<Variable> variables() {
    return List.copyOf(projection.variables());
  }

  void selectClause() {
    tokens.expect("SELECT");
    projects = true;
    isDistinct = tokens.takes("DISTINCT");
    if (!isDistinct) {
      tokens.takes("REDUCED");
    }
    projection.read(withAggregates);
  }

  Op where() {
    if (!tokens.takes("WHERE") && !tokens.next().is("{")) {
      throw tokens.unexpected("WHERE or \"{\"");
    }
    return new GroupParser(context).group(givenLists(tokens.endOfLevel(start)));
  }

  /** Reads the WHERE of an update, as {@code SELECT *}. WITH gives it a graph. */
  Op whereOfUpdate(@Nullable Term graph) {
    List<Op> operands = givenLists(tokens.endOfLevel(start + 1));
    var groups = new GroupParser(context);
    if (graph != null) {
      operands.add(groups.namedGraph(graph));
    }
    Op where = graph == null ? groups.group(operands) : Op.Join.of(operands, List.of());
    return new Op.Project(withColumns(where), variables());
  }

  /** A VALUES for each variable of this query for which the app has given a list. */
  private List<Op> givenLists(int end) {
    List<Op> lists = new ArrayList<>();
    Set<String> own = context.names().allGiven().lists().isEmpty() ? Set.of() : ownVariables(end);
    context
        .names()
        .allGiven()
        .lists()
        .forEach(
            (name, values) -> {
              if (own.contains(name)) {
                Variable variable = context.names().variable(name);
                lists.add(
                    new Op.Table(
                        List.of(variable),
                        values.stream().distinct().map(value -> Map.of(variable, value)).toList()));
              }
            });
    return lists;
  }

  /** The variables of this query, but for those that stand only in its sub-selects. */
  private Set<String> ownVariables(int end) {
    Set<String> names = new HashSet<>();
    int at = start;
    while (at < end) {
      if (tokens.at(at).isVariable()) {
        names.add(tokens.at(at).value());
      }
      at = at > start && tokens.at(at).is("SELECT") ? tokens.endOfLevel(at) : at + 1;
    }
    return names;
  }

  /** Reads all that follows the WHERE, and gives the whole query. */
  Op modifiers(Op where) {
    Set<Variable> keys = new LinkedHashSet<>();
    Op keyed = takesBy("GROUP") ? groupKeys(where, keys) : where;
    List<Expression> having = tokens.takes("HAVING") ? havingConditions() : List.of();
    List<Op.SortKey> order = takesBy("ORDER") ? sortKeys() : List.of();
    Map<String, Long> counts = limitAndOffset();

    boolean isGrouped = !keys.isEmpty() || !aggregates.isEmpty();
    Op op = Op.Join.of(List.of(isGrouped ? aggregates.group(where, keyed, keys) : where), having);
    if (tokens.next().isOneOf("VALUES", "BINDINGS")) {
      op = Op.Join.of(op, ValuesParser.table(context));
    }
    checkNoClauseFollows();
    if (isGrouped) {
      projection.checkGroupedBy(keys);
    }
    op = withColumns(op);
    op = order.isEmpty() ? op : new Op.Order(op, order);
    if (projects) {
      Set<Variable> graph = Scopes.variablesIn(Collections.singleton(context.graph()));
      op = new Op.Project(op, List.copyOf(Scopes.union(projection.variables(), graph)));
    }
    return sliced(isDistinct ? new Op.Distinct(op) : op, counts);
  }

  private Op withColumns(Op op) {
    return projection.addTo(op, () -> tokens.variableNames(start, tokens.position()));
  }

  private boolean takesBy(String keyword) {
    boolean isNext = tokens.takes(keyword);
    if (isNext) {
      tokens.expect("BY");
    }
    return isNext;
  }

  /** Adds the variables of GROUP BY to {@code keys}, and computes those that are expressions. */
  private Op groupKeys(Op where, Set<Variable> keys) {
    var expressions = new ExpressionParser(context);
    Op input = where;
    do {
      Token name = null;
      Expression value;
      if (tokens.takes("(")) {
        value = expressions.expression();
        name = tokens.takes("AS") ? tokens.expect(Kind.VARIABLE, "a variable") : null;
        tokens.expect(")");
      } else {
        value = key(expressions, "GROUP BY");
      }
      if (name == null && value instanceof Variable variable) {
        keys.add(variable);
      } else {
        Variable key =
            name == null ? context.names().fresh() : context.newVariable(name, Op.Join.UNIT);
        input = new Op.Extend(input, key, value);
        context.scopeOf(input);
        keys.add(key);
      }
    } while (beginsKey());
    return input;
  }

  private boolean beginsKey() {
    return tokens.next().isVariable() || ExpressionParser.beginsConstraint(tokens.next());
  }

  private Expression key(ExpressionParser expressions, String clause) {
    if (!beginsKey()) {
      throw tokens.unexpected("a variable, or an expression in brackets");
    }
    return tokens.next().isVariable()
        ? context.variable(ServiceBody.Place.KEY)
        : expressions.constraint(clause);
  }

  /** The grammar wants brackets around each condition, but earlier releases did not. */
  private List<Expression> havingConditions() {
    List<Expression> conditions = new ArrayList<>();
    do {
      boolean isBareIri = tokens.next().isIri() && !tokens.afterNext().is("(");
      Expression condition =
          ExpressionParser.beginsConstraint(tokens.next()) && !isBareIri
              ? withAggregates.constraint("HAVING")
              : withAggregates.expression();
      conditions.addAll(ExpressionParser.conjuncts(condition));
    } while (beginsKey() || tokens.next().beginsLiteral() || tokens.next().is("!"));
    return conditions;
  }

  private List<Op.SortKey> sortKeys() {
    List<Op.SortKey> keys = new ArrayList<>();
    do {
      if (tokens.next().isOneOf("ASC", "DESC")) {
        boolean ascending = tokens.take().is("ASC");
        keys.add(new Op.SortKey(withAggregates.bracketed(), ascending));
      } else {
        keys.add(new Op.SortKey(key(withAggregates, "ORDER BY"), true));
      }
    } while (beginsKey() || tokens.next().isOneOf("ASC", "DESC"));
    return keys;
  }

  /** The numbers by their keywords, which may come in either order. */
  private Map<String, Long> limitAndOffset() {
    Map<String, Long> counts = new HashMap<>();
    while (tokens.next().isOneOf("LIMIT", "OFFSET") && !counts.containsKey(tokens.next().value())) {
      String keyword = tokens.take().value();
      if (tokens.next().kind() != Kind.INTEGER || tokens.next().isSignedNumber()) {
        throw tokens.unexpected("a whole number without a sign");
      }
      Token number = tokens.take();
      try {
        counts.put(keyword, Long.parseLong(number.value()));
      } catch (NumberFormatException e) {
        throw tokens.error(number, "bad term: " + keyword + " can be at most " + Long.MAX_VALUE);
      }
    }
    return counts;
  }

  private void checkNoClauseFollows() {
    Token next = tokens.next();
    String expected = isSubSelect ? "\"}\"" : "the end of the query";
    if (next.isOneOf("GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET")) {
      throw tokens.unexpected(
          expected,
          "Each clause stands once, in this order: GROUP BY, HAVING, ORDER BY, LIMIT, VALUES");
    } else if (next.isOneOf("FILTER", "OPTIONAL", "BIND", "MINUS") && !isSubSelect) {
      throw tokens.unexpected(expected, next.value() + " belongs inside the braces of the WHERE");
    } else if (next.is(",")) {
      throw tokens.unexpected(expected, "Keys are parted by spaces, not commas");
    }
  }

  private Op sliced(Op op, Map<String, Long> counts) {
    long offset = counts.getOrDefault("OFFSET", 0L);
    long limit = counts.getOrDefault("LIMIT", Op.Slice.UNLIMITED);
    if (!isSubSelect) {
      offset = Objects.requireNonNullElse(context.names().allGiven().offset(), offset);
      limit = Objects.requireNonNullElse(context.names().allGiven().limit(), limit);
    }
    return offset == 0 && limit == Op.Slice.UNLIMITED
        ? op
        : new Op.Slice(op, offset, limit, context.graph() instanceof Variable graph ? graph : null);
  }
}
