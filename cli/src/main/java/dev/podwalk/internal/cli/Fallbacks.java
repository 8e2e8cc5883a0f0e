package dev.podwalk.internal.cli;

import java.util.ArrayList;
import java.util.List;

/** Picks the notices of polling that a watch has yet to show. */
final class Fallbacks {
  private static final int MOST_SHOWN = 5;

  private int taken;

  /**
   * The notices in {@code all} that have not been shown. They are cut off after a few, since a
   * watch over the open Web may poll hundreds of servers.
   */
  List<String> newIn(List<String> all) {
    List<String> notices = new ArrayList<>();
    for (; taken < all.size() && taken <= MOST_SHOWN; taken++) {
      notices.add(taken < MOST_SHOWN ? all.get(taken) : "more servers are polled");
    }
    return notices;
  }
}
