package dev.podwalk.solid.internal.write;

import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.TripleTerm;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Modify;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.sparql.algebra.Wording;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;

/**
 * Warns of the template triples that SPARQL leaves out silently, where that is a mistake or may
 * lose a value.
 */
final class LeftOutTriples {
  private LeftOutTriples() {}

  /**
   * @param followsDeletion whether an earlier operation has deleted something
   */
  static List<String> warnings(Modify operation, List<Row> rows, boolean followsDeletion) {
    ParsedQuery where = operation.where();
    Wording wording = where == null ? new Wording(Map.of(), Map.of()) : where.wording();
    List<Variable> bindable = where == null ? List.of() : where.variables();
    // An optional value that is missing from both templates is not lost.
    Set<Variable> optional =
        variables(operation.deletes().stream())
            .filter(bindable::contains)
            .collect(Collectors.toSet());
    Map<String, Integer> counts = new LinkedHashMap<>();
    Set<String> afterDeletion = new HashSet<>();
    for (Row row : rows) {
      for (Op.Pattern triple : row.leftOut()) {
        List<Variable> unbound =
            variables(Stream.of(triple))
                .filter(variable -> row.values().getValue(variable.name()) == null)
                .toList();
        boolean deletes = followsDeletion || !row.deletes().isEmpty();
        boolean isMistake = unbound.isEmpty() || !bindable.containsAll(unbound);
        if (isMistake || (deletes && !optional.containsAll(unbound))) {
          String problem = wording.of(triple) + " was left out, since " + why(triple, row, unbound);
          counts.merge(problem, 1, Integer::sum);
          if (deletes) {
            afterDeletion.add(problem);
          }
        }
      }
    }
    Stream<String> inserts =
        counts.entrySet().stream()
            .map(
                each ->
                    (afterDeletion.contains(each.getKey()) ? "the DELETE goes ahead, but " : "")
                        + "in %d of %d rows the INSERT of %s"
                            .formatted(each.getValue(), rows.size(), each.getKey()));
    Stream<String> deletes =
        variables(operation.deletes().stream())
            .filter(variable -> !rows.isEmpty() && !bindable.contains(variable))
            .map(variable -> "the WHERE has no " + variable + ", so no triple with it is deleted");
    return Stream.concat(inserts, deletes).toList();
  }

  private static String why(Op.Pattern triple, Row row, List<Variable> unbound) {
    Value subject =
        triple.subject() instanceof Variable variable
            ? row.values().getValue(variable.name())
            : triple.subject() instanceof Constant constant ? constant.value() : null;
    if (unbound.isEmpty()
        && (subject instanceof Triple || triple.subject() instanceof TripleTerm)) {
      return "its subject is a triple term. To say something about a triple, write << s p o >>";
    }
    return unbound.isEmpty()
        ? "its subject is a literal, or its predicate or graph is no IRI"
        : unbound.stream().map(Term::toString).collect(joining(" and ", "", " had no value"));
  }

  private static Stream<Variable> variables(Stream<Op.Pattern> triples) {
    return triples
        .flatMap(triple -> triple.terms().stream())
        .flatMap(TripleTerm::leaves)
        .filter(Variable.class::isInstance)
        .map(Variable.class::cast)
        .distinct();
  }
}
