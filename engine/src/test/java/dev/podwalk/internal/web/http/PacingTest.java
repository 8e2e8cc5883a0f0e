package dev.podwalk.internal.web.http;

import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.github.tomakehurst.wiremock.WireMockServer;
import dev.podwalk.internal.base.settings.PacingSettings;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.testing.ManualScheduler;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PacingTest {
  private final ManualScheduler clock = new ManualScheduler();
  private final SettingsBuilder settings = new SettingsBuilder();
  private final OriginGate gate = new OriginGate(clock);
  private final List<Long> admittedAtMillis = new ArrayList<>();

  private void enter(int requests) {
    enter(requests, settings);
  }

  private void enter(int requests, SettingsBuilder settings) {
    for (int i = 0; i < requests; i++) {
      gate.enter(
          new OriginGate.Ticket() {
            @Override
            public PacingSettings settings() {
              return settings.build().http().pacing();
            }

            @Override
            public boolean isCancelled() {
              return false;
            }

            @Override
            public void admit() {
              admittedAtMillis.add(clock.nanoTime() / 1_000_000);
            }
          });
    }
  }

  @Test
  void theSmoothedLimiterFollowsEquationOne() {
    settings.smoothedRateLimit = true;
    enter(1);
    gate.release(100_000_000, 0.5, null);
    enter(1);
    clock.advance(Duration.ofMillis(100));
    gate.release(200_000_000, 0.5, null);
    enter(2);
    clock.advance(Duration.ofSeconds(1));
    assertThat(admittedAtMillis)
        .as("0, then the first response time, then halfway to the second")
        .containsExactly(0L, 100L, 250L, 400L);
  }

  @Test
  void oneQuerysRateLimitHoldsUpNoOtherQuery() {
    settings.requestSpacing = Duration.ofSeconds(10);
    enter(2);
    enter(1, new SettingsBuilder());
    clock.advance(Duration.ofSeconds(10));
    assertThat(admittedAtMillis).containsExactly(0L, 0L, 10_000L);
  }

  @Test
  void aPauseHoldsEveryRequestBack() {
    gate.pause(429, 0, Duration.ofSeconds(2).toNanos());
    enter(2);
    clock.advance(Duration.ofSeconds(3));
    assertThat(admittedAtMillis).containsExactly(2_000L, 2_000L);
  }

  @Test
  void gammaLatencyIsSeededAndHasItsMeanAndVariance() {
    settings.latency = Duration.ofMillis(50);
    settings.latencyShape = 2;
    Supplier<double[]> draws =
        () ->
            LongStream.generate(
                    new Simulation(settings.build().http().simulation(), clock)::latencyNanos)
                .limit(20_000)
                .mapToDouble(nanos -> (double) nanos / 1e6)
                .toArray();
    assertThat(draws.get()).isEqualTo(draws.get());
    assertThat(Arrays.stream(draws.get()).average().orElseThrow()).isCloseTo(50, within(1.0));
    assertThat(
            Arrays.stream(draws.get())
                .map(draw -> (draw - 50) * (draw - 50))
                .average()
                .orElseThrow())
        .isCloseTo(1_250, within(80.0));
  }

  @Test
  void aServerSeesLatencyAndRateAddUpWhileNoThreadWaits() throws InterruptedException {
    var server =
        new WireMockServer(
            com.github.tomakehurst.wiremock.core.WireMockConfiguration.options()
                .dynamicPort()
                .bindAddress("127.0.0.1"));
    server.start();
    server.stubFor(get(anyUrl()).willReturn(ok()));
    settings.latency = Duration.ofMillis(30);
    settings.requestSpacing = Duration.ofMillis(50);
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    try (var web = new Web(clock, InetAddress::getAllByName);
        var session = new Session(web, settings.build().http())) {
      List<CompletableFuture<Integer>> responses =
          IntStream.range(0, 3)
              .mapToObj(
                  i ->
                      session.send(
                          Request.get(server.url("/" + i), null, "*/*"),
                          (head, body) -> head.status()))
              .toList();
      assertThat(Thread.getAllStackTraces().keySet())
          .noneMatch(
              thread -> !before.contains(thread) && thread.getName().equals("podwalk-fetch"));
      for (int sent = 0; sent < 3; sent++) {
        clock.advance(Duration.ofMillis(sent == 0 ? 29 : 49));
        Thread.sleep(100);
        assertThat(server.getAllServeEvents()).hasSize(sent);
        clock.advance(Duration.ofMillis(1));
        assertThat(responses.get(sent).join()).isEqualTo(200);
      }
    } finally {
      server.stop();
    }
  }
}
