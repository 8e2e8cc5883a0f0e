package dev.podwalk.internal.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.base.limit.WorkMeter;
import dev.podwalk.internal.exec.Compiler;
import dev.podwalk.internal.exec.Operator;
import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.Routing;
import dev.podwalk.internal.exec.Slots;
import dev.podwalk.internal.exec.Trace;
import dev.podwalk.internal.exec.expression.Expressions;
import dev.podwalk.internal.plan.HeuristicPlanner;
import dev.podwalk.internal.plan.estimate.ObservedEstimator;
import dev.podwalk.internal.plan.estimate.VoidTotals;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.web.parse.DocumentParser;
import dev.podwalk.internal.web.parse.Parsing;
import dev.podwalk.testing.TestEngine;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Statement;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** JMH benchmarks of parsing, the store and a join, each over 10,000 triples. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class Micro {
  private static final int SUBJECTS = 5_000;

  private final ParsedQuery query =
      Engine.parse(
          "SELECT * { ?a <urn:x:knows> ?b . ?b <urn:x:knows> ?c . ?c <urn:x:name> ?name }",
          null,
          Map.of(),
          TestEngine.SYNTAX);
  private final String text =
      IntStream.range(0, SUBJECTS)
          .mapToObj(
              number ->
                  """
      <http://pod.example/%1$d#me> <urn:x:name> "Bird %1$d" .
      <http://pod.example/%1$d#me> <urn:x:knows> <http://pod.example/%2$d#me> .
      """
                      .formatted(number, number * 7 % SUBJECTS))
          .collect(joining());
  private final byte[] plain = text.getBytes(UTF_8);

  private final List<Statement> triples = parse(plain, "application/n-triples");

  public static void main(String[] arguments) throws IOException {
    org.openjdk.jmh.Main.main(Arrays.copyOfRange(arguments, 1, arguments.length));
  }

  private static List<Statement> parse(byte[] body, String type) {
    return DocumentParser.parse(body, type, null, Parsing.local("urn:doc")).statements();
  }

  @Benchmark
  public Object parsePlainTriples() {
    return parse(plain, "application/n-triples");
  }

  @Benchmark
  public Object parseTurtle() {
    return parse(plain, "text/turtle");
  }

  @Benchmark
  public Store store() {
    var store = new Store(query, WorkMeter.unlimited());
    store.add(List.of("urn:doc"), triples);
    return store;
  }

  @Benchmark
  public int storeAndJoinInATree() {
    return join(null);
  }

  @Benchmark
  public int storeAndJoinInEddies() {
    return join(() -> Routing.bySelectivity(2));
  }

  /** The triples arrive in a hundred documents. */
  private int join(Supplier<Routing> eddies) {
    var budget = WorkMeter.unlimited();
    var store = new Store(query, budget);
    var scopes = new Scopes();
    var planning =
        new OperatorContext.Planning(
            new HeuristicPlanner(),
            new ObservedEstimator(store, new VoidTotals(List.of())),
            null,
            eddies,
            /* alwaysIncremental= */ false);
    var rows = new AtomicInteger();
    Operator root =
        Compiler.start(
            query.root(),
            new OperatorContext(
                store,
                scopes,
                new Slots(query.root(), scopes),
                new Expressions(store.dictionary(), budget, null, warning -> {}),
                budget,
                planning,
                new Trace(reason -> {}),
                service -> null),
            row -> rows.incrementAndGet());
    for (int start = 0; start < triples.size(); start += 100) {
      store.add(List.of("urn:doc"), triples.subList(start, start + 100));
      root.advance();
    }
    return rows.get();
  }
}
