package dev.podwalk.internal.web.http;

import java.time.Duration;
import java.util.List;

/**
 * How far apart an origin's requests go once it has refused one with 429 or 503.
 *
 * <p>The spacing grows at a refusal and shrinks, ever faster, with each answer, so it stays just
 * above what a rate limiter allows. A <i>stall</i> is a run of refusals with no answer between
 * them. Within one, each gap is twice the last. If a stall outlasts its patience, the origin counts
 * as down: nothing is spaced, and refusals use up retries. Not thread-safe.
 */
final class AdaptiveRate {
  private static final long FIRST_SPACING = Duration.ofMillis(10).toNanos();
  private static final long LEAST_SPACING = Duration.ofMillis(1).toNanos();
  private static final long LONGEST_GAP = Duration.ofSeconds(4).toNanos();

  /**
   * The greatest spacing until a refused request has succeeded. Before that, the refusals may come
   * from broken documents rather than a rate limiter.
   */
  private static final long MOST_UNCONFIRMED = Duration.ofMillis(40).toNanos();

  private static final long MOST_SPACING = Duration.ofSeconds(60).toNanos();
  private static final long FORGOTTEN_WHEN_IDLE = Duration.ofMinutes(2).toNanos();

  /**
   * How long a stall may last, by how many signs of a rate limiter there have been. The longest
   * outlasts a quota that resets each minute.
   */
  private static final List<Duration> PATIENCE =
      List.of(Duration.ofSeconds(1), Duration.ofSeconds(8), Duration.ofSeconds(65));

  private long spacing;
  private long gap;
  private long lastSent;
  private long slowedAt;
  private long answers;
  private int answersInARow;
  private boolean confirmed;
  private int stallRounds;
  private long stalledAt;
  private int refusedInStall;
  private boolean down;
  private long lastRecovery = -1;
  private boolean blamesDocuments;

  /** How long the next request must wait; not positive if it may go. */
  long delay(long now) {
    return gap == 0 ? 0 : lastSent + gap - now;
  }

  void sent(long now) {
    if (now - lastSent > FORGOTTEN_WHEN_IDLE) {
      stopSpacing();
      endStall();
      refusedInStall = 0;
      blamesDocuments = false;
    }
    lastSent = now;
  }

  long answers() {
    return answers;
  }

  /** How often in a row the origin, now down, has refused after a wait; 0 if it is not down. */
  int roundsWhileDown() {
    return down ? stallRounds : 0;
  }

  void answered(long sentAt, boolean wasRefusedBefore) {
    answers++;
    refusedInStall = 0;
    if (wasRefusedBefore) {
      confirmed = true;
      blamesDocuments = false;
      lastRecovery = answers;
    }
    if ((spacing == 0 && stallRounds == 0) || sentAt - slowedAt <= 0) {
      return;
    }
    if (stallRounds > 1) {
      scale(1.5);
    }
    scale(1 - Math.min(0.1, 0.0005 * ++answersInARow));
    gap = spacing;
    endStall();
  }

  private void stopSpacing() {
    spacing = 0;
    gap = 0;
    confirmed = false;
  }

  private void endStall() {
    stallRounds = 0;
    down = false;
  }

  /**
   * Returns whether the refusal is taken for a rate limit, which costs the request no retry.
   *
   * @param isNewInStall false if the same request was refused before, with no answer since
   */
  boolean refused(int status, long sentAt, boolean isNewInStall, long now) {
    if (blamesDocuments) {
      return false;
    }
    refusedInStall += isNewInStall ? 1 : 0;
    // Requests that were under way together slow the origin once.
    if ((spacing == 0 && stallRounds == 0) || sentAt - slowedAt > 0) {
      if (stallRounds++ == 0) {
        stalledAt = now;
        scale(answersInARow < 3 ? 1.3 : 1.15);
        spacing = Math.max(spacing, FIRST_SPACING);
        gap = spacing;
      } else {
        gap = Math.max(spacing, Math.min(2 * gap, LONGEST_GAP));
      }
      slowedAt = now;
      answersInARow = 0;
    }
    int signs = (status == 429 ? 1 : 0) + (answers > 0 && refusedInStall > 1 ? 1 : 0);
    down |= now - stalledAt > Math.max(PATIENCE.get(signs).toNanos(), 3 * spacing);
    if (down) {
      stopSpacing();
    }
    return signs > 0 && !down;
  }

  /**
   * Undoes the slowing that was caused by one document which is refused again and again. If no
   * refused request has succeeded meanwhile, the origin is taken to have no rate limiter until one
   * does.
   */
  void blameDocument(long answersAtFirstRefusal) {
    blamesDocuments |= lastRecovery <= answersAtFirstRefusal;
    scale(blamesDocuments ? 0 : 0.5);
    gap = Math.min(gap, spacing);
  }

  boolean blamesDocuments() {
    return blamesDocuments;
  }

  private void scale(double factor) {
    long scaled =
        Math.min((long) ((double) spacing * factor), confirmed ? MOST_SPACING : MOST_UNCONFIRMED);
    spacing = scaled < LEAST_SPACING ? 0 : scaled;
    confirmed &= spacing > 0;
  }
}
