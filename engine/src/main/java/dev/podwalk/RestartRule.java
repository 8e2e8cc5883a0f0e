package dev.podwalk;

/** When a join gives up its plan for a fresh one that differs. */
public enum RestartRule {
  /** When the expected saving exceeds the cost of replaying what was read. */
  COST,
  /**
   * Always, unless the restart threshold has been passed, after Hanski et al., "Measuring the
   * potential of client-side adaptive query optimisation for link traversal over decentralised
   * Linked Data documents". As in their engine, joins below ORDER BY, an aggregate or MINUS also
   * run as the data arrives, and so can restart.
   */
  PAPER
}
