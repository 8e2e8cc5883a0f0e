package dev.podwalk.internal.source.fragment;

import dev.podwalk.internal.exec.OperatorContext;
import dev.podwalk.internal.plan.JoinPlanner;
import dev.podwalk.internal.plan.JoinProblem;
import dev.podwalk.internal.plan.Paging;
import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.plan.estimate.Estimates;
import dev.podwalk.internal.plan.estimate.PatternEstimator;
import dev.podwalk.internal.source.demand.Demand;
import dev.podwalk.internal.source.demand.JoinOrder;
import dev.podwalk.internal.source.demand.KeySet;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Term;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The planner's order for each join, with one exception: a pattern that only documents match comes
 * after the one that leads to those documents. In {@code ?k :name ?n . ?club :member ?k}, if names
 * are in the members' own documents, the members must be asked for first. Otherwise each pattern
 * would wait for the other's keys, and rows would be lost.
 *
 * <p>A pattern gets its keys from the left side of its own join in the plan. In {@code ((1 bind 2)
 * hash (3 bind 4))}, 1 and 3 are scanned side by side, and 4 is probed by the matches of 3 alone. A
 * plan that had to be reordered is run left-deep.
 */
final class ProbeOrder implements JoinOrder {
  /** What is known of the datasets when the plan is made. */
  record Knowledge(PatternEstimator counts, Paging paging, boolean areTheOnlySeeds) {}

  /**
   * How an operand is joined.
   *
   * @param leftOperands how many operands, directly before it, form the join's left side
   * @param leftHeight the height of that side
   */
  record Step(Plan.Method method, int leftOperands, int leftHeight) {
    /** An operand that begins a tree, and so has keys only from outside the join. */
    static final Step FIRST = new Step(Plan.Method.BIND, 0, 0);
  }

  final List<String> remarks = new ArrayList<>();

  private final JoinPlanner planner;
  private final Knowledge datasets;
  private final OperatorContext context;
  private final Scopes scopes;
  private final Demand demand;
  private final IdentityHashMap<Op, Step> steps = new IdentityHashMap<>();

  ProbeOrder(JoinPlanner planner, Knowledge datasets, OperatorContext context, Demand demand) {
    this.planner = planner;
    this.datasets = datasets;
    this.context = context;
    this.scopes = context.scopes();
    this.demand = demand;
  }

  Step stepOf(Op operand) {
    return steps.getOrDefault(operand, Step.FIRST);
  }

  @Override
  public List<Op> feeding(List<Op> ordered, int position) {
    // An operation may stand in several places of a query. Its step is that of the last place, so
    // it may count more left operands than there are here.
    int leftOperands = Math.min(position, stepOf(ordered.get(position)).leftOperands());
    return ordered.subList(position - leftOperands, position);
  }

  @Override
  public List<Op> of(Op.Join join, Map<Variable, KeySet> given) {
    var problem =
        new JoinProblem(
            join.operands(),
            Estimate.of(1, given.keySet()),
            new Estimates(datasets.counts(), scopes),
            scopes,
            datasets.paging(),
            context.meter());
    Plan plan = planner.plan(problem);
    remarks.add((plan + " " + planner.remark(plan, problem)).strip());
    join.operands().forEach(steps::remove);
    noteSteps(plan, join.operands());
    List<Op> remaining =
        new ArrayList<>(plan.operands().stream().map(join.operands()::get).toList());
    List<Op> ordered = new ArrayList<>();
    Set<Variable> bound = new HashSet<>(given.keySet());
    boolean reordered = false;
    while (!remaining.isEmpty()) {
      int next = next(remaining, bound, reordered);
      reordered |= next > 0;
      ordered.add(remaining.remove(next));
      bound.addAll(scopes.of(ordered.get(ordered.size() - 1)).possible());
    }
    if (reordered) {
      noteLeftDeep(ordered);
    }
    return ordered;
  }

  private void noteSteps(Plan plan, List<Op> operands) {
    if (plan instanceof Plan.Pair pair) {
      noteSteps(pair.left(), operands);
      noteSteps(pair.right(), operands);
      Op first = operands.get(pair.right().operands().get(0));
      steps.put(
          first,
          pair.right() instanceof Plan.Leaf
              ? new Step(pair.method(), pair.left().operands().size(), pair.left().height())
              : new Step(Plan.Method.HASH, 0, 0));
    }
  }

  /** Keeps each operand's method, and puts all operands before it on its left side. */
  private void noteLeftDeep(List<Op> ordered) {
    for (int position = 0; position < ordered.size(); position++) {
      Op operand = ordered.get(position);
      steps.put(operand, new Step(stepOf(operand).method(), position, Math.max(0, position - 1)));
    }
  }

  /**
   * The position of the operand to take next. After a reordering, the plan's order may no longer
   * keep operands connected, so that is checked here.
   */
  private int next(List<Op> remaining, Set<Variable> bound, boolean reordered) {
    IntPredicate unblocked =
        i ->
            remaining.get(i).services().isEmpty()
                || IntStream.range(0, remaining.size())
                    .noneMatch(
                        other ->
                            other != i
                                && demand.isNarrowedBy(remaining.get(i), remaining.get(other)));
    IntPredicate ready = unblocked.and(i -> isFound(remaining.get(i), remaining, bound));
    IntPredicate best =
        ready.and(
            i ->
                (i == 0 && !reordered)
                    || !Collections.disjoint(bound, scopes.of(remaining.get(i)).possible()));
    return Stream.of(best, ready, unblocked)
        .flatMap(
            test -> IntStream.range(0, remaining.size()).filter(test).boxed().findFirst().stream())
        .findFirst()
        .orElse(0);
  }

  /** Whether the documents that an operand reads are found without the operands that remain. */
  private boolean isFound(Op operand, List<Op> remaining, Set<Variable> bound) {
    Set<Variable> subjects = subjectsInDocuments(operand);
    if (datasets.areTheOnlySeeds()
        && !subjects.isEmpty()
        && Collections.disjoint(bound, scopes.of(operand).possible())) {
      return false;
    }
    subjects.removeAll(bound);
    return subjects.stream()
        .noneMatch(
            subject ->
                remaining.stream()
                    .anyMatch(
                        other ->
                            scopes.of(other).possible().contains(subject)
                                && !subjectsInDocuments(other).contains(subject)));
  }

  /** The subjects of the patterns that no dataset matches. */
  private Set<Variable> subjectsInDocuments(Op operand) {
    List<Term> subjects = new ArrayList<>();
    if (demand.followsLinks()) {
      operand
          .descendants()
          .forEach(
              op -> {
                if (op instanceof Op.Pattern pattern && isInDocuments(pattern)) {
                  subjects.add(pattern.subject());
                } else if (op instanceof Op.Closure path
                    && path.patterns().stream().anyMatch(this::isInDocuments)) {
                  subjects.add(path.start());
                }
              });
    }
    return Scopes.shared(Scopes.variablesIn(subjects), scopes.of(operand).possible());
  }

  private boolean isInDocuments(Op.Pattern pattern) {
    return datasets.counts().estimate(pattern).rows() == 0;
  }
}
