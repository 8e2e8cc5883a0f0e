package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.testing.Installed;
import dev.podwalk.testing.Nginx;
import dev.podwalk.testing.Peer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Real Solid servers on which anyone may read and write. Each starts on first use and ends with the
 * test process. All keep their documents in files.
 */
public enum RealServer {
  /** The Community Solid Server 7.2, with Web Access Control. */
  CSS_FILE,
  /** The Community Solid Server 7.1.7, whose ETags have whole seconds. */
  CSS_717,
  /** node-solid-server, without access control. */
  NSS,
  /** JavaScriptSolidServer. */
  JSS,
  /** The Community Solid Server 7.2 behind nginx, which weakens the ETag of what it compresses. */
  NGINX_GZIP;

  private static final Map<RealServer, String> ROOTS = new HashMap<>();
  private static final AtomicInteger CONTAINERS = new AtomicInteger();
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** Returns the server's URL, which ends in a slash. */
  public String root() throws Exception {
    synchronized (ROOTS) {
      if (!ROOTS.containsKey(this)) {
        ROOTS.put(this, start());
      }
      return ROOTS.get(this);
    }
  }

  /** Makes an empty container, and returns its URL. */
  public String newContainer() throws Exception {
    String url = root() + "test" + CONTAINERS.incrementAndGet() + "/";
    HttpResponse<String> response =
        CLIENT.send(
            HttpRequest.newBuilder(URI.create(url))
                .header("Content-Type", "text/turtle")
                .PUT(HttpRequest.BodyPublishers.noBody())
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as("PUT %s: %s", url, response.body()).isBetween(200, 299);
    return url;
  }

  private String start() throws Exception {
    int port = Peer.freePort();
    String root = "http://localhost:" + port + "/";
    Peer.closeAtExit(
        switch (this) {
          case CSS_FILE -> communityServer(port, "7.2.0", root);
          case CSS_717 -> communityServer(port, "7.1.7", root);
          case NSS -> new Peer(port, "nss", ".", "" + port);
          case JSS -> new Peer(port, "jss", ".", "" + port, "--open");
          case NGINX_GZIP -> {
            Installed.require("nginx");
            int behind = Peer.freePort();
            Peer.closeAtExit(communityServer(behind, "7.2.0", root));
            yield Nginx.compressingProxy(port, behind);
          }
        });
    return root;
  }

  private static Peer communityServer(int port, String release, String root) throws Exception {
    return new Peer(
        port,
        "css",
        "" + port,
        "--open",
        "--config=file",
        "--release=" + release,
        "--base=" + root);
  }
}
