package dev.podwalk.internal.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.settings.PacingSettings;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.testing.ManualScheduler;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gate against simulated servers, on a manual clock. */
class AdaptiveRateTest {
  private interface Server {
    int status(int document, double seconds);
  }

  /** As nginx's limit_req with nodelay. */
  private static final class Bucket implements Server {
    private final double rate;
    private final int size;
    private final int refusal;
    private double tokens;
    private double filledAt;

    Bucket(double rate, int burst, int refusal) {
      this.rate = rate;
      this.size = burst + 1;
      this.refusal = refusal;
      this.tokens = size;
    }

    @Override
    public int status(int document, double seconds) {
      tokens = Math.min(size, tokens + rate * (seconds - filledAt));
      filledAt = seconds;
      if (tokens < 1) {
        return refusal;
      }
      tokens--;
      return 200;
    }
  }

  private final ManualScheduler clock = new ManualScheduler();
  private final OriginGate gate = new OriginGate(clock);
  private final PacingSettings pacing = new SettingsBuilder().build().http().pacing();
  private final Random jitter = new Random(1);
  private Server server = (document, seconds) -> 200;
  private int documents;
  private int latencyMillis = 1;
  private int started;
  private int read;
  private int lost;
  private int requests;

  private final class Document implements OriginGate.Ticket {
    private final int number = started++;
    private final Refusals refusals = new Refusals(gate);
    private int failures;

    @Override
    public PacingSettings settings() {
      return pacing;
    }

    @Override
    public boolean isCancelled() {
      return false;
    }

    @Override
    public void admit() {
      long sentAt = clock.nanoTime();
      long oneWay = latencyMillis * 500_000L;
      requests++;
      after(
          oneWay + jitter.nextInt(3_000_000),
          () -> {
            int status = server.status(number, seconds());
            after(oneWay, () -> hear(status, sentAt));
          });
    }

    private void hear(int status, long sentAt) {
      if (status == 200) {
        refusals.answered(sentAt);
        read++;
      } else if (refusals.refused(status, sentAt)) {
        after(refusals.backoffNanos(), () -> gate.enter(this));
      } else if (failures < 3) {
        after(50_000_000L << (2 * failures++), () -> gate.enter(this));
      } else {
        lost++;
      }
      gate.release(clock.nanoTime() - sentAt, 0.5, null);
      while (started < documents && started - read - lost < pacing.inFlight()) {
        gate.enter(new Document());
      }
    }
  }

  private void after(long nanos, Runnable task) {
    var unused = clock.schedule(task, nanos);
  }

  private double seconds() {
    return (double) clock.nanoTime() / 1e9;
  }

  /** Asks for one document, which lists the others. */
  private void crawl(int count, Server origin) {
    documents = count;
    server = origin;
    gate.enter(new Document());
    while (read + lost < count && seconds() < 3_600) {
      clock.advance(Duration.ofMillis(50));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "20, 0, 503, 1",
    "20, 0, 429, 1",
    "20, 20, 503, 1",
    "20, 5, 429, 1",
    "20, 0, 503, 200",
    "1, 0, 503, 50",
    "5, 10, 429, 50",
    "100, 0, 503, 1"
  })
  void aLimiterCostsNoDocumentAndLittleTime(int rate, int burst, int status, int latency) {
    latencyMillis = latency;
    crawl(600, new Bucket(rate, burst, status));
    assertThat(read).isEqualTo(600);
    assertThat(seconds()).isLessThan(1.5 * 600 / rate);
    assertThat(requests - read).isLessThan(requests / 5);
  }

  @ParameterizedTest
  @CsvSource({"20, 1, 503", "50, 5, 503", "100, 60, 429"})
  void aQuotaForEachPeriodIsWaitedFor(int quota, int period, int status) {
    Map<Integer, Integer> used = new HashMap<>();
    crawl(
        600,
        (document, seconds) ->
            used.merge((int) seconds / period, 1, Integer::sum) > quota ? status : 200);
    assertThat(read).isEqualTo(600);
    assertThat(seconds()).isLessThan(1.5 * 600 / quota * period);
  }

  @Test
  void aServerThatNeverAnswersFailsQuickly() {
    crawl(64, (document, seconds) -> 503);
    assertThat(lost).isEqualTo(64);
    assertThat(seconds()).isLessThan(3);
  }

  @Test
  void aServerThatGoesDownIsGivenUp() {
    crawl(200, (document, seconds) -> document == 0 ? 200 : 503);
    assertThat(lost).isEqualTo(199);
    assertThat(seconds()).isLessThan(16);
  }

  @ParameterizedTest
  @CsvSource({"1000, 12", "10, 40", "2, 120"})
  void brokenDocumentsDoNotHoldTheOthersUpForLong(int oneIn, int mostSeconds) {
    crawl(1_000, (document, seconds) -> document % oneIn == 1 ? 503 : 200);
    assertThat(read).isEqualTo(1_000 - 1_000 / oneIn);
    assertThat(seconds()).isLessThan(mostSeconds);
  }
}
