package dev.podwalk.internal.source.service;

import static java.util.Objects.requireNonNull;

import dev.podwalk.InvalidQueryException;
import dev.podwalk.ServiceJoin;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.source.Intake;
import dev.podwalk.internal.source.Source;
import dev.podwalk.internal.source.SourceIo;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.KeySet;
import dev.podwalk.internal.source.demand.ServiceDemand;
import dev.podwalk.internal.source.demand.Subscription;
import dev.podwalk.internal.sparql.algebra.Constant;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;

/** All SERVICE clauses of a query, each asked for what demand needs of it. */
public final class Services implements Source {
  private final ServiceJoin method;
  private final long maxRowBytes;
  private final SourceIo io;
  private final OperatorContext context;
  private final Demand demand;
  private final Intake intake;
  private final IdentityHashMap<Op, RemoteInput> byClause = new IdentityHashMap<>();
  private final List<RemoteInput> inputs = new ArrayList<>();
  private final AdaptiveJoin adaptiveJoin = new AdaptiveJoin();
  private int started;

  public Services(
      ServiceJoin method,
      long maxRowBytes,
      SourceIo io,
      OperatorContext context,
      Demand demand,
      Intake intake) {
    this.method = method;
    this.maxRowBytes = maxRowBytes;
    this.io = io;
    this.context = context;
    this.demand = demand;
    this.intake = intake;
  }

  @Override
  public void start() {
    Subscription subscription = demand.graph().newSubscription();
    demand.services().forEach(clause -> subscribe(clause, subscription));
  }

  private void subscribe(ServiceDemand clause, Subscription subscription) {
    Op.Service service = clause.service();
    var table =
        new RemoteTable(
            service,
            demand.inputs().rowsOf(service),
            context.store().dictionary(),
            context.meter());
    KeySet endpoints = clause.endpoints();
    String name = "SERVICE " + service.endpoint();
    if (service.endpoint() instanceof Constant endpoint) {
      name = endpoint.value().stringValue();
      RemoteInput input = add(clause, table, name, null);
      byClause.put(service, input);
      adaptiveJoin.add(new ScanEstimates(input, clause, table, this::progressOf));
      Stream.of(clause.keys(), clause.lastResort())
          .forEach(keys -> keys.values().forEach(subscription::watch));
      clause.partners().forEach(partner -> subscription.watch(partner.keys()));
    } else if (endpoints == null) {
      throw new InvalidQueryException(
          name + ": nothing that it is joined with gives " + service.endpoint() + " a value");
    } else {
      table.output.node.dependOn(endpoints);
      forEachIri(subscription, endpoints, url -> add(clause, table, url, "the query's data"));
    }
    followLinks(clause, name, subscription);
  }

  private void followLinks(ServiceDemand clause, String from, Subscription subscription) {
    for (Variable variable : clause.leadsToDocuments()) {
      KeySet values = requireNonNull(clause.values().get(variable));
      demand.inputs().documents.followLinksFrom(values);
      forEachIri(
          subscription, values, iri -> intake.follow(iri, from, "SERVICE gives " + variable));
    }
  }

  private void forEachIri(Subscription subscription, KeySet keys, Consumer<String> action) {
    subscription.forEach(
        keys,
        key -> {
          if (context.store().dictionary().value(key) instanceof IRI iri) {
            action.accept(iri.stringValue());
          }
        });
  }

  private RemoteInput add(
      ServiceDemand clause, RemoteTable table, String url, @Nullable String from) {
    var input =
        new RemoteInput(
            new RemoteEndpoint(
                url,
                from,
                new RemoteQueries(clause.service()),
                io,
                maxRowBytes,
                new AtomicBoolean()),
            clause,
            table,
            demand.graph(),
            method);
    inputs.add(input);
    return input;
  }

  private @Nullable ScanProgress progressOf(Op.Service service) {
    return requireNonNull(byClause.get(service)).progress();
  }

  @Override
  public void advance() {
    while (started < inputs.size()) {
      inputs.get(started++).start();
    }
    inputs.forEach(RemoteInput::advance);
    adaptiveJoin.reconsider();
  }
}
