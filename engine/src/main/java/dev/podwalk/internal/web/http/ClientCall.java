package dev.podwalk.internal.web.http;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** A call through Java's own client, which knows HTTP/2 and proxies. */
final class ClientCall implements Call {
  private final HttpClient client;
  private final HttpClient.Version version;
  private final Outgoing request;
  private final BodyStream body;

  ClientCall(HttpClient client, HttpClient.Version version, Outgoing request, Reading reading) {
    this.client = client;
    this.version = version;
    this.request = request;
    this.body = new BodyStream(reading);
  }

  @Override
  public Incoming send() throws IOException, InterruptedException {
    HttpRequest.Builder builder = HttpRequest.newBuilder(request.uri()).version(version);
    if (!request.method().equals("GET")) {
      builder.method(request.method(), publisher());
    }
    request.headers().forEach(builder::setHeader);
    HttpResponse<BodyStream> response = client.send(builder.build(), info -> body);
    return new Incoming(response.statusCode(), response.headers(), response.version(), body);
  }

  private HttpRequest.BodyPublisher publisher() {
    StreamedBody stream = request.stream();
    if (stream == null || stream.length() == 0) {
      return HttpRequest.BodyPublishers.ofString(request.body());
    }
    var blocks = WorkerPublisher.of(stream);
    return stream.length() < 0
        ? HttpRequest.BodyPublishers.fromPublisher(blocks)
        : HttpRequest.BodyPublishers.fromPublisher(blocks, stream.length());
  }

  @Override
  public void close() {
    body.close();
  }
}
