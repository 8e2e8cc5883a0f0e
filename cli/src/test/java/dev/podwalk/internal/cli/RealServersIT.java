package dev.podwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.testing.Peer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs a {@link UserJourney} on each real server. Each has a JVM of its own, since only at its
 * start can a JVM be given host names, and a certificate to trust.
 */
class RealServersIT {
  private static final String PASSWORD = "podwalk";

  @ParameterizedTest
  @EnumSource
  @Timeout(600)
  void logInWriteReadWatchSyncRefreshAndLogOut(LoginServer server, @TempDir Path folder)
      throws Exception {
    int port = Peer.freePort();
    Path hosts =
        Files.writeString(
            folder.resolve("hosts"), "127.0.0.1 localhost wren.localhost finch.localhost\n");
    Path log = folder.resolve("log");
    try (Peer unused = server.start(port, folder)) {
      List<String> command =
          new ArrayList<>(
              List.of(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-Djdk.net.hosts.file=" + hosts,
                  "-cp",
                  System.getProperty("java.class.path")));
      if (server == LoginServer.NSS) {
        command.add("-Djavax.net.ssl.trustStore=" + trustStore(folder));
        command.add("-Djavax.net.ssl.trustStorePassword=" + PASSWORD);
      }
      command.addAll(
          List.of(
              UserJourney.class.getName(), server.name(), server.root(port), folder.toString()));
      Process journey =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try {
        int code = journey.waitFor();
        assertThat(code).as("%s: %s", server, Files.readString(log)).isZero();
        System.out.print(Files.readString(log));
      } finally {
        journey.destroyForcibly();
      }
    }
  }

  private static Path trustStore(Path folder) throws Exception {
    Path file = folder.resolve("trust.p12");
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    try (var certificate = Files.newInputStream(folder.resolve("cert.pem"));
        var out = Files.newOutputStream(file)) {
      store.setCertificateEntry(
          "server", CertificateFactory.getInstance("X.509").generateCertificate(certificate));
      store.store(out, PASSWORD.toCharArray());
    }
    return file;
  }
}
