package dev.podwalk.internal.source.traversal;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.BuiltIn;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.NamedIris;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/** The documents that a query starts from. */
public final class Seeds {
  private Seeds() {}

  /**
   * Its dataset, else those that the user gave, else its own IRIs. A query without patterns needs
   * none.
   */
  public static List<String> of(ParsedQuery query, List<String> given) {
    if (query.selectsDataset()) {
      return query.datasetIris();
    } else if (!given.isEmpty()) {
      return given;
    }
    return query.readsDocuments() ? namedIn(query) : List.of();
  }

  /**
   * The IRIs in subject, object, GRAPH and VALUES position, and those that BIND and FILTER put
   * there, but for classes.
   */
  public static List<String> namedIn(ParsedQuery query) {
    Set<Term> classVariables =
        query.patterns().stream()
            .filter(Op.Pattern::statesClass)
            .map(Op.Pattern::object)
            .collect(Collectors.toSet());
    Set<Variable> resources = query.resourceVariables();
    return query
        .root()
        .descendants()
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
    return call.function().returnedArguments(call.arguments()).stream().flatMap(Seeds::results);
  }

  private static Stream<Value> valuesIn(Op.Table table, Set<Term> classVariables) {
    return table.rows().stream()
        .flatMap(row -> row.entrySet().stream())
        .filter(cell -> !classVariables.contains(cell.getKey()))
        .map(Map.Entry::getValue);
  }

  /** Whether an IRI is a constant such as {@code rdf:nil}, which names no data. */
  public static boolean isVocabulary(String iri) {
    return iri.startsWith("http://www.w3.org/");
  }
}
