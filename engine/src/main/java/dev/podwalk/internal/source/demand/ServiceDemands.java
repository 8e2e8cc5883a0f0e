package dev.podwalk.internal.source.demand;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides by which keys each SERVICE may be asked. If its rows lead to documents, it must not wait
 * for keys from the patterns over those documents, since each would wait for the other. It then
 * takes keys only from VALUES, from earlier services, and from the patterns that those and the
 * constants lead to from subject to object.
 */
final class ServiceDemands {
  private final KeySets sets;
  private final Scopes scopes;
  private final Set<Variable> inPatterns = new HashSet<>();

  private ServiceDemands(Op root, KeySets sets, Scopes scopes, boolean followsLinks) {
    this.sets = sets;
    this.scopes = scopes;
    if (followsLinks) {
      root.patterns().forEach(pattern -> inPatterns.addAll(Scopes.variablesIn(pattern.terms())));
      root.descendants()
          .filter(Op.Closure.class::isInstance)
          .forEach(path -> inPatterns.addAll(scopes.of(path).certain()));
    }
  }

  static List<ServiceDemand> of(Op root, KeySets sets, Scopes scopes, boolean followsLinks) {
    return root.services().isEmpty()
        ? List.of()
        : new ServiceDemands(root, sets, scopes, followsLinks).of(root);
  }

  private List<ServiceDemand> of(Op root) {
    boolean anyLeads = root.services().stream().anyMatch(service -> !links(service).isEmpty());
    var safe = new SemiJoins(sets, scopes, anyLeads);
    JoinOrder order = (join, given) -> servicesLast(join, given, safe);
    List<Lookup> safely = Lookups.of(root, safe, scopes, order);
    List<Lookup> anyhow =
        anyLeads ? Lookups.of(root, new SemiJoins(sets, scopes, false), scopes, order) : safely;
    List<ServiceDemand> demands = new ArrayList<>();
    Set<Op> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Op.Service service : root.services()) {
      if (seen.add(service)) {
        demands.add(demand(service, placesOf(service, safely), placesOf(service, anyhow)));
      }
    }
    return demands;
  }

  @SuppressWarnings("ReferenceEquality") // Equal clauses in two places have rows of their own.
  private static List<Lookup> placesOf(Op.Service service, List<Lookup> lookups) {
    return lookups.stream().filter(lookup -> lookup.op() == service).toList();
  }

  private Set<Variable> links(Op.Service service) {
    return Scopes.shared(scopes.of(service).possible(), inPatterns);
  }

  private ServiceDemand demand(Op.Service service, List<Lookup> safely, List<Lookup> anyhow) {
    Map<Variable, KeySet> keys = keysInAll(safely, service.certain());
    Map<Variable, KeySet> values = new LinkedHashMap<>();
    scopes
        .of(service)
        .possible()
        .forEach(variable -> values.put(variable, sets.rows(service, variable, keys)));
    Set<Variable> endpoint = Scopes.variablesIn(List.of(service.endpoint()));
    return new ServiceDemand(
        service,
        keys,
        keysInAll(anyhow, service.certain()),
        safely.size() == 1 ? partners(service, safely.get(0)) : List.of(),
        keysInAll(anyhow, endpoint).values().stream().findFirst().orElse(null),
        values,
        links(service));
  }

  /** The translation puts some clauses into several places, and all of them must be served. */
  private Map<Variable, KeySet> keysInAll(List<Lookup> places, Set<Variable> variables) {
    Map<Variable, KeySet> keys = new LinkedHashMap<>();
    for (Variable variable : variables) {
      if (!places.isEmpty()
          && places.stream().allMatch(place -> place.keys().containsKey(variable))) {
        keys.put(
            variable,
            sets.union(
                places.stream().map(place -> requireNonNull(place.keys().get(variable))).toList()));
      }
    }
    return keys;
  }

  private List<ServiceDemand.Partner> partners(Op.Service service, Lookup place) {
    Op.Join join = place.join();
    List<ServiceDemand.Partner> partners = new ArrayList<>();
    for (Op operand :
        join == null || !links(service).isEmpty() ? place.before() : join.operands()) {
      if (operand instanceof Op.Service other
          && !other.equals(service)
          && !other.silent()
          && other.endpoint() instanceof Constant) {
        Scopes.shared(service.certain(), other.certain())
            .forEach(
                variable ->
                    partners.add(
                        new ServiceDemand.Partner(
                            other, variable, sets.rows(other, variable, Map.of()))));
      }
    }
    return partners;
  }

  /**
   * Puts the operands with a SERVICE last. Among them, those go first whose endpoint is known, then
   * those for which there are keys; ties keep the order of the text.
   */
  private List<Op> servicesLast(Op.Join join, Map<Variable, KeySet> given, SemiJoins semiJoins) {
    List<Op> ordered = new ArrayList<>();
    List<Op> remaining = new ArrayList<>();
    join.operands()
        .forEach(operand -> (operand.services().isEmpty() ? ordered : remaining).add(operand));
    Comparator<Op> preference =
        Comparator.<Op, Boolean>comparing(
                operand ->
                    operand.services().stream()
                        .anyMatch(
                            service ->
                                service.endpoint() instanceof Variable endpoint
                                    && semiJoins.of(endpoint, ordered, List.of(), given) == null))
            .thenComparing(
                operand ->
                    scopes.of(operand).certain().stream()
                        .allMatch(
                            variable -> semiJoins.of(variable, ordered, List.of(), given) == null));
    while (!remaining.isEmpty()) {
      ordered.add(remaining.remove(remaining.indexOf(Collections.min(remaining, preference))));
    }
    return ordered;
  }
}
