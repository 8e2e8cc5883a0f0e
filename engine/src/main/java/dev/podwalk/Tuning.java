package dev.podwalk;

/** The constants of the published algorithms, named as in their papers. */
public enum Tuning {
  /** CROP: the cost of processing one row, in requests. Default 0.001. */
  PHI(0.001, 0, Double.MAX_VALUE),
  /** CROP: how strongly bind joins high in a plan are discounted. Default 4. */
  DELTA(4, 0, Double.MAX_VALUE),
  /** CROP: how many plans are kept for each set of patterns. Default 5. */
  T(5, 1, 100),
  /** CROP: the block size. The default, 0, means 4 below six patterns and else 2. */
  K(0, 0, 8),
  /** CROP: the robustness below which another plan is sought. Default 0.05. */
  RHO(0.05, 0, 1),
  /** CROP: the least ratio of the cheapest plan's cost to that of a robust one. Default 0.3. */
  GAMMA(0.3, 0, 1),
  /**
   * Polymorphic bind join: the probes allowed for each page that a scan would take. A value that is
   * set holds for every join. Otherwise it is 1, divided by the square root of the height of the
   * join's left side if that is a join too.
   */
  LAMBDA(1, 0, Double.MAX_VALUE),
  /** Polymorphic hash join: the requests expected for each probe. Default 1. */
  EPSILON(1, 0, Double.MAX_VALUE),
  /** The smoothed rate limiter: the weight of the latest response time. Default 0.1. */
  SMOOTHING(0.1, 0.001, 1),
  /** Pareto planning: 1 prunes with the maximal-benefit bound (DP), 0 without (DPU). Default 1. */
  BOUND(1, 0, 1),
  /**
   * Pareto planning: the share of a document's cost that is saved when a further pattern uses it. 0
   * plans without sharing (DPS). Default 1.
   */
  B(1, 0, 1),
  /**
   * Pareto planning: the cost, in requests, of one triple or row in a selection, union or join.
   * Default 0.
   */
  H(0, 0, 1);

  private final double defaultValue;
  private final double least;
  private final double most;

  Tuning(double defaultValue, double least, double most) {
    this.defaultValue = defaultValue;
    this.least = least;
    this.most = most;
  }

  /** Returns the value that applies unless another is given. */
  public double defaultValue() {
    return defaultValue;
  }

  /** Returns whether the value lies in this constant's range. */
  public boolean accepts(double value) {
    return value >= least && value <= most;
  }
}
