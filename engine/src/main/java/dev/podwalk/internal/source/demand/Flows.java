package dev.podwalk.internal.source.demand;

import static java.util.Objects.requireNonNull;

import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.sparql.algebra.Expression;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.OpVisitor;
import dev.podwalk.internal.sparql.algebra.Repeat;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.eclipse.rdf4j.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Derives the {@link Flow} of each operation of a query, from the flows of its inputs.
 *
 * <p>The aim is to want every document that can add a row, provided that each triple stands in its
 * subject's document. Wanting too many costs only requests, so an operation that is hard to analyse
 * lets more keys through.
 *
 * <pre>
 * pattern        see PatternFlows
 * join           see JoinFlow
 * UNION          each branch gets the same keys, and their keys are united
 * OPTIONAL       the right side gets the left side's keys, and may add variables
 * MINUS, EXISTS  the same, but no key gets out of the right side
 * path+, path*   the nodes that a step reaches are fed back into the step
 * VALUES         gives keys to each variable that all rows bind, some to a resource
 * BIND           gives keys if it returns an argument or computes an IRI
 * LIMIT          passes keys on until it has all its rows
 * </pre>
 *
 * <p>The result depends on the query and its {@link SearchStarts} alone, and not on the data or the
 * plan. Use one instance for one query, on that query's thread.
 */
final class Flows {
  /**
   * Bounds the analysis of a huge query. Further flows are {@link Flow#STUCK}, so that guided
   * traversal falls back to following every match.
   */
  private static final int MOST_FLOWS = 20_000;

  private final Scopes scopes;
  private final KeySets sets;
  private final PatternFlows patterns;
  private final ComputedIris computed;
  private final IdentityHashMap<Op, ServiceDemand> services = new IdentityHashMap<>();
  private final IdentityHashMap<Op, Map<Map<Variable, KeySet>, Flow>> known =
      new IdentityHashMap<>();
  private final Function<Op.Slice, @Nullable PageKeys> pages;
  private int made;

  Flows(
      Op root,
      OperatorContext context,
      KeySets sets,
      ComputedIris computed,
      List<ServiceDemand> services,
      SearchStarts starts,
      Function<Op.Slice, @Nullable PageKeys> pages) {
    this.pages = pages;
    this.scopes = context.scopes();
    this.sets = sets;
    this.patterns = new PatternFlows(root, sets, scopes, starts);
    this.computed = computed;
    services.forEach(demand -> this.services.put(demand.service(), demand));
  }

  /**
   * The flow of an operation. Joins ask again and again while they compare their operands, so flows
   * are remembered.
   *
   * @param op a part of the query that this instance was made for
   * @param before the keys that earlier operations give; empty for the root. Those of variables
   *     that the operation cannot see are ignored, but for {@linkplain PatternFlows#looseEnds loose
   *     ends}
   * @return a flow with direction {@link Direction#NOWHERE} if some pattern cannot be entered
   */
  Flow of(Op op, Map<Variable, KeySet> before) {
    Scopes.Scope scope = scopes.of(op);
    Map<Variable, KeySet> seen =
        Lookups.only(
            op instanceof Op.Group || op instanceof Op.Slice ? scope.passable() : scope.mentioned(),
            before);
    seen.putAll(Lookups.only(patterns.looseEnds, before));
    Map<Map<Variable, KeySet>, Flow> flows = known.computeIfAbsent(op, key -> new HashMap<>());
    Flow flow = flows.get(seen);
    if (flow == null) {
      flow = made++ > MOST_FLOWS ? Flow.STUCK : withExists(op, seen, op.accept(new Step(seen)));
      flows.put(seen, flow);
    }
    return flow;
  }

  /** Adds the needs of an operation's EXISTS patterns, which see its keys and give none. */
  private Flow withExists(Op op, Map<Variable, KeySet> before, Flow main) {
    Flow flow = main;
    for (Op pattern : op.existsPatterns()) {
      flow = flow.then(of(pattern, main.after(before)).binding(Map.of()));
    }
    return flow;
  }

  /** The flow of one operation, without its EXISTS patterns. */
  private final class Step implements OpVisitor<Flow> {
    private final Map<Variable, KeySet> before;

    Step(Map<Variable, KeySet> before) {
      this.before = before;
    }

    @Override
    public Flow visit(Op.Pattern op) {
      return patterns.of(op, before);
    }

    @Override
    public Flow visit(Op.Closure op) {
      return closure(op, before);
    }

    @Override
    public Flow visit(Op.TripleTermPattern op) {
      return patterns.of(op, before);
    }

    @Override
    public Flow visit(Op.GraphNames op) {
      KeySet graph = patterns.keysOf(op.graph(), before);
      return graph == null
          ? Flow.NOTHING
          : Flow.of(Direction.FORWARD, Map.of(), DocumentNeed.of(DocumentNeed.Kind.GRAPH, graph));
    }

    @Override
    public Flow visit(Op.Nodes op) {
      return Flow.NOTHING;
    }

    @Override
    public Flow visit(Op.Table op) {
      Map<Variable, KeySet> found = new HashMap<>();
      for (Variable variable : scopes.of(op).certain()) {
        if (op.rows().stream().anyMatch(row -> row.get(variable) instanceof Resource)) {
          found.put(variable, sets.rows(op, variable, Map.of()));
        }
      }
      return Flow.NOTHING.binding(found);
    }

    /**
     * A SERVICE that is asked by keys counts as BACKWARD until they are there, so that a join first
     * takes the operands which give them.
     */
    @Override
    public Flow visit(Op.Service op) {
      ServiceDemand demand = requireNonNull(services.get(op));
      boolean isDue = before.keySet().containsAll(demand.keys().keySet());
      return Flow.of(isDue ? Direction.FORWARD : Direction.BACKWARD, demand.values());
    }

    @Override
    public Flow visit(Op.Join op) {
      return new JoinFlow(Flows.this, sets, scopes, op, before).flow();
    }

    @Override
    public Flow visit(Op.Union op) {
      return either(op.branches().stream().map(branch -> of(branch, before)).toList());
    }

    @Override
    public Flow visit(Op.LeftJoin op) {
      Flow left = of(op.left(), before);
      if (op.filters().isEmpty()) {
        return left.then(of(op.right(), left.after(before)));
      }
      var filtered = (Op.Join) Op.Join.of(List.of(op.right()), op.filters());
      return left.then(of(filtered, left.after(before)));
    }

    @Override
    public Flow visit(Op.Minus op) {
      Flow left = of(op.left(), before);
      return left.then(of(op.right(), left.after(before)).binding(Map.of()));
    }

    @Override
    public Flow visit(Op.Extend op) {
      Flow input = of(op.input(), before);
      KeySet made = computed.of(op, input.after(before));
      return input.then(
          either(
              List.of(
                  value(op.variable(), op.value(), input.after(before)),
                  Flow.NOTHING.binding(made == null ? Map.of() : Map.of(op.variable(), made)))));
    }

    @Override
    public Flow visit(Op.Group op) {
      Flow input = of(op.input(), before);
      return op.aggregates().stream()
          .filter(aggregate -> aggregate.function().picksValue())
          .map(
              aggregate ->
                  value(aggregate.result(), aggregate.arguments().get(0), input.after(before)))
          .reduce(input, Flow::then);
    }

    @Override
    public Flow visit(Op.Order op) {
      return of(op.input(), before);
    }

    @Override
    public Flow visit(Op.Project op) {
      return of(op.input(), before);
    }

    @Override
    public Flow visit(Op.Distinct op) {
      return of(op.input(), before);
    }

    @Override
    public Flow visit(Op.Slice op) {
      Flow flow = of(op.input(), before).withEachSet(keys -> sets.untilFull(keys, op));
      PageKeys page = pages.apply(op);
      if (page == null) {
        return flow;
      }
      // A loose end only names places to search, so its keys need not wait for the rows of the sub-
      // select.
      Map<Variable, KeySet> terms = new HashMap<>(flow.keys());
      terms.replaceAll(
          (variable, keys) ->
              scopes.of(op).possible().contains(variable) && !patterns.looseEnds.contains(variable)
                  ? page.of(variable, keys)
                  : keys);
      return flow.binding(terms);
    }
  }

  /**
   * Combines flows that were derived from the same keys. Unlike {@link Flow#then}, this unites
   * their sets for each variable. An empty list gives {@link Flow#NOTHING}.
   */
  Flow either(List<Flow> flows) {
    Flow all = flows.stream().reduce(Flow.NOTHING, Flow::then);
    Map<Variable, KeySet> united = new HashMap<>();
    for (Variable variable : all.keys().keySet()) {
      united.put(
          variable,
          sets.union(
              flows.stream()
                  .map(flow -> flow.keys().get(variable))
                  .filter(Objects::nonNull)
                  .toList()));
    }
    return all.binding(united);
  }

  /** A repeated path is walked from its start if that has keys, and else from its end. */
  private Flow closure(Op.Closure path, Map<Variable, KeySet> before) {
    boolean forward = patterns.keysOf(path.start(), before) != null;
    KeySet origins = patterns.keysOf(forward ? path.start() : path.end(), before);
    if (origins == null) {
      return Flow.STUCK;
    }
    KeySet reached = sets.empty();
    Flow step =
        of(
            path.step(),
            Map.of(
                forward ? path.from() : path.to(),
                path.repeat() == Repeat.ZERO_OR_ONE ? origins : reached));
    reached.include(origins);
    KeySet stepped = step.keys().get(forward ? path.to() : path.from());
    if (stepped != null) {
      reached.include(stepped);
    }
    return step.binding(
        (forward ? path.end() : path.start()) instanceof Variable other
            ? Map.of(other, reached)
            : Map.of());
  }

  /**
   * Gives {@code target} the keys of an expression: of a term, or of the arguments that a function
   * such as COALESCE may return. Any other expression gives none.
   */
  private Flow value(Variable target, Expression expression, Map<Variable, KeySet> before) {
    if (expression instanceof Expression.Call call
        && !call.function().returnedArguments(call.arguments()).isEmpty()) {
      return either(
          call.function().returnedArguments(call.arguments()).stream()
              .map(argument -> value(target, argument, before))
              .toList());
    }
    KeySet terms =
        expression instanceof Term term
            ? patterns.keysOf(term, before)
            : sets.tripleTerm(expression);
    return terms == null ? Flow.NOTHING : Flow.NOTHING.binding(Map.of(target, terms));
  }
}
