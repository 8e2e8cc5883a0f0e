package dev.podwalk.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.client.WireMock;
import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
import com.github.tomakehurst.wiremock.stubbing.Scenario;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import java.util.List;
import java.util.UUID;

/** WireMock on loopback. */
public final class Mock implements AutoCloseable {
  public final WireMockServer server =
      new WireMockServer(
          WireMockConfiguration.options()
              .dynamicPort()
              .bindAddress("127.0.0.1")
              .containerThreads(80)
              .gzipDisabled(true));

  public Mock() {
    server.start();
  }

  public static ResponseDefinitionBuilder turtle(String body) {
    return typed("text/turtle", (TestWeb.PREFIXES + body).getBytes(UTF_8));
  }

  public static ResponseDefinitionBuilder typed(String type, byte[] body) {
    return (type.isEmpty() ? WireMock.ok() : WireMock.ok().withHeader("Content-Type", type))
        .withBody(body);
  }

  public static ResponseDefinitionBuilder redirect(String location) {
    return WireMock.status(302).withHeader("Location", location);
  }

  /** Gives the responses in turn, and the last one from then on. Returns the URL. */
  public String on(String path, ResponseDefinitionBuilder... responses) {
    String scenario = UUID.randomUUID().toString();
    for (int i = 0; i < responses.length; i++) {
      server.stubFor(
          WireMock.any(WireMock.urlEqualTo(path))
              .inScenario(scenario)
              .whenScenarioStateIs(i == 0 ? Scenario.STARTED : "" + i)
              .willSetStateTo(i + 1 < responses.length ? "" + (i + 1) : null)
              .willReturn(responses[i]));
    }
    return url(path);
  }

  public String url(String path) {
    return "http://localhost:" + server.port() + path;
  }

  /** The requests for a path, oldest first. */
  public List<LoggedRequest> requests(String path) {
    return server.findAll(WireMock.anyRequestedFor(WireMock.urlEqualTo(path)));
  }

  @Override
  public void close() {
    server.stop();
  }
}
