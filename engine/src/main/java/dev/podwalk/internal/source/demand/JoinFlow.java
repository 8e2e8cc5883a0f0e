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

/** Passes the demand for documents through one join, narrowed by its filters. */
final class JoinFlow {
  private final Flows flows;
  private final KeySets sets;
  private final List<Op> operands;
  private final List<Expression> filters;
  private final Map<Variable, KeySet> named = new HashMap<>();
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
                  named.put(
                      iris.variable(),
                      sets.union(iris.values().stream().map(sets::constant).toList())));
    }
    this.before = new HashMap<>(named);
    before.putAll(outside);
  }

  /**
   * A search from an object may find nothing where one from another object finds all, so each
   * operand that starts backwards from a constant gets a pass of its own.
   */
  Flow flow() {
    Flow main = pass(Flow.NOTHING, operands);
    List<Flow> passes = new ArrayList<>(List.of(main));
    for (Op start : operands) {
      if (flows.of(start, before).direction() == Direction.BACKWARD
          && flows.of(start, Map.of()).direction() == Direction.BACKWARD) {
        passes.add(
            pass(
                flows.of(start, before),
                operands.stream().filter(operand -> !operand.equals(start)).toList()));
      }
    }
    return flows.either(passes).searching(main.searched()).then(Flow.NOTHING.binding(named));
  }

  /**
   * Takes, round by round, all operands that are easiest to go through, so their order is of no
   * account.
   */
  private Flow pass(Flow start, List<Op> others) {
    Flow flow = start;
    Map<Variable, KeySet> bound = filtered(start.after(before));
    List<Op> remaining = new ArrayList<>(others);
    while (!remaining.isEmpty()) {
      List<Op> round = nextRound(remaining, bound);
      Flow step = flows.either(round.stream().map(operand -> flows.of(operand, bound)).toList());
      flow = flow.then(step);
      filtered(step.terms()).forEach(bound::putIfAbsent);
      round.forEach(operand -> narrowSubject(operand, bound));
      remaining.removeAll(round);
    }
    return flow.binding(Lookups.only(flow.terms().keySet(), bound));
  }

  private List<Op> nextRound(List<Op> remaining, Map<Variable, KeySet> bound) {
    Map<Direction, List<Op>> byDirection = new EnumMap<>(Direction.class);
    remaining.forEach(
        operand ->
            byDirection
                .computeIfAbsent(flows.of(operand, bound).direction(), key -> new ArrayList<>())
                .add(operand));
    Map.Entry<Direction, List<Op>> easiest = byDirection.entrySet().iterator().next();
    // A filter goes before its siblings, which it narrows. A guess is made only where no other
    // leads.
    Predicate<Op> first =
        switch (easiest.getKey()) {
          case FORWARD -> this::hasFilteredObject;
          case BY_CLASS, BY_PLACE -> isRootAmong(remaining);
          case BACKWARD, NOWHERE -> operand -> true;
        };
    List<Op> preferred = easiest.getValue().stream().filter(first).toList();
    return preferred.isEmpty() ? easiest.getValue() : preferred;
  }

  private static Predicate<Op> isRootAmong(List<Op> operands) {
    Set<Term> targets =
        operands.stream().flatMap(JoinFlow::linkTargets).collect(Collectors.toSet());
    return operand ->
        !(operand instanceof Op.Pattern pattern && targets.contains(pattern.subject()));
  }

  /**
   * The objects of the patterns in an operation, the nodes of its triple terms, and the IRIs that
   * it computes.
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
