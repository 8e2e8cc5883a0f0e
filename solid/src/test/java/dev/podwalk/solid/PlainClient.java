package dev.podwalk.solid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.apache.jena.graph.Graph;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RiotException;
import org.apache.jena.sparql.graph.GraphFactory;

/** Reads and writes documents with Java's HTTP client and Jena, so with nothing of Podwalk's. */
final class PlainClient {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private PlainClient() {}

  static void put(String url, String type, String body) throws Exception {
    HttpResponse<String> response =
        CLIENT.send(
            request(url)
                .header("Content-Type", type)
                .PUT(HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as("PUT %s: %s", url, response.body()).isBetween(200, 299);
  }

  /** Empty if there is no such document. */
  static Graph get(String url) throws Exception {
    HttpResponse<String> response =
        CLIENT.send(
            request(url).header("Accept", "text/turtle, application/ld+json").build(),
            HttpResponse.BodyHandlers.ofString(UTF_8));
    if (response.statusCode() == 404) {
      return GraphFactory.createDefaultGraph();
    }
    assertThat(response.statusCode()).as("GET %s", url).isEqualTo(200);
    String body = response.body();
    // JavaScriptSolidServer takes the media type from the name, whatever it has stored.
    Lang syntax = body.matches("(?s)[\\s\\[]*\\{.*") ? Lang.JSONLD : Lang.TURTLE;
    try {
      return RDFParser.fromString(body, syntax).base(url).checking(false).toGraph();
    } catch (RiotException e) {
      throw new RiotException(url + " cannot be parsed: " + body, e);
    }
  }

  private static HttpRequest.Builder request(String url) {
    return HttpRequest.newBuilder(URI.create(URI.create(url).toASCIIString()));
  }

  static String text(String url, String type) throws Exception {
    return CLIENT
        .send(
            request(url).header("Accept", type).build(), HttpResponse.BodyHandlers.ofString(UTF_8))
        .body();
  }
}
