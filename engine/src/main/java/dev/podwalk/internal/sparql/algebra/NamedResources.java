package dev.podwalk.internal.sparql.algebra;

import dev.podwalk.internal.base.url.Urls;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/** Finds the things on the Web that a query names. */
final class NamedResources {
  private NamedResources() {}

  /**
   * The IRIs in subject, object, GRAPH and VALUES position, and those that BIND and FILTER put
   * there, but for classes.
   */
  static List<String> in(Op root) {
    Set<Term> classVariables =
        root.patterns().stream()
            .filter(Op.Pattern::statesClass)
            .map(Op.Pattern::object)
            .collect(Collectors.toSet());
    Set<Variable> resources = ParsedQuery.resourceVariables(root);
    return root.descendants()
        .flatMap(
            op ->
                op instanceof Op.Table table
                    ? valuesIn(table, classVariables)
                    : Stream.concat(
                        constants(ParsedQuery.resourceTerms(op)), inExpressions(op, resources)))
        .flatMap(ParsedQuery::resourcesIn)
        .filter(Value::isIRI)
        .map(Value::stringValue)
        .filter(Urls::isHttp)
        .distinct()
        .toList();
  }

  private static Stream<Value> constants(Stream<? extends Expression> expressions) {
    return expressions
        .filter(Constant.class::isInstance)
        .map(constant -> ((Constant) constant).value());
  }

  private static Stream<Value> inExpressions(Op op, Set<Variable> resources) {
    if (op instanceof Op.Extend bind) {
      return resources.contains(bind.variable())
          ? constants(results(bind.value()))
          : Stream.empty();
    }
    return op.expressions().stream()
        .flatMap(filter -> NamedIris.required(filter).stream())
        .filter(named -> resources.contains(named.variable()))
        .flatMap(named -> named.values().stream());
  }

  /** What an expression may return as it is, or as a node of a triple term. */
  private static Stream<Expression> results(Expression expression) {
    if (!(expression instanceof Expression.Call call)) {
      return Stream.of(expression);
    } else if (call.function() == BuiltIn.TRIPLE) {
      List<Expression> parts = call.arguments();
      return Stream.concat(
          results(parts.get(0)),
          parts.get(1).equals(Constant.TYPE) ? Stream.empty() : results(parts.get(2)));
    } else if (call.function() == BuiltIn.IRI
        && call.arguments().get(0) instanceof Constant text
        && Urls.isHttp(text.value().stringValue())) {
      return Stream.of(
          new Constant(SimpleValueFactory.getInstance().createIRI(text.value().stringValue())));
    }
    return call.function().returnedArguments(call.arguments()).stream()
        .flatMap(NamedResources::results);
  }

  private static Stream<Value> valuesIn(Op.Table table, Set<Term> classVariables) {
    return table.rows().stream()
        .flatMap(row -> row.entrySet().stream())
        .filter(cell -> !classVariables.contains(cell.getKey()))
        .map(Map.Entry::getValue);
  }
}
