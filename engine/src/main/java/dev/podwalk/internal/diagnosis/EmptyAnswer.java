package dev.podwalk.internal.diagnosis;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.TripleTermPatterns;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.sparql.algebra.Wording;
import dev.podwalk.internal.store.Store;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;

/**
 * Works out why a query has no row. The store keeps only the triples that match, so near misses are
 * looked for as documents arrive, and only for the patterns that have no match yet.
 */
public final class EmptyAnswer {
  /**
   * How many comparisons of a triple with a pattern are allowed at the start. The allowance then
   * grows slowly with the triples read, so that diagnosis cannot slow a large query down.
   */
  private static final long FIRST_COMPARISONS = 50_000;

  private static final long TRIPLES_PER_COMPARISON = 100;
  private static final int MOST_WATCHED = 32;

  /** Comparing is put off, since most patterns soon find a match. This bounds what is held. */
  private static final long MOST_DEFERRED_CHARACTERS = 500_000;

  private final ParsedQuery query;
  private final Requirements needs;
  private final List<RequiredPattern> watched;
  private final List<Statement> deferred = new ArrayList<>();
  private long deferredCharacters;
  private long triplesSeen;
  private long comparisons;

  public EmptyAnswer(ParsedQuery query, Store store) {
    this.query = query;
    this.needs = Requirements.of(query, store);
    this.watched = new ArrayList<>(needs.all().limit(MOST_WATCHED).toList());
  }

  /** Looks at the triples of a document, after the store has taken those that it keeps. */
  public void inspect(List<Statement> triples) {
    triplesSeen += triples.size();
    long allowed = FIRST_COMPARISONS + triplesSeen / TRIPLES_PER_COMPARISON;
    if (watched.isEmpty() || comparisons >= allowed) {
      return;
    }
    watched.removeIf(RequiredPattern::hasMatch);
    // One document may exceed the allowance, up to a limit. The next documents are then skipped
    // until it has grown back.
    for (Statement triple : triples) {
      if (watched.isEmpty() || comparisons >= allowed + FIRST_COMPARISONS) {
        break;
      }
      defer(triple);
      comparisons += watched.size();
    }
  }

  private void defer(Statement triple) {
    deferred.add(triple);
    deferredCharacters +=
        (long) triple.getSubject().stringValue().length()
            + triple.getPredicate().stringValue().length()
            + triple.getObject().stringValue().length();
    if (deferredCharacters > MOST_DEFERRED_CHARACTERS) {
      compareDeferred();
    }
  }

  private void compareDeferred() {
    watched.forEach(required -> deferred.forEach(required::compare));
    deferred.clear();
    deferredCharacters = 0;
  }

  /** A row has been found, so there is nothing to explain. */
  public void dismiss() {
    watched.clear();
  }

  /** Says in whole sentences why there is no row. */
  public String explain() {
    if (query.root() instanceof Op.Slice slice && slice.limit() == 0) {
      return "The query has LIMIT 0.";
    }
    if (hasTripleTermAsSubject()) {
      return "A triple term is never a subject. To ask what is said about a triple, write << s p o >>, without the round brackets.";
    }
    watched.removeIf(RequiredPattern::hasMatch);
    compareDeferred();
    List<Op> order =
        Stream.<Op>concat(query.patterns().stream(), query.root().tripleTermPatterns().stream())
            .toList();
    List<RequiredPattern> unmet =
        needs.unmet().stream()
            .sorted(Comparator.comparingInt(required -> order.indexOf(required.written)))
            .toList();
    if (unmet.isEmpty()) {
      return blameOperators();
    }
    // The first pattern without matches need not be at fault: a later one may have failed to lead
    // to its documents.
    RequiredPattern first = unmet.get(0);
    return Stream.concat(
            Stream.of(first),
            unmet.stream().filter(required -> required.hint(query.wording()).isPresent()).limit(1))
        .distinct()
        .map(this::blame)
        .collect(Collectors.joining(" "));
  }

  private boolean hasTripleTermAsSubject() {
    Set<Term> tripleTerms =
        query.root().tripleTermPatterns().stream()
            .map(Op.TripleTermPattern::term)
            .collect(Collectors.toSet());
    return needs
        .all()
        .map(required -> required.written)
        .anyMatch(
            op ->
                op instanceof Op.Pattern pattern
                    && (tripleTerms.contains(pattern.subject())
                        || (pattern.subject() instanceof Constant constant
                            && constant.value().isTriple())));
  }

  private String blame(RequiredPattern required) {
    Wording wording = query.wording();
    String unmatched;
    if (required.written instanceof Op.Pattern pattern) {
      unmatched =
          (wording.paths().containsKey(pattern)
                  ? "the step " + wording.predicate(pattern) + " of "
                  : "")
              + wording.of(pattern, query.root());
    } else {
      Variable term = ((Op.TripleTermPattern) required.written).term();
      unmatched = "the triple term " + wording.of(TripleTermPatterns.written(term, query.root()));
    }
    return "Nothing that was read matches "
        + unmatched
        + " ."
        + required.hint(wording).map(hint -> " " + hint).orElse("");
  }

  private String blameOperators() {
    List<String> causes =
        query
            .root()
            .descendants()
            .flatMap(EmptyAnswer::waysToDropRows)
            .distinct()
            .sorted()
            .toList();
    String dropped =
        (causes.isEmpty() ? "the query" : String.join(" or ", causes)) + " left no row.";
    return needs.all().findAny().isPresent()
        ? "Every pattern that is needed has matches, but " + dropped
        : Character.toUpperCase(dropped.charAt(0)) + dropped.substring(1);
  }

  private static Stream<String> waysToDropRows(Op op) {
    return Stream.of(
            op instanceof Op.Join join && join.operands().size() > 1 ? "the join" : "",
            op instanceof Op.Join join && !join.filters().isEmpty() ? "a FILTER" : "",
            op instanceof Op.Minus ? "a MINUS" : "",
            op instanceof Op.Service ? "a SERVICE" : "",
            op instanceof Op.Closure ? "a path" : "",
            op instanceof Op.Table table && table.rows().isEmpty() ? "an empty VALUES" : "",
            op instanceof Op.Slice slice && slice.offset() > 0 ? "an OFFSET" : "")
        .filter(cause -> !cause.isEmpty());
  }
}
