package dev.podwalk.internal.source.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Follow;
import dev.podwalk.ServiceJoin;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.run.Engine;
import dev.podwalk.internal.run.Output;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.testing.Fuseki;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import dev.podwalk.testing.W3c;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@NeedsShared
class W3cFederationTest {
  @AutoClose private final TestEngine engine = new TestEngine();
  @AutoClose private final TestWeb web = new TestWeb();

  @ParameterizedTest
  @EnumSource
  void allPassWithTheirEndpointsOnLoopback(ServiceJoin method) throws Exception {
    try (var suite = new W3c()) {
      assertThat(suite.cases("sparql11/service/manifest.ttl"))
          .hasSize(7)
          .allSatisfy(test -> run(suite, test, method));
    }
  }

  private void run(W3c suite, W3c.Case test, ServiceJoin method) throws IOException {
    Map<String, Fuseki> endpoints = new HashMap<>();
    for (var service : W3c.all(test.action(), W3c.QUERY + "serviceData")) {
      DatasetGraph data = DatasetGraphFactory.create();
      RDFParser.fromString(
              suite.text(W3c.all(service, W3c.QUERY + "data").get(0).getURI()), Lang.TURTLE)
          .parse(data);
      endpoints.put(W3c.all(service, W3c.QUERY + "endpoint").get(0).getURI(), new Fuseki(data));
    }
    // An endpoint that the test does not provide is one that answers 404.
    UnaryOperator<String> local =
        text ->
            Pattern.compile("http://[\\w.]+/sparql")
                .matcher(text)
                .replaceAll(
                    found ->
                        endpoints.containsKey(found.group())
                            ? endpoints.get(found.group()).url()
                            : web.url("/none"));
    try {
      web.put(
          "/data",
          test.urls("data").isEmpty() ? "" : local.apply(suite.text(test.urls("data").get(0))));
      SettingsBuilder settings =
          TestEngine.from(
              Stream.concat(Stream.of(web.url("/")), endpoints.values().stream().map(Fuseki::url))
                  .toArray(String[]::new));
      settings.seeds = List.of(web.url("/data"));
      settings.follow = Follow.NONE;
      settings.serviceJoin = method;
      ParsedQuery query =
          Engine.parse(local.apply(suite.text(test.query())), null, Map.of(), TestEngine.SYNTAX);
      List<Map<String, Value>> expected = suite.rows(test.result());
      expected.forEach(
          row ->
              row.replaceAll(
                  (name, value) ->
                      value.isIRI() ? Values.iri(local.apply(value.stringValue())) : value));
      W3c.assertSameRows(
          engine.start(query, settings, Output.rows()).stream().map(W3c::row).toList(),
          expected,
          false);
    } finally {
      endpoints.values().forEach(Fuseki::close);
    }
  }
}
