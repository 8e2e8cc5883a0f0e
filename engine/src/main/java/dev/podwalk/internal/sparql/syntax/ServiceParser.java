package dev.podwalk.internal.sparql.syntax;

import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a SERVICE. Its group is parsed only to learn its variables, and is sent as text. */
final class ServiceParser {
  private ServiceParser() {}

  /** Reads from after the keyword. */
  static Op service(Context context) {
    Tokens tokens = context.tokens();
    boolean isSilent = tokens.takes("SILENT");
    Term endpoint = context.variableOrIri();
    int start = tokens.position();
    Context inside = context.with(context.names().remote(), null);
    Scopes.Scope remote = context.scopeOf(new GroupParser(inside).group());
    int end = tokens.position();

    Map<String, Variable> variables = new LinkedHashMap<>();
    Set<Variable> certain = new LinkedHashSet<>();
    for (Variable variable : remote.possible()) {
      if (!variable.isHidden()) {
        Variable local = context.names().variable(variable.name());
        variables.put(variable.name(), local);
        if (remote.certain().contains(variable)) {
          certain.add(local);
        }
      }
    }
    boolean mayMoveSearches = !isSilent && !context.names().isRemote();
    Map<Integer, Integer> searches = ServiceSearches.find(context, start, end, mayMoveSearches);
    String body = new ServiceBody(inside, searches).text(start, end);
    Op service = new Op.Service(endpoint, isSilent, body, variables, certain);

    List<Expression> filters = new ArrayList<>();
    for (int search : searches.keySet()) {
      Expression condition =
          tokens.reread(search, () -> new ExpressionParser(context).constraint("FILTER"));
      filters.addAll(ExpressionParser.conjuncts(condition));
    }
    return filters.isEmpty() ? service : Op.Join.of(List.of(service), filters);
  }
}
