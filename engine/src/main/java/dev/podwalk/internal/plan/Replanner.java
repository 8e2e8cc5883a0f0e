package dev.podwalk.internal.plan;

import dev.podwalk.RestartRule;
import dev.podwalk.internal.base.settings.RestartSettings;
import dev.podwalk.internal.plan.estimate.Estimate;
import dev.podwalk.internal.plan.estimate.PatternEstimator;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Plans a join again when that is due, and restarts by cost or by the rule of Hanski et al.,
 * "Measuring the potential of client-side adaptive query optimisation for link traversal over
 * decentralised Linked Data documents".
 */
public final class Replanner implements RestartPolicy {
  private static final double PAPER_THRESHOLD = 0.33;

  /** Processing so few rows takes less time than planning again. */
  private static final double NEGLIGIBLE_WORK = 5_000;

  /**
   * How far the query's data has come.
   *
   * @param storeSize the triples read so far
   * @param growth how much more is still to come, as a multiple of that
   */
  public record Outlook(LongSupplier nanoTime, LongSupplier storeSize, DoubleSupplier growth) {}

  private final RestartSettings settings;
  private final JoinPlanner planner;
  private final PatternEstimator estimator;
  private final Outlook outlook;
  private long lastVersion;
  private long lastTime;
  private long lastWork;
  private double costAtLastRestart;
  private long workThrownAway;
  private int restarts;

  public Replanner(
      RestartSettings settings, JoinPlanner planner, PatternEstimator estimator, Outlook outlook) {
    this.settings = settings;
    this.planner = planner;
    this.estimator = estimator;
    this.outlook = outlook;
    this.lastVersion = estimator.version();
    this.lastTime = outlook.nanoTime().getAsLong();
  }

  @Override
  public @Nullable Restart consider(Progress progress, Supplier<JoinProblem> problems) {
    boolean byCost = settings.rule() == RestartRule.COST;
    // Work can grow with the square of the store, so even a modest store is worth planning for.
    double size = (double) outlook.storeSize().getAsLong();
    if (restarts >= settings.most()
        || (byCost && (double) progress.work() + size * size / 1_000 < NEGLIGIBLE_WORK)
        || !isDue(progress)) {
      return null;
    }
    JoinProblem problem = problems.get();
    Estimate current = problem.estimate(progress.plan());
    double currentCost = Math.max(current.work(), (double) progress.work());
    Double threshold =
        settings.threshold() == null && !byCost ? (Double) PAPER_THRESHOLD : settings.threshold();
    if ((threshold != null && (double) progress.rows() > threshold * current.rows())
        || (byCost && currentCost < NEGLIGIBLE_WORK)) {
      return null;
    }
    Plan fresh = planner.plan(problem);
    double freshCost = problem.estimate(fresh).work();
    if (fresh.equals(progress.plan()) || (byCost && !paysOff(progress, currentCost, freshCost))) {
      return null;
    }
    restarts++;
    // The first plan was made without any data, so the work that it wasted does not count against
    // later restarts.
    workThrownAway += restarts == 1 ? 0 : progress.work();
    costAtLastRestart = freshCost;
    lastWork = 0;
    return new Restart(
        fresh,
        String.format(
            Locale.ROOT,
            "%s is put at %.0f intermediate rows, %s at %.0f",
            progress.plan(),
            currentCost,
            fresh,
            freshCost));
  }

  private boolean isDue(Progress progress) {
    long now = outlook.nanoTime().getAsLong();
    long version = estimator.version();
    boolean due =
        settings.interval().isZero()
            ? version != lastVersion
                || (settings.rule() == RestartRule.COST && progress.work() > 2 * lastWork)
            : now - lastTime >= settings.interval().toNanos();
    if (due) {
      lastVersion = version;
      lastTime = now;
      lastWork = progress.work();
    }
    return due;
  }

  /**
   * Whether a restart is worth it. Staying costs the rest of the current plan's work; restarting
   * costs all of the fresh plan's, including the triples that it reads again.
   *
   * <p>Estimates are rough, so a restart must halve the cost. The current plan must also have done
   * as much work as all discarded plans together, which keeps the total waste linear.
   */
  private boolean paysOff(Progress progress, double currentCost, double freshCost) {
    double whole = 1 + outlook.growth().getAsDouble();
    double staying = currentCost * whole - (double) progress.work();
    boolean grown = currentCost > 2 * costAtLastRestart && progress.work() >= workThrownAway;
    return grown && staying > 2 * freshCost * whole + NEGLIGIBLE_WORK;
  }
}
