package dev.podwalk.internal.source.demand;

import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.exec.expression.CompiledExpression;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import dev.podwalk.internal.store.Dictionary;
import dev.podwalk.internal.store.Index;
import dev.podwalk.internal.store.Store;
import dev.podwalk.internal.store.Tuples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Resource;
import org.jspecify.annotations.Nullable;

/** The IRIs that a BIND makes out of strings, and the nodes that it takes out of triple terms. */
final class ComputedIris {
  /** Values that belong together: those of one variable, or of several that share a subject. */
  private record Part(List<Variable> variables, Tuples rows) {}

  private final KeySets sets;
  private final OperatorContext context;
  private final Inputs inputs;

  ComputedIris(KeySets sets, OperatorContext context, Inputs inputs) {
    this.sets = sets;
    this.context = context;
    this.inputs = inputs;
  }

  /**
   * Null if the BIND computes no IRI, or one that cannot be known from its input's triples and
   * tables.
   */
  @Nullable KeySet of(Op.Extend bind, Map<Variable, KeySet> given) {
    Expression value = inlined(bind.value(), bind.input());
    if (!bind.value().computesIri() || value.isVolatile() || !value.existsParts().isEmpty()) {
      return null;
    }
    KeySet result = sets.empty();
    List<Part> parts = new ArrayList<>();
    Set<Variable> open = new LinkedHashSet<>(context.scopes().mentioned(value));
    for (List<Op.Pattern> star : stars(open, bind.input())) {
      parts.add(star(star, result));
      open.removeAll(parts.get(parts.size() - 1).variables());
    }
    open.forEach(variable -> parts.add(single(variable, bind.input(), given, result)));
    List<Variable> columns = parts.stream().flatMap(part -> part.variables().stream()).toList();
    CompiledExpression compiled = context.expressions().compile(value, columns::indexOf);
    Consumer<int[]> evaluate =
        row -> {
          if (compiled.evaluate(row) instanceof Resource node) {
            result.add(context.store().dictionary().id(node));
          }
        };
    if (parts.isEmpty()) {
      evaluate.accept(new int[0]);
    }
    parts.forEach(
        part ->
            result.rules.add(
                new Rule(
                    part.rows()::size, row -> combine(parts, part, row, new int[0], evaluate))));
    return result;
  }

  private void combine(
      List<Part> rest, Part fixed, int fixedRow, int[] start, Consumer<int[]> action) {
    context.meter().step();
    if (rest.isEmpty()) {
      action.accept(start);
      return;
    }
    Part part = rest.get(0);
    IntStream rows =
        part.equals(fixed) ? IntStream.of(fixedRow) : IntStream.range(0, part.rows().size());
    rows.forEach(
        row ->
            combine(
                rest.subList(1, rest.size()),
                fixed,
                fixedRow,
                IntStream.concat(Arrays.stream(start), Arrays.stream(part.rows().get(row)))
                    .toArray(),
                action));
  }

  /** Writes out the variables that earlier BINDs give. */
  private static Expression inlined(Expression expression, Op input) {
    if (expression instanceof Expression.Call call) {
      return new Expression.Call(
          call.function(),
          call.arguments().stream().map(argument -> inlined(argument, input)).toList());
    }
    return input
        .descendants()
        .flatMap(
            op ->
                op instanceof Op.Extend earlier && earlier.variable().equals(expression)
                    ? Stream.of(inlined(earlier.value(), earlier.input()))
                    : Stream.<Expression>empty())
        .findFirst()
        .orElse(expression);
  }

  /**
   * Groups patterns by their subject. Values are combined only within a subject, since combining
   * those of different subjects would make IRIs that no row has.
   */
  private static List<List<Op.Pattern>> stars(Set<Variable> variables, Op input) {
    Map<Term, List<Op.Pattern>> bySubject = new LinkedHashMap<>();
    for (Variable variable : variables) {
      List<Op.Pattern> binding =
          input.patterns().stream().filter(pattern -> pattern.object().equals(variable)).toList();
      if (binding.size() == 1 && binding.get(0).subject() instanceof Variable subject) {
        bySubject.computeIfAbsent(subject, key -> new ArrayList<>()).add(binding.get(0));
      }
    }
    return bySubject.entrySet().stream()
        .filter(
            star ->
                star.getValue().size() > 1 || variables.stream().anyMatch(star.getKey()::equals))
        .map(Map.Entry::getValue)
        .toList();
  }

  private Part star(List<Op.Pattern> star, KeySet result) {
    List<Variable> variables =
        Stream.concat(Stream.of(star.get(0).subject()), star.stream().map(Op.Pattern::object))
            .map(Variable.class::cast)
            .toList();
    var rows = new Tuples(variables.size(), context.meter());
    for (Op.Pattern pattern : star) {
      Tuples triples = context.store().tuplesFor(pattern);
      int[] constants = context.store().key(pattern.terms());
      result.dependOn(inputs.matchesOf(pattern));
      result.rules.add(
          Rule.once(
              () ->
                  context
                      .store()
                      .forEachIndexed(
                          pattern,
                          constants,
                          triple -> addObjects(star, new int[] {triple[Store.SUBJECT]}, rows))));
      result.rules.add(
          Rule.onEachMatch(
              triples,
              constants,
              triple -> addObjects(star, new int[] {triples.get(triple, Store.SUBJECT)}, rows)));
    }
    return new Part(variables, rows);
  }

  private void addObjects(List<Op.Pattern> star, int[] start, Tuples rows) {
    context.meter().step();
    if (start.length > star.size()) {
      rows.add(start);
      return;
    }
    Op.Pattern pattern = star.get(start.length - 1);
    Tuples triples = context.store().tuplesFor(pattern);
    int[] key = context.store().key(pattern.terms());
    key[Store.SUBJECT] = start[0];
    IntConsumer goOn =
        object -> {
          int[] longer = Arrays.copyOf(start, start.length + 1);
          longer[start.length] = object;
          addObjects(star, longer, rows);
        };
    context.store().forEachIndexed(pattern, key, triple -> goOn.accept(triple[Store.OBJECT]));
    Index index = triples.index(Tuples.boundColumns(key));
    for (int triple = index.first(key); triple != Tuples.NONE; triple = index.next(triple)) {
      goOn.accept(triples.get(triple, Store.OBJECT));
    }
  }

  private Part single(Variable variable, Op input, Map<Variable, KeySet> given, KeySet result) {
    var rows = new Tuples(1, context.meter());
    if (!context.scopes().of(input).certain().contains(variable)) {
      rows.add(Dictionary.UNBOUND);
    }
    KeySet known = given.get(variable);
    (known != null ? Stream.of(known) : input.descendants().flatMap(op -> valuesIn(op, variable)))
        .forEach(keys -> result.onEach(keys, rows::add));
    return new Part(List.of(variable), rows);
  }

  private Stream<KeySet> valuesIn(Op op, Variable variable) {
    if (!context.scopes().of(op).possible().contains(variable)) {
      return Stream.empty();
    } else if (op instanceof Op.Pattern pattern) {
      return Stream.of(sets.matches(pattern, variable, Map.of()));
    } else if (op instanceof Op.TripleTermPattern parts) {
      return Stream.of(sets.matches(parts, variable, Map.of()));
    } else if (op instanceof Op.Table table) {
      return Stream.of(sets.rows(table, variable, Map.of()));
    }
    return op instanceof Op.Service service
        ? Stream.of(sets.rows(service, variable, Map.of()))
        : Stream.empty();
  }
}
