package dev.podwalk.internal.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.run.Strategies;
import dev.podwalk.testing.Nginx;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestEngine;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Real TLS and HTTP/2. No query here may retry, so what a connection loses must be won back free.
 */
class NginxTest {
  private static final Path THIS_JDK = Path.of(System.getProperty("java.home"));

  @TempDir private static Path documents;
  @TempDir private Path folder;
  private SSLContext usualTrust;

  @AutoClose
  private final TestEngine engine = new TestEngine(new Web(), 1 << 20, Strategies.STANDARD);

  @BeforeAll
  static void writeDocuments() throws IOException {
    for (int i = 0; i < 1_500; i++) {
      Files.writeString(documents.resolve("d" + i), "<> <urn:x:number> " + i + " .");
    }
    for (int size : List.of(40, 1_500)) {
      Files.write(
          documents.resolve("list" + size),
          IntStream.range(0, size).mapToObj("<> <urn:x:member> <d%d> ."::formatted).toList());
    }
  }

  @BeforeEach
  void rememberTrust() throws Exception {
    usualTrust = SSLContext.getDefault();
  }

  @AfterEach
  void restoreTrust() {
    SSLContext.setDefault(usualTrust);
  }

  private Nginx nginx(String directives) throws Exception {
    var nginx = new Nginx(folder, documents, directives);
    SSLContext.setDefault(nginx.trust());
    return nginx;
  }

  private static SettingsBuilder withoutRetries(String seed) {
    SettingsBuilder settings = TestEngine.from(seed);
    settings.retries = 0;
    return settings;
  }

  /** This JDK, and those of Java 17 and 25 beside it. */
  static Stream<Arguments> jdksAndLimits() throws IOException {
    Set<Path> jdks = new LinkedHashSet<>(List.of(THIS_JDK.toRealPath()));
    try (Stream<Path> siblings = Files.list(THIS_JDK.getParent())) {
      for (Path jdk : siblings.toList()) {
        if (Files.exists(jdk.resolve("bin/java"))
            && Files.exists(jdk.resolve("release"))
            && Files.readString(jdk.resolve("release"))
                .matches("(?s).*JAVA_VERSION=\"(17|25)\\b.*")) {
          jdks.add(jdk.toRealPath());
        }
      }
    }
    return jdks.stream()
        .flatMap(
            jdk ->
                Stream.of("", "http2_max_concurrent_streams 4; keepalive_requests 20;")
                    .map(limits -> Arguments.of(jdk, limits)));
  }

  @ParameterizedTest
  @MethodSource("jdksAndLimits")
  void noDocumentIsLost(Path jdk, String limits) throws Exception {
    try (Nginx nginx = nginx(limits)) {
      assertThat(Crawl.run(jdk, nginx, nginx.url("/list1500"), Map.of()))
          .contains("1500 documents, failures {}");

      assertThat(nginx.log().stream().filter(line -> line.startsWith("HTTP/2")))
          .hasSizeGreaterThan(limits.isEmpty() ? 1_500 : 20);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "keepalive_requests 1;",
        "keepalive_requests 3;",
        "http2_max_concurrent_streams 1;"
      })
  void theHarshestLimitsLoseNothing(String limits) throws Exception {
    try (Nginx nginx = nginx(limits)) {
      SettingsBuilder settings = withoutRetries(nginx.url("/list40"));
      settings.requestTimeout = Crawl.REQUEST_TIMEOUT;
      Outcome outcome = engine.select(Crawl.QUERY, settings);
      assertThat(outcome.report().failures()).isEmpty();
      assertThat(outcome.rows()).hasSize(40);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "limit_req zone=twenty;",
        "limit_req zone=twenty burst=5 nodelay; limit_req_status 429;"
      })
  void aRateLimitLosesNoRow(String limit) throws Exception {
    try (Nginx nginx = nginx(limit)) {
      Outcome outcome = engine.select(Crawl.QUERY, TestEngine.from(nginx.url("/list40")));
      assertThat(outcome.report().failures()).isEmpty();
      assertThat(outcome.rows()).hasSize(40);
    }
  }

  @Test
  void aConnectionThatWasDroppedSilentlyIsReplaced() throws Exception {
    try (Nginx nginx = nginx("");
        var router = new Relay(nginx.port(), null)) {
      SettingsBuilder settings = withoutRetries("https://127.0.0.1:" + router.port() + "/list40");
      assertThat(engine.select(Crawl.QUERY, settings).rows()).hasSize(40);
      router.forgetConnections();
      settings.requestTimeout = Duration.ofSeconds(3);
      assertThat(engine.select(Crawl.QUERY, settings).rows()).hasSize(40);
      assertThat(nginx.log()).allMatch(line -> line.startsWith("HTTP/2"));
    }
  }

  @Test
  void everyGzipMemberIsReadAlsoWhenItComesLater() throws Exception {
    var members = new ByteArrayOutputStream();
    for (int i = 0; i < 3; i++) {
      members.writeBytes(DecodingTest.gzip("<> <urn:x:number> " + i + " .\n"));
    }
    Files.write(documents.resolve("members"), members.toByteArray());
    try (Nginx nginx =
        nginx("add_header Content-Encoding gzip; http2_chunk_size " + members.size() / 3 + ";")) {
      assertThat(
              engine
                  .select("SELECT ?n { ?s :number ?n }", withoutRetries(nginx.url("/members")))
                  .bag())
          .containsExactly("n=0", "n=1", "n=2");
    }
  }

  @Test
  void aNotModifiedKeepsTheStoredHeaders() throws Exception {
    String headers =
        "if ($http_if_none_match = '') { set $control no-cache; } add_header Cache-Control $control;"
            + " add_header Expires 'Fri, 01 Jan 2100 00:00:00 GMT';";
    try (Nginx nginx = nginx(headers)) {
      for (int i = 0; i < 3; i++) {
        Outcome outcome =
            engine.select("SELECT ?n { ?s :number ?n }", withoutRetries(nginx.url("/d7")));
        assertThat(outcome.rows()).containsExactly("n=7");
        assertThat(outcome.report().requests()).isEqualTo(1);
      }
      assertThat(nginx.log().get(1)).contains("/d7 304");
    }
  }

  @Test
  void aProxyGetsItsPasswordAndTheServerDoesNot() throws Exception {
    try (Nginx nginx = nginx("");
        var proxy = new Relay(nginx.port(), "me:p@ss+")) {
      String address = "@127.0.0.1:" + proxy.port();
      assertThat(
              Crawl.run(
                  THIS_JDK,
                  nginx,
                  nginx.url("/list40"),
                  Map.of("HTTPS_PROXY", "http://me:p%40ss+" + address)))
          .contains("40 documents, failures {}");
      assertThat(nginx.log())
          .allMatch(line -> line.startsWith("HTTP/2") && line.endsWith(Web.USER_AGENT + " -"));
      assertThat(
              Crawl.run(
                  THIS_JDK,
                  nginx,
                  nginx.url("/list40"),
                  Map.of("https_proxy", "http://me:wrong" + address)))
          .contains("answered 407")
          .doesNotContain("wrong");
    }
  }

  @Test
  void aBodyFarLargerThanItsWindowComesWholeOverHttp2() throws Exception {
    String text = "x".repeat(20 << 20);
    Files.writeString(documents.resolve("large"), "<> <urn:x:text> '" + text + "' .");
    try (Nginx nginx = nginx("")) {
      Outcome outcome =
          engine.select(
              "SELECT (STRLEN(?text) AS ?n) { ?s <urn:x:text> ?text }",
              withoutRetries(nginx.url("/large")));
      assertThat(outcome.rows()).singleElement().asString().contains(String.valueOf(text.length()));
      assertThat(nginx.log()).allMatch(line -> line.startsWith("HTTP/2"));
    }
  }
}
