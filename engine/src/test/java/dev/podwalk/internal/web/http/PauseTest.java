package dev.podwalk.internal.web.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.client.WireMock;
import dev.podwalk.testing.ManualScheduler;
import dev.podwalk.testing.Mock;
import dev.podwalk.testing.TestEngine;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PauseTest {
  private final ManualScheduler clock = new ManualScheduler();
  @AutoClose private final Mock mock = new Mock();
  @AutoClose private final Web web = new Web(clock, InetAddress::getAllByName);

  private Session session() {
    return new Session(web, TestEngine.from(mock.url("/")).build().http());
  }

  private static CompletableFuture<Integer> send(Session session, String method, String url) {
    return session.send(
        new Request(method, url, null, Map.of(), "", false), (head, body) -> head.status());
  }

  @Test
  void aLongPauseStopsEverySessionAndOnlyOneWithTimeWaits() {
    String busy = mock.on("/busy", WireMock.status(503).withHeader("Retry-After", "600"));
    String other = mock.on("/other", WireMock.ok());
    assertThat(send(session(), "POST", busy).join()).isEqualTo(503);

    Session hurried = session();
    hurried.endsWithin(Duration.ofSeconds(599));
    for (Session session : List.of(session(), hurried)) {
      assertThatThrownBy(() -> send(session, "GET", other).join())
          .hasMessageContaining("another 600 s, until 2");
    }
    assertThatThrownBy(() -> Sockets.permitted(session(), other, busy).join())
        .hasMessageContaining("600 s");

    Session patient = session();
    patient.endsWithin(Duration.ofHours(1));
    CompletableFuture<Integer> answer = send(patient, "GET", other);
    clock.advance(Duration.ofSeconds(599));
    assertThat(patient.requests()).isZero();
    clock.advance(Duration.ofSeconds(1));
    assertThat(answer.join()).isEqualTo(200);
    assertThat(mock.requests("/other")).hasSize(1);
    assertThat(mock.requests("/busy")).as("a write is not sent again after a 503").hasSize(1);
  }
}
