package dev.podwalk.internal.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.testing.ManualScheduler;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AdaptiveLimitTest {
  private static final long MILLI = 1_000_000;

  private final AdaptiveLimit limit = new AdaptiveLimit();
  private long now;

  /** Keeps every place busy, with response times that depend on how many are. */
  private void load(int responses, IntUnaryOperator millisAt) {
    for (int i = 0; i < responses; i++) {
      long nanos = millisAt.applyAsInt(limit.limit()) * MILLI;
      now += nanos / limit.limit();
      limit.answered(nanos, limit.limit(), now);
    }
  }

  @Test
  void itGrowsAtADistantServerAndShrinksWhenThatSlows() {
    load(32, inFlight -> 50);
    assertThat(limit.limit()).isEqualTo(64);

    load(224, inFlight -> 50 + 20 * inFlight);
    assertThat(limit.limit()).isEqualTo(8);
    load(2_000, inFlight -> 50 + 20 * inFlight);
    assertThat(limit.limit()).isBetween(8, 16);
  }

  @Test
  void aNearServerAndAFewRequestsGiveNoReasonToGrow() {
    load(500, inFlight -> 1);
    assertThat(limit.limit()).isEqualTo(16);

    var idle = new AdaptiveLimit();
    IntStream.range(0, 500).forEach(i -> idle.answered(50 * MILLI, 2, 0));
    assertThat(idle.limit()).isEqualTo(16);
  }

  @Test
  void aServerThatQueuesBeyondTwentyIsNotGivenAllThatThereIs() {
    load(2_000, inFlight -> Math.max(50, 50 * inFlight / 20));
    assertThat(limit.limit()).isBetween(20, 48);
  }

  @Test
  void aBurstOfRefusalsHalvesItOnceAndItRecoversSlowly() {
    load(32, inFlight -> 50);
    IntStream.range(0, 30).forEach(i -> limit.refused(now - MILLI, 64, now));
    assertThat(limit.limit()).isEqualTo(32);

    limit.refused(now + MILLI, 32, now + 2 * MILLI);
    load(800, inFlight -> 50);
    assertThat(limit.limit()).isEqualTo(16);
    load(880, inFlight -> 50);
    assertThat(limit.limit()).isBetween(17, 32);
  }

  @Test
  void anExplicitLimitHolds() {
    var gate = new OriginGate(new ManualScheduler());
    var explicit = new SettingsBuilder();
    explicit.originConcurrency = 16;

    gate.pause(429, 0, 0);

    assertThat(gate.maxInFlight(explicit.build().http().pacing())).isEqualTo(16);
    assertThat(gate.maxInFlight(new SettingsBuilder().build().http().pacing())).isEqualTo(4);
  }
}
