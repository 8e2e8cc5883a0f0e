package dev.podwalk.internal.plan;

import dev.podwalk.internal.sparql.algebra.Scopes;
import dev.podwalk.internal.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Algorithm 1 of Acosta and Vidal, "Networks of Linked Data Eddies: An Adaptive Web Query
 * Processing Engine for RDF Data": star-shaped groups, smallest first, joined into a bushy tree.
 */
public final class StarPlanner implements JoinPlanner {
  @Override
  public Plan plan(JoinProblem problem) {
    List<Plan> trees = stars(problem);
    while (trees.size() > 1) {
      Plan first = trees.remove(0);
      Set<Variable> variables = problem.variables(first);
      Predicate<Plan> joins = other -> !Collections.disjoint(variables, problem.variables(other));
      Plan second = trees.stream().filter(joins).findFirst().orElse(null);
      if (second == null && hasConnectedPair(problem, trees)) {
        trees.add(first);
      } else {
        Plan partner = second == null ? trees.get(0) : second;
        trees.remove(partner);
        trees.add(new Plan.Pair(first, Plan.Method.HASH, partner));
      }
    }
    return trees.get(0);
  }

  private static boolean hasConnectedPair(JoinProblem problem, List<Plan> trees) {
    List<Variable> all = trees.stream().flatMap(tree -> problem.variables(tree).stream()).toList();
    return new HashSet<>(all).size() < all.size();
  }

  private static List<Plan> stars(JoinProblem problem) {
    List<Integer> remaining = new ArrayList<>(problem.positions());
    remaining.sort(Comparator.comparingDouble(operand -> problem.estimate(operand).rows()));
    List<Plan> stars = new ArrayList<>();
    while (!remaining.isEmpty()) {
      int centre = remaining.remove(0);
      Plan star = new Plan.Leaf(centre);
      double count = problem.estimate(centre).rows();
      for (Integer operand : List.copyOf(remaining)) {
        if (Scopes.shared(problem.variables(centre), problem.variables(operand)).size() == 1) {
          double rows = problem.estimate(operand).rows();
          star =
              new Plan.Pair(
                  star,
                  rows / problem.paging().size() * problem.paging().pageCost() <= count
                      ? Plan.Method.HASH
                      : Plan.Method.BIND,
                  new Plan.Leaf(operand));
          count += rows;
          remaining.remove(operand);
        }
      }
      stars.add(star);
    }
    return stars;
  }
}
