package dev.podwalk.internal.web.fetch;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.http.Fault;
import dev.podwalk.Priority;
import dev.podwalk.Report;
import dev.podwalk.Results;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.testing.Mock;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.eclipse.rdf4j.query.BindingSet;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadServersTest {
  private static final String ALL = "SELECT ?s ?o { ?s :p ?o }";

  @AutoClose private final TestEngine engine = new TestEngine();
  @AutoClose private final Mock mock = new Mock();

  private SettingsBuilder besideAGoodSeed(String url) {
    return TestEngine.from(mock.on("/good", Mock.turtle("")), url);
  }

  @Test
  void manyUrlsThatRedirectToOneDocumentReadItOnceAtItsFinalUrl() {
    mock.on("/real/doc", Mock.turtle("<#it> :p [] ."));
    Outcome outcome =
        engine.select(
            ALL,
            TestEngine.from(
                mock.on("/a", Mock.redirect("real/doc")),
                mock.on("/b", Mock.redirect("/a")),
                mock.on("/c", Mock.redirect("/real/doc#x"))));
    assertThat(outcome.rows()).containsExactly("o=_ s=/real/doc#it");
    assertThat(mock.requests("/real/doc")).hasSize(1);
  }

  @Test
  void aRedirectLoopIsOneFailure() {
    mock.on("/b", Mock.redirect("/a"));
    assertThat(
            engine
                .select(ALL, besideAGoodSeed(mock.on("/a", Mock.redirect("/b"))))
                .report()
                .failures())
        .isEqualTo(Map.of("too many redirects", 1L));
  }

  @Test
  void aRedirectCannotLeaveTheAllowedOriginsOrHttp() {
    SettingsBuilder settings =
        besideAGoodSeed(mock.on("/a", Mock.redirect("http://elsewhere.invalid/")));
    settings.seeds =
        List.of(mock.url("/good"), mock.url("/a"), mock.on("/b", Mock.redirect("file:///absent")));
    assertThat(engine.select(ALL, settings).report().skipped())
        .containsOnlyKeys("outside --only-origin", "not http(s)");
  }

  @Test
  void linksThatCannotBeRequestedFailAlone() {
    SettingsBuilder settings =
        TestEngine.from(
            mock.on("/a", Mock.turtle(":s :p <http://localhost:99999/>, <http://localhost:x/> .")),
            "http://localhost:99999/",
            "http://localhost:x/");
    settings.seeds = List.of(mock.url("/a"));
    assertThat(engine.select(ALL, settings).report().failed()).isEqualTo(2);
  }

  @Test
  void aContainerNamedWithoutItsSlashIsFound() {
    mock.on("/box/", Mock.turtle("<> :p 1 ."));
    assertThat(engine.select(ALL, TestEngine.from(mock.url("/box"))).rows())
        .containsExactly("o=1 s=/box/");
  }

  @ParameterizedTest
  @ValueSource(ints = {429, 503})
  void retryAfterIsHonoured(int status) {
    String url =
        mock.on("/a", status(status).withHeader("Retry-After", "1"), Mock.turtle(":s :p 1 ."));
    assertThat(engine.select(ALL, TestEngine.from(url)).rows()).hasSize(1);
    assertThat(mock.requests("/a").get(1).getLoggedDate().toInstant())
        .isAfter(mock.requests("/a").get(0).getLoggedDate().toInstant().plusMillis(990));
  }

  @Test
  void retriesAreBounded() {
    SettingsBuilder settings = besideAGoodSeed(mock.on("/a", status(503)));
    settings.retries = 2;
    assertThat(engine.select(ALL, settings).report().failures()).isEqualTo(Map.of("HTTP 503", 1L));
    assertThat(mock.requests("/a"))
        .as("a try is free if the good seed was answered since the last")
        .hasSizeBetween(3, 4);
  }

  @ParameterizedTest
  @EnumSource
  void aBrokenConnectionIsTriedAgain(Fault fault) {
    assertThat(
            engine
                .select(
                    ALL,
                    TestEngine.from(
                        mock.on("/a", aResponse().withFault(fault), Mock.turtle(":s :p 1 ."))))
                .rows())
        .hasSize(1);
  }

  @Test
  void aSilentServerAndAStalledBodyTimeOut() {
    SettingsBuilder settings = besideAGoodSeed(mock.url("/"));
    engine.select(ALL, settings);
    settings.seeds =
        List.of(
            mock.url("/good"),
            mock.on("/silent", Mock.turtle(":s :p 1 .").withFixedDelay(20_000)),
            mock.on("/stalled", Mock.turtle(":s :p 2 .").withChunkedDribbleDelay(2, 6_000)));
    settings.requestTimeout = Duration.ofSeconds(1);
    settings.retries = 0;
    Outcome outcome = engine.select(ALL, settings);
    assertThat(outcome.rows()).isEmpty();
    assertThat(outcome.report().failures()).isEqualTo(Map.of("timeout", 2L));
  }

  @Test
  void halfADocumentNeverCounts() {
    try (var web = new TestWeb()) {
      web.put("/good", "")
          .handle(
              "/cut",
              exchange -> {
                exchange.getResponseHeaders().set("Content-Type", "application/n-triples");
                exchange.sendResponseHeaders(200, 1_000);
                exchange
                    .getResponseBody()
                    .write("<urn:x:s> <urn:x:p> <urn:x:o> .\n".getBytes(UTF_8));
                exchange.getResponseBody().flush();
                throw new IOException("cut off");
              });
      Outcome outcome = engine.select(ALL, TestEngine.from(web.url("/good"), web.url("/cut")));
      assertThat(outcome.rows()).isEmpty();
      assertThat(outcome.report().failures()).containsOnlyKeys("broken response");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "deflate", "raw deflate"})
  void compressedBodiesAreRead(String coding) throws IOException {
    String url =
        mock.on(
            "/a",
            Mock.typed("text/turtle", compressed(coding, "<urn:x:s> <urn:x:p> 1 ."))
                .withHeader("Content-Encoding", coding.replace("raw ", "")));
    assertThat(engine.select(ALL, TestEngine.from(url)).rows()).hasSize(1);
  }

  @Test
  void theSizeLimitAppliesAfterDecompression() throws IOException {
    SettingsBuilder settings =
        besideAGoodSeed(
            mock.on(
                "/a",
                Mock.typed("text/turtle", compressed("gzip", " ".repeat(5_000_000)))
                    .withHeader("Content-Encoding", "gzip")));
    settings.maxDocumentBytes = 100_000;
    assertThat(engine.select(ALL, settings).report().failures()).containsOnlyKeys("too large");
  }

  @ParameterizedTest
  @ValueSource(strings = {"video/mp4", "application/octet-stream"})
  void mediaIsNotDownloaded(String type) {
    Report report =
        engine
            .select(ALL, besideAGoodSeed(mock.on("/film", Mock.typed(type, new byte[20_000_000]))))
            .report();
    assertThat(report.skipped()).isEqualTo(Map.of("not RDF", 1L));
    assertThat(report.bytes()).isLessThan(10_000);
  }

  @Test
  void oneOriginNeverSeesMoreThanItsBoundAndASlowOneHoldsUpNoOther() throws InterruptedException {
    var open = new AtomicInteger();
    var release = new Semaphore(0);
    try (var slow = new TestWeb()) {
      slow.otherwise(
          exchange -> {
            open.incrementAndGet();
            release.acquireUninterruptibly();
            TestWeb.respond(exchange, 200, "text/turtle", "");
          });
      String links =
          IntStream.range(0, 200)
              .mapToObj(number -> "<" + slow.url("/" + number) + ">, ")
              .collect(joining());
      mock.on("/last", Mock.turtle(":s :p :last ."));
      SettingsBuilder settings =
          TestEngine.from(mock.on("/a", Mock.turtle(":s :p " + links + "<last> .")), slow.url("/"));
      // By demand, the seed that hangs would keep the origin below its bound.
      settings.priority = Priority.FIFO;
      try (Results<BindingSet> first = engine.start(ALL, settings);
          Results<BindingSet> second = engine.start(ALL, settings)) {
        assertThat(
                first.stream()
                    .anyMatch(row -> row.getValue("o").stringValue().equals("urn:x:last")))
            .isTrue();
        assertThat(second.iterator()).hasNext();
        slow.assertQuiet();
        assertThat(open.get()).isEqualTo(16);
      } finally {
        release.release(1_000);
      }
    }
  }

  private static byte[] compressed(String coding, String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        coding.equals("gzip")
            ? new GZIPOutputStream(bytes)
            : new DeflaterOutputStream(bytes, new Deflater(6, coding.startsWith("raw")))) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
