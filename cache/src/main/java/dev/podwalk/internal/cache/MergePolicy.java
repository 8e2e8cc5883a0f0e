package dev.podwalk.internal.cache;

import java.time.Duration;

/**
 * When a merge is worth its cost. A merge rewrites the whole segment, while each query pays for
 * each newer document.
 */
final class MergePolicy {
  /** A writer that has been silent for so long is taken to have ended its crawl. */
  static final Duration QUIET = Duration.ofSeconds(5);

  private MergePolicy() {}

  /** Whether to merge at the end of a crawl or a sync, when the user is waiting anyway. */
  static boolean isWorthTidying(IndexState state, IndexState.Backlog backlog) {
    return backlog.changes() > 8 || backlog.bytes() > Math.max(64 << 10, state.bytes() / 1000);
  }

  static boolean isDue(IndexState state, IndexState.Backlog backlog) {
    return backlog.changes() > Math.max(200, state.documents() / 100)
        || backlog.bytes() > Math.max(1 << 20, state.bytes() / 100);
  }

  /**
   * Whether to merge before the process ends. A very large backlog is not merged: it comes from an
   * interrupted crawl, whose user does not want to wait.
   */
  static boolean isDueAtExit(IndexState state, IndexState.Backlog backlog) {
    return isDue(state, backlog) && backlog.changes() < 20_000;
  }

  static boolean isTooMuchForAQuery(IndexState state, IndexState.Backlog backlog) {
    return backlog.changes() > Math.max(1000, state.documents() / 25)
        || backlog.bytes() > Math.max(4 << 20, state.bytes() / 25);
  }

  /** The rule that asks for no merge. A withdrawn document still forces one. */
  static boolean never(IndexState state, IndexState.Backlog backlog) {
    return false;
  }
}
