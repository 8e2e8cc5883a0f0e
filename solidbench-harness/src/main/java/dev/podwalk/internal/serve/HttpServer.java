package dev.podwalk.internal.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.PodwalkException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** A running Jetty server with one handler. */
public final class HttpServer implements AutoCloseable {
  public static final String LOOPBACK = "127.0.0.1";

  private final Server server;
  private final ServerConnector connector;

  /** Port 0 takes a free one. */
  public HttpServer(String host, int port, Handler handler) {
    var threads = new QueuedThreadPool(400, 2);
    threads.setName("podwalk-serve");
    threads.setDaemon(true);
    var http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setRequestHeaderSize(1 << 16);
    // IRIs hold all sorts of characters; the handlers check paths themselves.
    http.setUriCompliance(UriCompliance.UNSAFE);
    server = new Server(threads);
    connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
    connector.setHost(host);
    connector.setPort(port);
    connector.setAcceptQueueSize(1_024);
    server.addConnector(connector);
    server.setHandler(handler);
    try {
      server.start();
    } catch (Exception e) {
      close();
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new PodwalkException(
          "cannot listen on "
              + host
              + ":"
              + port
              + " ("
              + cause.getMessage()
              + "). Choose another --port",
          e);
    }
  }

  /** The root URL, with its slash. */
  public String url() {
    String host = connector.getHost();
    return "http://"
        + (host.equals(LOOPBACK) || host.equals("0.0.0.0")
            ? "localhost"
            : host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + connector.getLocalPort()
        + "/";
  }

  public void join() throws InterruptedException {
    server.join();
  }

  /** Sends a whole response. */
  public static boolean send(
      Request request, Response response, Callback done, int status, String type, byte[] body) {
    response.setStatus(status);
    response
        .getHeaders()
        .put(HttpHeader.CONTENT_TYPE, type)
        .put(HttpHeader.CONTENT_LENGTH, body.length);
    response.write(true, request.getMethod().equals("HEAD") ? null : ByteBuffer.wrap(body), done);
    return true;
  }

  public static boolean sendText(
      Request request, Response response, Callback done, int status, String text) {
    return send(
        request,
        response,
        done,
        status,
        "text/plain; charset=utf-8",
        (text + "\n").getBytes(UTF_8));
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      throw new IllegalStateException("the server did not stop", e);
    }
  }
}
