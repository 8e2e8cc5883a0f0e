package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
  private final ProgressBar bar = new ProgressBar();

  @Test
  void givesNoTimeBeforeItKnowsThePace() {
    assertThat(bar.line(0, 0, Duration.ZERO)).isEqualTo("[--------------------] 0 of 0 documents");
    assertThat(bar.line(5, 15, Duration.ofMillis(200)))
        .isEqualTo("[#####---------------] 5 of 20 documents");
  }

  @Test
  void theTimeLeftFollowsTheRecentPaceAndNotAQuickStart() {
    bar.line(0, 4_000, Duration.ZERO);
    assertThat(bar.line(1_000, 3_000, Duration.ofSeconds(2))).endsWith(", 6 s left");
    assertThat(bar.line(1_100, 2_900, Duration.ofSeconds(12))).endsWith(", 5 min left");
  }
}
