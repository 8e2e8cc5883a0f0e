package dev.podwalk.internal.diagnosis;

import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.TripleTerm;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds the variables that a query returns although nothing in it binds them. */
public final class UnboundVariables {
  private UnboundVariables() {}

  /** A warning for each, with the variable that may have been meant. */
  public static List<String> warnings(ParsedQuery query, Scopes scopes) {
    Scopes.Scope scope = scopes.of(query.root());
    Set<Variable> returned = new LinkedHashSet<>(query.variables());
    query
        .template()
        .forEach(
            triple ->
                returned.addAll(
                    Scopes.variablesIn(
                        triple.terms().stream().flatMap(TripleTerm::leaves).toList())));
    returned.removeAll(scope.possible());
    return returned.stream()
        .map(
            unbound ->
                unbound
                    + " is in the result, but nothing in the query binds it"
                    + scope.mentioned().stream()
                        .filter(
                            other ->
                                !returned.contains(other)
                                    && looksLike(unbound.name(), other.name()))
                        .findFirst()
                        .map(other -> ". Did you mean " + query.wording().of(other) + "?")
                        .orElse(""))
        .toList();
  }

  private static boolean looksLike(String name, String other) {
    return name.equalsIgnoreCase(other) || Similarity.ofWords(name, other) < Similarity.FAR;
  }
}
