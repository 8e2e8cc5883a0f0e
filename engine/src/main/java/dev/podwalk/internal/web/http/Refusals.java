package dev.podwalk.internal.web.http;

import java.time.Duration;

/** Tells the origin's gate of one request's refusals, and decides which of them cost a retry. */
final class Refusals {
  /**
   * After this many refusals while other requests are answered, the document is taken to be broken,
   * rather than rate-limited.
   */
  private static final int REFUSALS_OF_A_BROKEN_DOCUMENT = 4;

  private static final int BROKEN = 12;

  private final OriginGate gate;
  private long answersSeen = -1;
  private long answersAtFirst;

  /** How often it was refused again after another request had been answered. */
  private int overtaken;

  Refusals(OriginGate gate) {
    this.gate = gate;
  }

  static boolean isRefusal(int status) {
    return status == 429 || status == 503;
  }

  void answered(long sentAt) {
    gate.answered(sentAt, answersSeen >= 0);
  }

  /** Returns whether the request may wait for another turn without using up a retry. */
  boolean refused(int status, long sentAt) {
    long answers = gate.answers();
    boolean isFirst = answersSeen < 0;
    boolean wasOvertaken = !isFirst && answers > answersSeen;
    answersSeen = answers;
    answersAtFirst = isFirst ? answers : answersAtFirst;
    if (gate.blamesDocuments()) {
      return false;
    } else if (wasOvertaken && ++overtaken >= REFUSALS_OF_A_BROKEN_DOCUMENT) {
      if (overtaken == REFUSALS_OF_A_BROKEN_DOCUMENT) {
        gate.blameDocument(answersAtFirst);
      }
      return overtaken < BROKEN;
    }
    return gate.refused(status, sentAt, isFirst || wasOvertaken) || wasOvertaken;
  }

  /** How long a request that costs no retry stays out of the queue. */
  long backoffNanos() {
    return Duration.ofMillis(50).toNanos() << Math.min(overtaken, 4);
  }
}
