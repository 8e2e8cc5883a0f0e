package dev.podwalk.internal.web.http;

import dev.podwalk.internal.base.limit.Scheduler;
import dev.podwalk.internal.base.settings.PacingSettings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Lets the requests of all queries through to one origin: so many at a time, so far apart, and not
 * while the server has asked for a pause. Those that wait hold no thread.
 */
final class OriginGate {
  /** A request's turn. */
  interface Ticket {
    PacingSettings settings();

    boolean isCancelled();

    /** Called, with no lock held, once the request may go. It must then be released. */
    void admit();

    /** Whether the request stays in the queue during a pause. */
    default boolean waitsOut(Pause pause) {
      return true;
    }

    /** Called in place of {@link #admit}, with no lock held, if it does not. */
    default void turnAway(Pause pause) {}
  }

  /**
   * How long a limit on streams that was learnt from a refusal is kept. Servers change their
   * limits, and one may have been misjudged.
   */
  private static final Duration STREAM_LIMIT_LASTS = Duration.ofSeconds(10);

  private static final Duration FALLBACK_LASTS = Duration.ofMinutes(5);

  private final Scheduler scheduler;
  private final Deque<Ticket> waiting = new ArrayDeque<>();
  private final AdaptiveLimit adaptive = new AdaptiveLimit();
  private final AdaptiveRate rate = new AdaptiveRate();
  private int inFlight;
  private int pauseStatus;
  private long pausedUntil;
  private int streamLimit;
  private long streamLimitUntil;
  private long fallbackUntil;

  /** When the last request under a rate limit went. */
  private @Nullable Long lastLimited;

  /**
   * Equation 1 of Hanski et al., "Measuring the potential of client-side adaptive query
   * optimisation for link traversal over decentralised Linked Data documents": 0, then the first
   * response time, then a moving average.
   */
  private double smoothedNanos;

  private @Nullable Future<?> timer;

  OriginGate(Scheduler scheduler) {
    this.scheduler = scheduler;
    this.pausedUntil = scheduler.nanoTime();
    this.streamLimitUntil = pausedUntil;
    this.fallbackUntil = pausedUntil;
  }

  void enter(Ticket ticket) {
    synchronized (this) {
      waiting.add(ticket);
    }
    admitWhoCan();
  }

  /** {@code responseNanos} is 0 if no response came. A ticket that goes {@code again} is next. */
  void release(long responseNanos, double smoothing, @Nullable Ticket again) {
    synchronized (this) {
      if (again != null) {
        waiting.addFirst(again);
      }
      inFlight--;
      if (responseNanos > 0) {
        adaptive.answered(responseNanos, inFlight + 1, scheduler.nanoTime());
        smoothedNanos +=
            (smoothedNanos == 0 ? 1 : smoothing) * ((double) responseNanos - smoothedNanos);
      }
    }
    admitWhoCan();
  }

  /** How many requests may be under way at once. */
  synchronized int maxInFlight(PacingSettings settings) {
    return settings.adaptive() ? adaptive.limit() : settings.inFlightPerOrigin();
  }

  synchronized boolean isDistant() {
    return adaptive.isDistant();
  }

  /** The server has asked a request that went at {@code sentAt} to wait. */
  void pause(int status, long sentAt, long nanos) {
    synchronized (this) {
      adaptive.refused(sentAt, inFlight, scheduler.nanoTime());
      long until = scheduler.nanoTime() + nanos;
      if (until - pausedUntil > 0) {
        pausedUntil = until;
        pauseStatus = status;
      }
    }
    admitWhoCan();
  }

  synchronized @Nullable Pause currentPause() {
    long left = pausedUntil - scheduler.nanoTime();
    return left > 0 ? new Pause(left, pauseStatus, rate.roundsWhileDown()) : null;
  }

  synchronized void answered(long sentAt, boolean wasRefusedBefore) {
    rate.answered(sentAt, wasRefusedBefore);
  }

  /** See {@link AdaptiveRate#refused}. */
  synchronized boolean refused(int status, long sentAt, boolean isNewInStall) {
    return rate.refused(status, sentAt, isNewInStall, scheduler.nanoTime());
  }

  synchronized long answers() {
    return rate.answers();
  }

  synchronized void blameDocument(long answersAtFirstRefusal) {
    rate.blameDocument(answersAtFirstRefusal);
  }

  synchronized boolean blamesDocuments() {
    return rate.blamesDocuments();
  }

  /**
   * A request found no free stream, so the limit becomes the number of others under way. Returns
   * false if there are no others, so that waiting would not help.
   */
  synchronized boolean lowerStreamLimit() {
    long now = scheduler.nanoTime();
    streamLimit = Math.max(1, Math.min(streams(now), inFlight - 1));
    streamLimitUntil = now + STREAM_LIMIT_LASTS.toNanos();
    return inFlight > 1;
  }

  private int streams(long now) {
    return streamLimitUntil - now > 0 ? streamLimit : Integer.MAX_VALUE;
  }

  synchronized void fallBackToHttp1() {
    streamLimitUntil = scheduler.nanoTime();
    fallbackUntil = streamLimitUntil + FALLBACK_LASTS.toNanos();
  }

  synchronized boolean hasFallenBack() {
    return fallbackUntil - scheduler.nanoTime() > 0;
  }

  private void admitWhoCan() {
    for (Runnable turn = next(); turn != null; turn = next()) {
      turn.run();
    }
  }

  private synchronized @Nullable Runnable next() {
    Pause pause = currentPause();
    long now = scheduler.nanoTime();
    long soonest = Long.MAX_VALUE;
    // Queries differ in their limits, and one that must wait may not hold up another.
    for (Iterator<Ticket> tickets = waiting.iterator(); tickets.hasNext(); ) {
      Ticket ticket = tickets.next();
      PacingSettings settings = ticket.settings();
      boolean limited = settings.smoothedRateLimit() || !settings.requestSpacing().isZero();
      long spacing =
          Math.max(
              settings.requestSpacing().toNanos(),
              settings.smoothedRateLimit() ? (long) smoothedNanos : 0);
      long wait =
          Math.max(
              Math.max(pausedUntil - now, rate.delay(now)),
              limited && lastLimited != null ? lastLimited + spacing - now : 0);
      boolean hasRoom = inFlight < Math.min(maxInFlight(settings), streams(now));
      if (ticket.isCancelled()) {
        tickets.remove();
      } else if (pause != null && !ticket.waitsOut(pause)) {
        tickets.remove();
        return () -> ticket.turnAway(pause);
      } else if (hasRoom && wait > 0) {
        soonest = Math.min(soonest, wait);
      } else if (hasRoom) {
        tickets.remove();
        inFlight++;
        lastLimited = limited ? (Long) now : lastLimited;
        rate.sent(now);
        return ticket::admit;
      }
    }
    if (soonest < Long.MAX_VALUE) {
      if (timer != null) {
        timer.cancel(false);
      }
      timer = scheduler.schedule(this::admitWhoCan, soonest);
    }
    return null;
  }
}
