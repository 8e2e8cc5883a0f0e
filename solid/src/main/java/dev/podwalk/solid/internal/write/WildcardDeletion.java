package dev.podwalk.solid.internal.write;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.NamedIris;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.UpdateOperation.Modify;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.solid.internal.write.Replacements.Removal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.LDP;

/**
 * Notices a deletion of {@code ?s ?p ?o} that reaches beyond the seeds and their members. Such a
 * pattern matches all of every document that links lead to. One whose variables the WHERE narrows,
 * as in {@code <list> :task ?s . ?s ?p ?o}, names what it deletes and is left alone.
 */
final class WildcardDeletion {
  private WildcardDeletion() {}

  static Optional<Obstacle> check(
      Modify operation,
      List<Row> rows,
      Map<Quad, Removal> removals,
      List<String> seeds,
      List<Draft> drafts) {
    ParsedQuery where = operation.where();
    List<Op.Pattern> wildcards =
        operation.deletes().stream()
            .filter(triple -> where != null && isWildcard(triple))
            .filter(triple -> where != null && !narrows(where.root(), triple.terms()))
            .toList();
    if (wildcards.isEmpty()) {
      return Optional.empty();
    }
    Set<String> within = seedsAndMembers(seeds, drafts);
    List<Draft> beyond =
        rows.stream()
            .flatMap(row -> Row.fill(wildcards, row.values(), leftOut -> {}).stream())
            .map(removals::get)
            .filter(Objects::nonNull)
            .flatMap(removal -> removal.documents().stream())
            .distinct()
            .filter(draft -> !within.contains(Urls.identity(draft.url)))
            .toList();
    return beyond.stream()
        .findFirst()
        .map(
            first ->
                new Obstacle(
                    first,
                    "the deletion of ?s ?p ?o follows links beyond the seeds and their members, to "
                        + Obstacle.list(beyond)
                        + ". GRAPH <document> keeps it to one document"));
  }

  private static boolean isWildcard(Op.Pattern triple) {
    return triple.terms().stream().allMatch(Variable.class::isInstance);
  }

  /** Whether, in each row of an operation, something that the user wrote chooses one variable. */
  private static boolean narrows(Op op, List<Term> variables) {
    if (op instanceof Op.Pattern pattern) {
      return !isWildcard(pattern) && pattern.terms().stream().anyMatch(variables::contains);
    } else if (op instanceof Op.TripleTermPattern term) {
      // A triple term pattern narrows its variables too, to the triples that are annotated.
      return Stream.of(term.subject(), term.predicate(), term.object())
          .anyMatch(variables::contains);
    } else if (op instanceof Op.Closure path) {
      return variables.contains(path.start()) || variables.contains(path.end());
    } else if (op instanceof Op.Table table) {
      return table.variables().stream().anyMatch(variables::contains);
    } else if (op instanceof Op.Union union) {
      return union.branches().stream().allMatch(branch -> narrows(branch, variables));
    } else if (op instanceof Op.Minus minus) {
      return narrows(minus.left(), variables);
    } else if (op instanceof Op.LeftJoin optional) {
      return narrows(optional.left(), variables)
          || (!mentions(optional.left(), variables) && narrows(optional.right(), variables));
    } else if (op instanceof Op.Extend bind && variables.contains(bind.variable())) {
      return true;
    } else if (op instanceof Op.Join join
        && join.filters().stream().anyMatch(filter -> names(filter, variables))) {
      return true;
    }
    return op.inputs().stream().anyMatch(input -> narrows(input, variables));
  }

  private static boolean mentions(Op op, List<Term> variables) {
    return op.patterns().stream()
        .flatMap(each -> each.terms().stream())
        .anyMatch(variables::contains);
  }

  private static boolean names(Expression filter, List<Term> variables) {
    return NamedIris.required(filter)
        .filter(named -> variables.contains(named.variable()))
        .isPresent();
  }

  /** The identities of the seeds, their members, and the redirects and descriptions of both. */
  private static Set<String> seedsAndMembers(List<String> seeds, List<Draft> drafts) {
    Map<String, List<Draft>> byIdentity =
        drafts.stream().collect(Collectors.groupingBy(draft -> Urls.identity(draft.url)));
    Set<String> within = new HashSet<>();
    Deque<String> waiting = new ArrayDeque<>(seeds);
    while (!waiting.isEmpty()) {
      String identity = Urls.identity(waiting.remove());
      if (within.add(identity)) {
        byIdentity.getOrDefault(identity, List.of()).stream()
            .flatMap(WildcardDeletion::parts)
            .forEach(waiting::add);
      }
    }
    return within;
  }

  private static Stream<String> parts(Draft draft) {
    String container = Urls.identity(draft.url);
    Stream<String> members =
        draft.stated().stream()
            .filter(triple -> container.endsWith("/") && triple.getPredicate().equals(LDP.CONTAINS))
            .map(triple -> triple.getObject().stringValue())
            .filter(member -> Urls.identity(member).startsWith(container));
    // A seed that is not found is tried as a container.
    String moved =
        draft.isAbsent() && !container.endsWith("/") ? draft.url + "/" : draft.redirect();
    return Stream.of(members, Stream.ofNullable(moved), draft.links("describedby").stream())
        .flatMap(each -> each);
  }
}
