package dev.podwalk.internal.operator;

import dev.podwalk.internal.algebra.Op;
import dev.podwalk.internal.algebra.Printer;
import dev.podwalk.internal.estimate.Estimate;
import dev.podwalk.internal.estimate.Estimates;
import dev.podwalk.internal.plan.JoinPlanner;
import dev.podwalk.internal.plan.JoinProblem;
import dev.podwalk.internal.plan.Plan;
import java.util.Locale;

/** Writes the plan of a query as it stands, a line for each operation, with estimated rows. */
public final class PlanText {
  private final Evaluation evaluation;
  private final Estimates estimates;
  private final boolean withActualRows;
  private final StringBuilder text = new StringBuilder();

  private PlanText(Evaluation evaluation, boolean withActualRows) {
    this.evaluation = evaluation;
    this.estimates = new Estimates(evaluation.planning().estimator(), evaluation.scopes());
    this.withActualRows = withActualRows;
  }

  /** The counts of a join's operand are those after joining it with all operands above it. */
  public static String of(Op root, Evaluation evaluation, boolean withActualRows) {
    var writer = new PlanText(evaluation, withActualRows);
    writer.write(root, "", Estimate.UNIT, 0);
    return writer.text.toString();
  }

  private void write(Op op, String prefix, Estimate input, int depth) {
    String counts =
        String.format(Locale.ROOT, "estimated %.0f", input.join(estimates.of(op)).rows())
            + (withActualRows ? ", actual " + evaluation.trace().rows(op) : "");
    String label = prefix + Printer.abbreviate(Printer.label(op));
    if (op instanceof Op.Join join && !join.operands().isEmpty()) {
      JoinProblem problem = evaluation.problem(join, input);
      JoinPlanner planner = evaluation.planning().planner();
      Plan running = evaluation.trace().plan(join);
      Plan plan = running == null ? planner.plan(problem) : running;
      String remark = planner.remark(plan, problem);
      line(label + "  [" + counts + (remark.isEmpty() ? "" : "; " + remark) + "]", depth);
      write(plan, "scan", problem, input, depth + 1);
      return;
    }
    line(label + "  [" + counts + "]", depth);
    Estimate entering = input;
    for (Op child : op.inputs()) {
      write(child, "", entering, depth + 1);
      entering = op instanceof Op.Union ? input : entering.join(estimates.of(child));
    }
  }

  private void write(Plan plan, String method, JoinProblem problem, Estimate input, int depth) {
    if (plan instanceof Plan.Pair pair) {
      write(pair.left(), method, problem, input, depth);
      String rightMethod = pair.method().name().toLowerCase(Locale.ROOT);
      if (pair.right() instanceof Plan.Leaf) {
        write(pair.right(), rightMethod, problem, problem.estimate(pair.left(), input), depth);
      } else {
        line(rightMethod + " with", depth);
        write(pair.right(), "scan", problem, Estimate.UNIT, depth + 1);
      }
    } else {
      write(
          problem.operands().get(plan.operands().get(0)), method + " #" + plan + " ", input, depth);
    }
  }

  private void line(String line, int depth) {
    text.append("  ".repeat(depth)).append(line).append('\n');
  }
}
