package dev.podwalk.internal.exec;

import dev.podwalk.internal.base.limit.MemoryAccount;
import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.exec.expression.Expressions;
import dev.podwalk.internal.plan.HeuristicPlanner;
import dev.podwalk.internal.plan.RestartPolicy;
import dev.podwalk.internal.plan.estimate.ObservedEstimator;
import dev.podwalk.internal.plan.estimate.VoidTotals;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.Tuples;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Values;

/** The operators of one query, fed by hand, with their steps and memory counted. */
final class LocalQuery {
  final MemoryAccount memory = new MemoryAccount(Long.MAX_VALUE);
  final Op root;
  final OperatorContext context;
  long rows;
  long restarts;

  /** Is given each row of the answer. */
  RowSink listener = row -> {};

  /** In units of about a thousand. */
  long steps;

  private final Operator operator;

  /** Each join restarts whenever it is asked to. */
  LocalQuery(String text) {
    ParsedQuery query = Engine.parse(TestWeb.PREFIXES + text, null, Map.of(), TestEngine.SYNTAX);
    var meter = new WorkMeter(memory, () -> steps++);
    var store = new Store(query, meter);
    var scopes = new Scopes();
    root = query.root();
    RestartPolicy always =
        (progress, problem) -> new RestartPolicy.Restart(progress.plan(), "forced");
    context =
        new OperatorContext(
            store,
            scopes,
            new Slots(root, scopes),
            new Expressions(store.dictionary(), meter, null, warning -> {}),
            meter,
            new OperatorContext.Planning(
                new HeuristicPlanner(),
                new ObservedEstimator(store, new VoidTotals(List.of())),
                () -> always,
                null,
                /* alwaysIncremental= */ false),
            new Trace(reason -> restarts++),
            service -> new Tuples(0, meter));
    operator =
        Compiler.start(
            root,
            context,
            row -> {
              rows++;
              listener.accept(row);
            });
  }

  /** Adds a document in which the subjects from {@code first} up to {@code end} have one object. */
  LocalQuery add(String predicate, int first, int end) {
    return add(
        IntStream.range(first, end)
            .mapToObj(
                subject ->
                    Values.getValueFactory()
                        .createStatement(
                            Values.iri("urn:x:s" + subject),
                            Values.iri("urn:x:" + predicate),
                            Values.iri("urn:x:o")))
            .toList());
  }

  LocalQuery add(List<Statement> triples) {
    context.store().add(List.of("urn:x:document"), triples);
    operator.advance();
    return this;
  }

  boolean needsMoreData() {
    return context.trace().needsMoreData(root);
  }

  LocalQuery end() {
    context.store().seal();
    operator.end();
    memory.close();
    return this;
  }
}
