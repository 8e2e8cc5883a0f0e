package dev.podwalk.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.apache.commons.io.FileUtils;

/** Debian's nginx on loopback. */
public final class Nginx implements AutoCloseable {
  public static final String TRUST_PASSWORD = "changeit";

  private static final String CONFIGURATION =
      """
      daemon off;
      master_process off;
      pid nginx.pid;
      events {}
      http {
        client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
        uwsgi_temp_path temp; scgi_temp_path temp;
        log_format brief '$server_protocol $connection $uri $status $http_user_agent $http_proxy_authorization';
        access_log access.log brief;
        default_type text/turtle;
        limit_req_zone $server_port zone=twenty:1m rate=20r/s;
        server {
          %s
        }
      }
      """;

  private static final String FILES =
      """
      listen 127.0.0.1:%d ssl http2;
      ssl_certificate certificate.pem;
      ssl_certificate_key key.pem;
      root "%s";
      %s
      """;

  private static final String COMPRESSING_PROXY =
      """
      listen 127.0.0.1:%d;
      gzip on; gzip_types *; gzip_min_length 1; gzip_vary on;
      client_max_body_size 0;
      location / {
        proxy_pass http://127.0.0.1:%d;
        proxy_http_version 1.1;
        proxy_set_header Host $http_host;
      }
      """;

  private final Path folder;
  private final int port;
  private Process process;

  /**
   * Serves the files in {@code documents} as Turtle, with TLS and HTTP/2, and keeps its own in an
   * empty folder. {@code directives} go into its server block, and may name the {@code limit_req}
   * zone {@code twenty}, of 20 requests a second.
   */
  public Nginx(Path folder, Path documents, String directives)
      throws IOException, InterruptedException, GeneralSecurityException {
    this(folder, Peer.freePort());
    makeCertificate();
    serve(FILES.formatted(port, documents, directives));
  }

  private Nginx(Path folder, int port) {
    Installed.require("nginx");
    this.folder = folder;
    this.port = port;
  }

  /** Passes plain HTTP on to another port, and compresses the responses. */
  public static AutoCloseable compressingProxy(int port, int serverPort)
      throws IOException, InterruptedException {
    var nginx = new Nginx(Files.createTempDirectory("podwalk-nginx"), port);
    nginx.serve(COMPRESSING_PROXY.formatted(port, serverPort));
    return () -> {
      nginx.close();
      FileUtils.deleteDirectory(nginx.folder.toFile());
    };
  }

  private void serve(String serverBlock) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("nginx.conf"), CONFIGURATION.formatted(serverBlock));
    process = start("nginx", "-p", folder.toString(), "-c", "nginx.conf", "-e", "stderr");
    // It writes this file once it listens.
    for (int attempt = 0; !Files.exists(folder.resolve("nginx.pid")); attempt++) {
      if (!process.isAlive() || attempt > 1_000) {
        close();
        throw new AssertionError(
            "nginx did not start:\n" + Files.readString(folder.resolve("out")));
      }
      Thread.sleep(20);
    }
  }

  private void makeCertificate()
      throws IOException, InterruptedException, GeneralSecurityException {
    Installed.require("openssl");
    String command =
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2"
            + " -keyout key.pem -out certificate.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1,DNS:*.pods.test";
    assertThat(start(command.split(" ")).waitFor()).isZero();
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    try (InputStream in = Files.newInputStream(folder.resolve("certificate.pem"));
        OutputStream out = Files.newOutputStream(trustStore())) {
      store.setCertificateEntry(
          "nginx", CertificateFactory.getInstance("X.509").generateCertificate(in));
      store.store(out, TRUST_PASSWORD.toCharArray());
    }
  }

  private Process start(String... command) throws IOException {
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("out").toFile())
        .start();
  }

  public int port() {
    return port;
  }

  public String url(String path) {
    return "https://127.0.0.1:" + port + path;
  }

  public Path trustStore() {
    return folder.resolve("trust.p12");
  }

  /** A context that trusts this server alone. */
  public SSLContext trust() throws IOException, GeneralSecurityException {
    var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(KeyStore.getInstance(trustStore().toFile(), TRUST_PASSWORD.toCharArray()));
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }

  /** For each request: protocol, connection, path, status, user agent and proxy credentials. */
  public List<String> log() throws IOException {
    return Files.readAllLines(folder.resolve("access.log"));
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
