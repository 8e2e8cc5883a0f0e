package dev.podwalk.internal.benchmarks;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** An HTTP proxy to one server. It lists all that a client asks, its login included. */
final class CountingProxy extends Handler.Abstract {
  /** The headers that belong to one connection, or that the sender sets itself. */
  private static final Set<String> NOT_FORWARDED =
      Set.of(
          "connection",
          "content-length",
          "host",
          "http2-settings",
          "keep-alive",
          "transfer-encoding",
          "upgrade");

  final List<String> requests = new CopyOnWriteArrayList<>();
  private final URI server;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  CountingProxy(String server) {
    this.server = URI.create(server);
  }

  @Override
  public boolean handle(Request request, Response response, Callback done) throws Exception {
    String path = request.getHttpURI().getPathQuery();
    byte[] body = Content.Source.asInputStream(request).readAllBytes();
    HttpRequest.Builder forwarded =
        HttpRequest.newBuilder(server.resolve(path))
            .method(request.getMethod(), HttpRequest.BodyPublishers.ofByteArray(body));
    for (HttpField header : request.getHeaders()) {
      if (!NOT_FORWARDED.contains(header.getLowerCaseName())) {
        forwarded.header(header.getName(), header.getValue());
      }
    }
    HttpResponse<byte[]> answer =
        client.send(forwarded.build(), HttpResponse.BodyHandlers.ofByteArray());
    requests.add(request.getMethod() + " " + path + " " + answer.statusCode());
    response.setStatus(answer.statusCode());
    answer
        .headers()
        .map()
        .forEach(
            (name, values) -> {
              if (!NOT_FORWARDED.contains(name)) {
                response.getHeaders().put(name, String.join(", ", values));
              }
            });
    response.write(true, ByteBuffer.wrap(answer.body()), done);
    return true;
  }
}
