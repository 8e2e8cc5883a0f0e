package dev.podwalk.internal.service;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.ServiceJoin;
import dev.podwalk.internal.algebra.Constant;
import dev.podwalk.internal.algebra.Op;
import dev.podwalk.internal.algebra.ParsedQuery;
import dev.podwalk.internal.algebra.Relax;
import dev.podwalk.internal.algebra.Scopes;
import dev.podwalk.internal.algebra.Variable;
import dev.podwalk.internal.source.Host;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.store.Tuples;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;

/** All SERVICE clauses of a query, each with the other inputs of its join that could narrow it. */
public final class Services implements Source {
  /** A SERVICE whose endpoint is a variable, and the values that this has taken. */
  private static final class Variadic {
    final Op.Service service;
    final KeySupply endpoints;
    int cursor;

    Variadic(Op.Service service, KeySupply endpoints) {
      this.service = service;
      this.endpoints = endpoints;
    }
  }

  private final Host host;
  private final IdentityHashMap<Op, RemoteTable> tables = new IdentityHashMap<>();
  private final IdentityHashMap<Op, RemoteInput> fixedInputs = new IdentityHashMap<>();
  private final List<RemoteInput> inputs = new ArrayList<>();
  private final List<Variadic> variadics = new ArrayList<>();
  private final List<KeySupply> supplies = new ArrayList<>();
  private boolean started;

  public Services(Host host) {
    this.host = host;
  }

  public static boolean occurIn(ParsedQuery query) {
    return contains(query.root());
  }

  public Tuples rows(Op.Service service) {
    return table(service).rows;
  }

  @Override
  public void advance() {
    if (!started && !host.settings().preview) {
      started = true;
      find(host.query().root(), List.of());
    }
    supplies.forEach(KeySupply::advance);
    for (Variadic variadic : variadics) {
      while (variadic.cursor < variadic.endpoints.keys.size()) {
        if (host.evaluation()
                .store()
                .dictionary()
                .value(variadic.endpoints.keys.get(variadic.cursor++, 0))
            instanceof IRI endpoint) {
          inputs.add(
              new RemoteInput(
                  host,
                  variadic.service,
                  table(variadic.service),
                  endpoint.stringValue(),
                  List.of()));
        }
      }
    }
    inputs.forEach(RemoteInput::advance);
  }

  @Override
  public boolean isIdle() {
    return inputs.stream().allMatch(RemoteInput::isIdle);
  }

  /** {@code partners} are operations that every answer joins with {@code op}. */
  private void find(Op op, List<Op> partners) {
    if (op instanceof Op.Service service) {
      add(service, partners);
    } else if (op instanceof Op.Join) {
      op.inputs()
          .forEach(
              operand ->
                  find(
                      operand,
                      Stream.concat(
                              partners.stream(),
                              op.inputs().stream().filter(other -> !other.equals(operand)))
                          .toList()));
    } else if (op instanceof Op.LeftJoin || op instanceof Op.Minus) {
      Op left = op.inputs().get(0);
      find(left, List.of());
      find(op.inputs().get(1), left instanceof Op.Join ? left.inputs() : List.of(left));
    } else {
      op.inputs().forEach(input -> find(input, op instanceof Op.Union ? partners : List.of()));
    }
    op.expressions()
        .forEach(
            expression ->
                expression.existsParts().forEach(exists -> find(exists.pattern(), List.of())));
  }

  private void add(Op.Service service, List<Op> partners) {
    if (service.endpoint() instanceof Variable variable) {
      KeySupply endpoints =
          supply(partners, Set.of(variable), () -> false)
              .orElseThrow(
                  () ->
                      new InvalidQueryException(
                          "SERVICE "
                              + variable
                              + ": nothing that it is joined with gives "
                              + variable
                              + " a value"));
      variadics.add(new Variadic(service, endpoints));
    } else if (!fixedInputs.containsKey(service)) {
      String endpoint = ((Constant) service.endpoint()).value().stringValue();
      var input =
          new RemoteInput(host, service, table(service), endpoint, suppliesFor(service, partners));
      fixedInputs.put(service, input);
      inputs.add(input);
    }
  }

  /**
   * A fixed method may wait only for a SERVICE before its own, or two would wait for each other.
   */
  private List<KeySupply> suppliesFor(Op.Service service, List<Op> partners) {
    ServiceJoin method = host.settings().serviceJoin;
    List<KeySupply> found = new ArrayList<>();
    if (method != ServiceJoin.HASH && !service.silent()) {
      supply(
              partners.stream().filter(partner -> !contains(partner)).toList(),
              service.certain(),
              host::isTraversalIdle)
          .ifPresent(found::add);
      for (Op partner : partners) {
        if (partner instanceof Op.Service
            && (method == ServiceJoin.ADAPTIVE || fixedInputs.containsKey(partner))) {
          supply(
                  List.of(partner),
                  service.certain(),
                  () -> fixedInputs.containsKey(partner) && fixedInputs.get(partner).hasEnded())
              .ifPresent(found::add);
        }
      }
    }
    return found;
  }

  /** Takes keys from the first partner that has some, and from all that are connected with it. */
  private Optional<KeySupply> supply(
      List<Op> partners, Set<Variable> wanted, BooleanSupplier ended) {
    Scopes scopes = host.evaluation().scopes();
    List<Op> rest = new ArrayList<>(partners.stream().map(Relax::apply).toList());
    List<Op> connected = new ArrayList<>();
    Set<Variable> bound = new HashSet<>();
    while (true) {
      Op next =
          rest.stream()
              .filter(
                  partner ->
                      !Collections.disjoint(
                          scopes.of(partner).certain(), connected.isEmpty() ? wanted : bound))
              .findFirst()
              .orElse(null);
      if (next == null) {
        break;
      }
      rest.remove(next);
      connected.add(next);
      bound.addAll(scopes.of(next).certain());
    }
    if (connected.isEmpty()) {
      return Optional.empty();
    }
    supplies.add(
        new KeySupply(Op.Join.of(connected, List.of()), Scopes.shared(wanted, bound), host, ended));
    return Optional.of(supplies.get(supplies.size() - 1));
  }

  private RemoteTable table(Op.Service service) {
    return tables.computeIfAbsent(service, key -> new RemoteTable(host, service));
  }

  private static boolean contains(Op op) {
    return op.descendants().anyMatch(Op.Service.class::isInstance);
  }
}
