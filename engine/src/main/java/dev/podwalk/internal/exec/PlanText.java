package dev.podwalk.internal.exec;

import dev.podwalk.internal.plan.JoinPlanner;
import dev.podwalk.internal.plan.JoinProblem;
import dev.podwalk.internal.plan.Plan;
import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.plan.estimate.Estimates;
import dev.podwalk.internal.sparql.algebra.Op;
import dev.podwalk.internal.sparql.algebra.Printer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Writes the plan of a query as it stands, a line for each operation, with estimated rows. */
public final class PlanText {
  private final OperatorContext context;
  private final Estimates estimates;
  private final List<PlanProfile.Step> steps = new ArrayList<>();

  private PlanText(OperatorContext context) {
    this.context = context;
    this.estimates = new Estimates(context.planning().estimator(), context.scopes());
  }

  /** The counts of a join's operand are those after joining it with all operands above it. */
  public static List<PlanProfile.Step> steps(Op root, OperatorContext context) {
    var writer = new PlanText(context);
    writer.write(root, "", Estimate.UNIT, 0);
    return writer.steps;
  }

  /** The {@link #steps} as indented lines, with IRIs cut short. */
  public static String of(Op root, OperatorContext context, boolean withActualRows) {
    var text = new StringBuilder();
    for (PlanProfile.Step step : steps(root, context)) {
      text.append("  ".repeat(step.depth())).append(Printer.abbreviate(step.label()));
      PlanProfile.Figures figures = step.figures();
      if (figures != null) {
        text.append(String.format(Locale.ROOT, "  [estimated %.0f", figures.estimatedRows()))
            .append(withActualRows ? ", actual " + figures.rows() : "")
            .append(figures.remark().isEmpty() ? "" : "; " + figures.remark())
            .append(']');
      }
      text.append('\n');
    }
    return text.toString();
  }

  private void write(Op op, String prefix, Estimate input, int depth) {
    String label = prefix + Printer.label(op);
    if (op instanceof Op.Join join && !join.operands().isEmpty()) {
      JoinProblem problem = context.problem(join, input);
      JoinPlanner planner = context.planning().planner();
      Plan running = context.trace().plan(join);
      Plan plan = running == null ? planner.plan(problem) : running;
      steps.add(
          new PlanProfile.Step(depth, label, figures(op, input, planner.remark(plan, problem))));
      write(plan, "scan", problem, input, depth + 1);
      return;
    }
    steps.add(new PlanProfile.Step(depth, label, figures(op, input, "")));
    Estimate entering = input;
    for (Op child : op.inputs()) {
      write(child, "", entering, depth + 1);
      entering = op instanceof Op.Union ? input : entering.join(estimates.of(child));
    }
  }

  private void write(Plan plan, String method, JoinProblem problem, Estimate input, int depth) {
    MultiwayJoin.Part multiway = MultiwayJoin.partOf(plan, problem.operands(), context);
    if (multiway != null) {
      if (multiway.rest() != null) {
        write(multiway.rest(), method, problem, input, depth);
      }
      line("multi-way hash join", depth);
      multiway
          .tables()
          .forEach(table -> write(new Plan.Leaf(table), "scan", problem, Estimate.UNIT, depth + 1));
    } else if (plan instanceof Plan.Pair pair) {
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

  private PlanProfile.Figures figures(Op op, Estimate input, String remark) {
    Trace trace = context.trace();
    return new PlanProfile.Figures(
        input.join(estimates.of(op)).rows(), trace.rows(op), trace.nanos(op), remark);
  }

  private void line(String label, int depth) {
    steps.add(new PlanProfile.Step(depth, label, null));
  }
}
