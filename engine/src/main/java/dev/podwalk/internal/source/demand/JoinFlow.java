package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.NamedIris;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Derives the {@link Flow} of one join, by choosing the order in which keys pass through its
 * operands.
 *
 * <p>A <i>route</i> takes the operands in <i>rounds</i>. Each round takes the remaining operands
 * that have the most certain {@link Direction}, given the keys so far. These all get the same keys,
 * so their order in the query does not matter.
 *
 * <pre>{@code
 * ?firm :name ?name . ?friend :worksAt ?firm . <ann> :knows ?friend . ?friend :age ?age
 *
 * round 1  <ann> :knows ?friend                        gives ?friend
 * round 2  ?friend :worksAt ?firm . ?friend :age ?age  gives ?firm and ?age
 * round 3  ?firm :name ?name                           gives ?name
 * }</pre>
 *
 * <p>A variable keeps the keys of the first round that gives it any. Only filters narrow them: with
 * {@code FILTER(?age > 30)}, the pattern of {@code ?age} gets a round before that of {@code ?firm},
 * and only the friends over 30 go on. A filter such as {@code ?x IN (<a>, <b>)} gives keys from the
 * start, unless {@code ?x} has some from outside the join.
 *
 * <p>Operands that no key leads into come last, and make the whole flow {@link Direction#NOWHERE}.
 * A join without operands gives {@link Flow#NOTHING}.
 */
final class JoinFlow {
  private final Flows flows;
  private final KeySets sets;
  private final List<Op> operands;
  private final List<Expression> filters;

  /** The IRIs that filters require of some variables. */
  private final Map<Variable, KeySet> fromFilters = new HashMap<>();

  private final Map<Variable, KeySet> before;

  JoinFlow(Flows flows, KeySets sets, Scopes scopes, Op.Join join, Map<Variable, KeySet> outside) {
    this.flows = flows;
    this.sets = sets;
    this.operands = join.operands();
    this.filters = join.filters();
    for (Expression filter : filters) {
      NamedIris.required(filter)
          .filter(iris -> scopes.of(join).certain().contains(iris.variable()))
          .ifPresent(
              iris ->
                  fromFilters.put(
                      iris.variable(),
                      sets.union(iris.values().stream().map(sets::constant).toList())));
    }
    this.before = new HashMap<>(fromFilters);
    before.putAll(outside);
  }

  /**
   * Unites the main route with one more for each operand that must be searched from a constant
   * object. In {@code ?post :by <ann> ; :in <forum>}, the search around one object may find posts
   * that the search around the other misses, so each gets to go first.
   */
  Flow flow() {
    Flow main = route(Flow.NOTHING, operands);
    List<Flow> routes = new ArrayList<>(List.of(main));
    for (Op start : operands) {
      if (flows.of(start, before).direction() == Direction.BACKWARD
          && flows.of(start, Map.of()).direction() == Direction.BACKWARD) {
        routes.add(
            route(
                flows.of(start, before),
                operands.stream().filter(operand -> !operand.equals(start)).toList()));
      }
    }
    return flows.either(routes).searching(main.searched()).then(Flow.NOTHING.binding(fromFilters));
  }

  /** Goes on from {@code start} through the other operands, round by round. */
  private Flow route(Flow start, List<Op> others) {
    Flow flow = start;
    Map<Variable, KeySet> bound = filtered(start.after(before));
    List<Op> remaining = new ArrayList<>(others);
    while (!remaining.isEmpty()) {
      List<Op> round = nextRound(remaining, bound);
      Flow step = flows.either(round.stream().map(operand -> flows.of(operand, bound)).toList());
      flow = flow.then(step);
      filtered(step.keys()).forEach(bound::putIfAbsent);
      round.forEach(operand -> narrowSubject(operand, bound));
      remaining.removeAll(round);
    }
    return flow.binding(Lookups.only(flow.keys().keySet(), bound));
  }

  private List<Op> nextRound(List<Op> remaining, Map<Variable, KeySet> bound) {
    Map<Direction, List<Op>> byDirection = new EnumMap<>(Direction.class);
    remaining.forEach(
        operand ->
            byDirection
                .computeIfAbsent(flows.of(operand, bound).direction(), key -> new ArrayList<>())
                .add(operand));
    Map.Entry<Direction, List<Op>> easiest = byDirection.entrySet().iterator().next();
    // A pattern with a filtered object goes first, since it narrows the subjects of the others.
    // Search by class or place only if no other pattern has this subject as its object.
    Predicate<Op> first =
        switch (easiest.getKey()) {
          case FORWARD -> this::hasFilteredObject;
          case BY_CLASS, BY_PLACE -> hasUnlinkedSubjectAmong(remaining);
          case BACKWARD, NOWHERE -> operand -> true;
        };
    List<Op> preferred = easiest.getValue().stream().filter(first).toList();
    return preferred.isEmpty() ? easiest.getValue() : preferred;
  }

  private static Predicate<Op> hasUnlinkedSubjectAmong(List<Op> operands) {
    Set<Term> targets =
        operands.stream().flatMap(JoinFlow::linkTargets).collect(Collectors.toSet());
    return operand ->
        !(operand instanceof Op.Pattern pattern && targets.contains(pattern.subject()));
  }

  /**
   * The terms that an operation can lead to: the objects of its patterns, the nodes of its triple
   * terms, and the IRIs that it computes.
   */
  private static Stream<Term> linkTargets(Op operand) {
    return operand
        .descendants()
        .flatMap(
            op -> {
              if (op instanceof Op.Pattern pattern) {
                return Stream.of(pattern.object());
              } else if (op instanceof Op.TripleTermPattern term) {
                return Stream.of(term.subject(), term.object());
              }
              return (op instanceof Op.Extend bind && bind.value().computesIri())
                  ? Stream.of(bind.variable())
                  : Stream.empty();
            });
  }

  private boolean hasFilteredObject(Op operand) {
    return operand instanceof Op.Pattern pattern
        && pattern.object() instanceof Variable object
        && !sets.filtersOn(object, filters).isEmpty();
  }

  private Map<Variable, KeySet> filtered(Map<Variable, KeySet> terms) {
    Map<Variable, KeySet> passed = new HashMap<>(terms);
    passed.replaceAll((variable, keys) -> sets.filtered(keys, variable, filters));
    return passed;
  }

  /** Keeps only the subjects that have an object which passes the filters. */
  private void narrowSubject(Op operand, Map<Variable, KeySet> bound) {
    if (hasFilteredObject(operand)
        && operand instanceof Op.Pattern pattern
        && pattern.subject() instanceof Variable subject
        && pattern.object() instanceof Variable object
        && bound.containsKey(subject)) {
      Map<Variable, KeySet> given = Lookups.only(List.of(subject), bound);
      given.put(object, sets.filtered(sets.matches(pattern, object, given), object, filters));
      bound.put(subject, sets.matches(pattern, subject, given));
    }
  }
}
