package dev.podwalk.internal.live.monitor;

import dev.podwalk.internal.web.http.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The notifications of one document: a channel, which is opened again when it is lost or about to
 * end.
 */
final class NotificationFeed {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(15);

  /** An offer that has never worked is most likely refused for good. */
  private static final Duration LONGEST_PAUSE_IF_NEVER_OPEN = Duration.ofMinutes(10);

  /** A channel that is lost sooner counts as a failed attempt. */
  private static final Duration LEAST_LIFETIME = Duration.ofSeconds(5);

  /** A server may leave a subscription unanswered, as when a socket carries too many. */
  private static final Duration LONGEST_OPENING = Duration.ofSeconds(20);

  /** A channel that has worked is given so many attempts before the watch is said to poll. */
  private static final int QUIET_FAILURES = 3;

  /** A server gives its time in whole seconds. */
  private static final Duration CLOCK_STEP = Duration.ofSeconds(1);

  private final Notifications.Offer offer;
  private final Session session;
  private final MonitorThread thread;
  private final Runnable onGap;
  private final Runnable onChange;
  private final Consumer<String> onFailure;
  private @Nullable Attempt attempt;
  private final List<Future<?>> timers = new ArrayList<>(2);
  private boolean wasEverOpen;
  private int failures;

  /**
   * {@code onGap} runs whenever a change may have gone untold. {@code onFailure} hears why no
   * channel is to be had.
   */
  NotificationFeed(
      Notifications.Offer offer,
      Session session,
      MonitorThread thread,
      Runnable onGap,
      Runnable onChange,
      Consumer<String> onFailure) {
    this.onFailure = onFailure;
    this.offer = offer;
    this.session = session;
    this.thread = thread;
    this.onGap = onGap;
    this.onChange = onChange;
  }

  void open() {
    var next = new Attempt();
    attempt = next;
    next.channel = offer.open(next.own, next);
    timers.add(
        thread.after(
            LONGEST_OPENING.toNanos(),
            () -> {
              if (!isOpen()) {
                onFailure.accept("the server has not confirmed the subscription");
              }
            }));
  }

  boolean isOpen() {
    return attempt != null && attempt.openedAt != null;
  }

  void close() {
    timers.forEach(timer -> timer.cancel(false));
    timers.clear();
    Attempt last = attempt;
    attempt = null;
    if (last != null && last.channel != null) {
      thread.awaitAtClose(last.channel.close().whenComplete((value, error) -> last.own.close()));
    }
  }

  /**
   * Replaces the channel. A change between the two is not lost, since the document is read again
   * once the new channel is open.
   */
  private void renew() {
    close();
    open();
  }

  private void reopenLater(@Nullable Long openedAt, String why) {
    close();
    if (openedAt != null) {
      failures = System.nanoTime() - openedAt > LEAST_LIFETIME.toNanos() ? 0 : failures;
      onGap.run();
    }
    if (!wasEverOpen || failures >= QUIET_FAILURES) {
      onFailure.accept(why);
    }
    long longest = (wasEverOpen ? LONGEST_PAUSE : LONGEST_PAUSE_IF_NEVER_OPEN).toNanos();
    long pause = Math.min(longest, FIRST_PAUSE.toNanos() << Math.min(failures++, 16));
    // All channels of a server are lost together, and should not return together.
    timers.add(thread.after(ThreadLocalRandom.current().nextLong(pause / 2, pause), this::renew));
  }

  private final class Attempt implements Notifications.Listener {
    /**
     * A session that outlasts the watch which opened the channel, since other watches may share the
     * channel.
     */
    final Session own = session.sibling();

    Notifications.@Nullable Channel channel;
    @Nullable Long openedAt;
    private final AtomicBoolean changeIsPosted = new AtomicBoolean();

    @Override
    public void opened() {
      ifCurrent(
          () -> {
            openedAt = System.nanoTime();
            wasEverOpen = true;
            onGap.run();
          });
    }

    @Override
    public void changed() {
      if (!changeIsPosted.getAndSet(true)) {
        ifCurrent(
            () -> {
              changeIsPosted.set(false);
              onChange.run();
            });
      }
    }

    @Override
    public void endsIn(Duration lifetime) {
      long nanos = TimeUnit.NANOSECONDS.convert(lifetime.minus(CLOCK_STEP));
      // Channels that were opened together are not all renewed at once.
      long early = (long) (nanos * ThreadLocalRandom.current().nextDouble(0.7, 0.9));
      ifCurrent(
          () ->
              timers.add(
                  thread.after(
                      Math.max(CLOCK_STEP.toNanos(), early), NotificationFeed.this::renew)));
    }

    @Override
    public void lost(String why) {
      ifCurrent(() -> reopenLater(openedAt, why));
    }

    private void ifCurrent(Runnable task) {
      thread.post(
          () -> {
            if (equals(attempt)) {
              task.run();
            }
          });
    }
  }
}
