package dev.podwalk.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.podwalk.internal.results.Answer;
import dev.podwalk.internal.results.Format;
import dev.podwalk.internal.serve.HttpServer;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.solid.Query;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.StringReader;
import java.io.Writer;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;

/** The query operation of the SPARQL 1.1 Protocol. */
record SparqlRoute(Podwalk engine, ScheduledExecutorService timer) {
  private static final String DESCRIPTION =
      """
      @prefix sd: <http://www.w3.org/ns/sparql-service-description#> .
      @prefix formats: <http://www.w3.org/ns/formats/> .
      [] a sd:Service ;
        sd:endpoint <> ;
        sd:supportedLanguage sd:SPARQL11Query, sd:SPARQLQuery ;
        sd:supportedVersion <http://www.w3.org/ns/sparql#version-1.1>, <http://www.w3.org/ns/sparql#version-1.2> ;
        sd:feature sd:DereferencesURIs, sd:UnionDefaultGraph, sd:BasicFederatedQuery ;
        sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML, formats:SPARQL_Results_CSV,
          formats:SPARQL_Results_TSV, formats:Turtle, formats:N-Triples, formats:N-Quads, formats:TriG,
          formats:JSON-LD, formats:RDF_XML .
      """;

  void answer(Parameters parameters, Request request, Response response) throws IOException {
    Query query = engine.query(parameters.query()).base(url(request));
    if (!parameters.all("default-graph-uri").isEmpty()
        || !parameters.all("named-graph-uri").isEmpty()) {
      query.dataset(parameters.all("default-graph-uri"), parameters.all("named-graph-uri"));
    }
    if (EventStream.isAskedFor(request)) {
      EventStream.send(query, request, response, timer);
      return;
    }
    Format format = negotiate(request, response, Format.givesGraph(query.form()));
    Writer out = bodyOf(response);
    try (var answer = new Answer(query);
        var unused = new DisconnectDetector(request, timer, answer::close)) {
      answer.sendTo(out, format);
      if (format != Format.JSON && !answer.report().complete()) {
        // These formats cannot say that rows are missing, so the transfer itself must break.
        throw new IOException("cut short");
      }
    }
    out.flush();
  }

  static void describeService(Request request, Response response, Callback done)
      throws IOException {
    boolean wantsRows =
        String.valueOf(request.getHeaders().get(HttpHeader.ACCEPT)).contains("sparql-results");
    // Benchmark runners ask for results here, only to see whether the endpoint is up.
    Format format = wantsRows ? Format.TURTLE : negotiate(request, response, true);
    var text = new ByteArrayOutputStream();
    Rio.write(
        Rio.parse(new StringReader(DESCRIPTION), url(request), RDFFormat.TURTLE),
        text,
        Rio.getWriterFormatForMIMEType(format.mediaType()).orElseThrow());
    HttpServer.send(request, response, done, 200, format.mediaType(), text.toByteArray());
  }

  static Writer bodyOf(Response response) {
    return new OutputStreamWriter(Content.Sink.asOutputStream(response), UTF_8);
  }

  private static Format negotiate(Request request, Response response, boolean forGraph) {
    Format format =
        Negotiation.choose(
            String.join(",", request.getHeaders().getValuesList(HttpHeader.ACCEPT)), forGraph);
    response
        .getHeaders()
        .put(
            HttpHeader.CONTENT_TYPE,
            format.mediaType() + (format.mediaType().startsWith("text/") ? "; charset=utf-8" : ""))
        .add(HttpHeader.VARY, "Accept");
    return format;
  }

  private static String url(Request request) {
    return "http://" + request.getHttpURI().getAuthority() + "/sparql";
  }
}
