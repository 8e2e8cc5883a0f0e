package dev.podwalk.internal.web.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.testing.Nginx;
import dev.podwalk.testing.Peer;
import dev.podwalk.testing.TestEngine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hosts with an underscore or several addresses. Names come from a hosts file or a table. */
class HostsTest {
  @TempDir private Path folder;

  /** Run in a JVM with its own hosts file. Prints what a GET and a POST give for each URL. */
  static final class Client {
    private Client() {}

    public static void main(String[] urls) {
      try (var web = new Web();
          var session = new Session(web, TestEngine.from(urls).build().http())) {
        for (String url : urls) {
          for (String method : List.of("POST", "GET")) {
            var request =
                new Request(
                    method, url, null, Map.of(), method.equals("GET") ? "" : "caf\u00e9", false);
            System.out.println(
                session
                    .send(
                        request,
                        (head, body) -> new String(body.readAllBytes(), StandardCharsets.UTF_8))
                    .exceptionally(
                        error -> ((FetchException) FetchException.unwrap(error)).reason())
                    .join());
          }
        }
      }
    }
  }

  @Test
  void bothKindsAreReadAndWrittenOverHttpAndHttps() throws Exception {
    int plain = Peer.freePort();
    String directives =
        "listen 127.0.0.1:"
            + plain
            + "; return 200 '$request_method $host $ssl_server_name $content_length';";
    try (var nginx = new Nginx(folder, folder, directives);
        var deadPlain = new Socket();
        var deadTls = new Socket()) {
      deadPlain.bind(new InetSocketAddress("127.0.0.2", plain));
      deadTls.bind(new InetSocketAddress("127.0.0.2", nginx.port()));
      Path hosts =
          Files.writeString(
              folder.resolve("hosts"),
              "127.0.0.2 twin.pods.test\n127.0.0.1 twin.pods.test a_b.pods.test a_b.other.test\n");
      Process client =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-Djdk.net.hosts.file=" + hosts,
                  "-Djavax.net.ssl.trustStore=" + nginx.trustStore(),
                  "-Djavax.net.ssl.trustStorePassword=" + Nginx.TRUST_PASSWORD,
                  "-cp",
                  System.getProperty("java.class.path"),
                  Client.class.getName(),
                  "http://twin.pods.test:" + plain + "/",
                  "http://a_b.pods.test:" + plain + "/",
                  "https://twin.pods.test:" + nginx.port() + "/",
                  "https://a_b.pods.test:" + nginx.port() + "/",
                  "https://a_b.other.test:" + nginx.port() + "/")
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      assertThat(client.inputReader().lines().map(String::strip))
          .containsExactly(
              "POST twin.pods.test  5", "GET twin.pods.test",
              "POST a_b.pods.test  5", "GET a_b.pods.test",
              "POST twin.pods.test twin.pods.test 5", "GET twin.pods.test twin.pods.test",
              "POST a_b.pods.test a_b.pods.test 5", "GET a_b.pods.test a_b.pods.test",
              "TLS failure", "TLS failure");
    }
  }

  @Test
  void aSilentAddressIsPassedOver() throws IOException {
    List<InetAddress> addresses =
        List.of(InetAddress.getByName("127.0.0.2"), InetAddress.getLoopbackAddress());
    try (var live = new ServerSocket(0, 1, addresses.get(1));
        var full = new ServerSocket(live.getLocalPort(), 1, addresses.get(0));
        var first = new Socket(addresses.get(0), full.getLocalPort());
        var second = new Socket(addresses.get(0), full.getLocalPort());
        Socket dialled = new Dialer().connect(addresses, live.getLocalPort(), 0)) {
      assertThat(List.of(first, second)).as("they fill the backlog").allMatch(Socket::isConnected);
      assertThat(dialled.getInetAddress()).isEqualTo(addresses.get(1));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "*.pods.test, a_b.pods.test, true",
    "A_B.test, a_b.test, true",
    "*.pods.test, c.a_b.pods.test, false",
    "*.test, a_b.test, false",
    "a*.pods.test, a_b.pods.test, false"
  })
  void aWildcardStandsForOneWholeLabel(String presented, String host, boolean matches) {
    assertThat(TlsHandshake.matches(presented, host)).isEqualTo(matches);
  }

  /** No socket is opened. */
  @Test
  void onePrivateAddressAmongSeveralRefusesALink() throws UnknownHostException {
    InetAddress far = InetAddress.getByName("203.0.113.7");
    Map<String, InetAddress[]> table =
        Map.of(
            "a_b.test",
            new InetAddress[] {far},
            "c_d.test",
            new InetAddress[] {far, InetAddress.getLoopbackAddress()});
    var rules = new AddressRules(new SettingsBuilder().build().http().access(), table::get);
    rules.check("http://a_b.test:81/", "http://public.test/");
    assertThatThrownBy(() -> rules.check("http://c_d.test:81/", "http://a_b.test:81/"))
        .hasMessageContaining("private address");
  }
}
