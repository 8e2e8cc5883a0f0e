package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.sparql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The columns of a SELECT. They are read first, and can be added only once the rest is read. */
final class Projection {
  /** {@code (value AS name)}; or, if it is not {@code assigned}, a variable alone. */
  private record Column(Token name, Expression value, boolean assigned) {}

  private final Context context;
  private final Tokens tokens;
  private final boolean isSubSelect;
  private final List<Column> columns = new ArrayList<>();
  private final Set<Variable> projected = new LinkedHashSet<>();
  private @Nullable Token star;

  Projection(Context context, boolean isSubSelect) {
    this.context = context;
    this.tokens = context.tokens();
    this.isSubSelect = isSubSelect;
  }

  /** Looks ahead from a SELECT for the names of its columns. Empty for {@code SELECT *}. */
  static Set<String> namesAhead(Tokens tokens) {
    Set<String> names = new HashSet<>();
    int at = tokens.position() + (tokens.afterNext().isOneOf("DISTINCT", "REDUCED") ? 2 : 1);
    for (; tokens.at(at).isVariable() || tokens.at(at).is("("); at++) {
      boolean isAssigned = tokens.at(at).is("(");
      at = isAssigned ? tokens.endOfLevel(at + 1) : at;
      names.add(tokens.at(isAssigned ? at - 1 : at).value());
    }
    return names;
  }

  void read(ExpressionParser expressions) {
    if (tokens.next().is("*")) {
      star = tokens.take();
      return;
    }
    while (tokens.next().isVariable() || tokens.next().is("(")) {
      Token first = tokens.next();
      columns.add(
          first.isVariable()
              ? new Column(first, context.variable(ServiceBody.Place.COLUMN), false)
              : assigned(expressions));
    }
    Token next = tokens.next();
    if (columns.isEmpty() || !next.isOneOf("FROM", "WHERE", "{")) {
      throw tokens.unexpected(
          columns.isEmpty() ? "a variable, \"(\" or \"*\"" : "another column, or WHERE",
          adviceFor(next));
    }
  }

  private static String adviceFor(Token found) {
    if (found.is(",")) {
      return "Columns are parted by spaces, not commas";
    } else if (found.is("AS") || Signatures.namesFunction(found)) {
      return "A computed column needs brackets and a name: (COUNT(?x) AS ?count)";
    } else if (found.is("DISTINCT")) {
      return "DISTINCT stands once, right after SELECT";
    }
    return found.is("*") ? "A SELECT has either * or named columns" : "";
  }

  private Column assigned(ExpressionParser expressions) {
    tokens.expect("(");
    Expression value = expressions.expression();
    if (!tokens.takes("AS")) {
      throw tokens.unexpected("AS", "A computed column needs a name: (COUNT(?x) AS ?count)");
    }
    Token name = tokens.expect(Kind.VARIABLE, "a variable");
    tokens.expect(")");
    return new Column(name, value, true);
  }

  /** The columns, once {@link #addTo} has run. */
  Set<Variable> variables() {
    return projected;
  }

  /** A group has one value only for each of its keys and aggregates. */
  void checkGroupedBy(Set<Variable> keys) {
    if (star != null) {
      throw tokens.error(star, "SELECT * cannot be used with grouping. Name the columns");
    }
    Set<Variable> allowed = new HashSet<>(keys);
    for (Column column : columns) {
      for (Variable used : Scopes.variablesIn(column.value().parts().toList())) {
        if (!used.isHidden() && !allowed.contains(used)) {
          throw tokens.error(
              column.name(),
              "?" + used.spelling() + " is neither in GROUP BY nor inside an aggregate");
        }
      }
      boolean isKey = !allowed.add(context.names().variable(column.name().value()));
      if (isKey && column.assigned() && tokens.declaresVersion12()) {
        throw tokens.error(
            column.name(),
            tokens.excerpt(column.name()) + " has a value already, so it cannot be assigned");
      }
    }
  }

  /**
   * Computes the columns. If none is named, they are those of {@code mentioned} that can be bound.
   */
  Op addTo(Op op, Supplier<Set<String>> mentioned) {
    return columns.isEmpty() ? withAllColumns(op, mentioned.get()) : withNamedColumns(op);
  }

  private Op withAllColumns(Op op, Set<String> mentioned) {
    Op result = op;
    Set<Variable> possible = context.scopeOf(op).possible();
    for (String name : mentioned) {
      Variable variable = context.names().variable(name);
      if (!isSubSelect && context.names().term(name) instanceof Constant given) {
        result = new Op.Extend(result, variable, given);
        projected.add(variable);
      } else if (possible.contains(variable)) {
        projected.add(variable);
      }
    }
    return result;
  }

  private Op withNamedColumns(Op op) {
    Op result = op;
    for (Column column : columns) {
      Variable variable = context.names().variable(column.name().value());
      if (column.assigned()) {
        result = new Op.Extend(result, context.newVariable(column.name(), result), column.value());
      } else if (column.value() instanceof Constant given) {
        if (isSubSelect) {
          // The outer query has the given value too, so no column need carry it there.
          continue;
        }
        result = new Op.Extend(result, variable, given);
      }
      projected.add(variable);
    }
    return result;
  }
}
