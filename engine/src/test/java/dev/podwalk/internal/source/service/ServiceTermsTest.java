package dev.podwalk.internal.source.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.podwalk.ServiceJoin;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.testing.Fuseki;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Outcome;
import dev.podwalk.testing.TestEngine;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Triple terms and base directions on their way to and from an endpoint. */
class ServiceTermsTest {
  private static final String DATA =
"""
:a :says <<( :s :p 1 )>>, <<( :s :p <<( :t :q 'x'@ar--rtl )>> )>>, 'x'@en--ltr, 'x'@en, <<( _:b :p 2 )>> .
:b :hears <<( :s :p 1 )>>, <<( :s :p 3 )>>, 'x'@en--ltr, 'x'@en--rtl . :a :knows _:b .
""";
  @AutoClose private static final Fuseki ENDPOINT = new Fuseki(Jena.dataset(Map.of("urn:a", DATA)));
  @AutoClose private static final TestEngine ENGINE = new TestEngine();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@ { :a :says ?t } @ { ?who :hears ?t }",
        "VALUES ?t { <<( :s :p 1 )>> 'x'@en--ltr :other } @ { ?who ?p ?t }",
        "@ { :a :says <<( ?s :p <<( ?t ?q ?o )>> )>> }",
        "@ { :a :says ?t ; :knows ?b } FILTER(SUBJECT(?t) = ?b)"
      })
  void allMethodsGiveJenasBag(String pattern) {
    String query = "SELECT * { " + pattern + " }";
    List<String> expected = Jena.bag(query.replace("@ ", ""), Jena.dataset(Map.of("urn:a", DATA)));
    for (ServiceJoin method : ServiceJoin.values()) {
      SettingsBuilder settings = TestEngine.from(ENDPOINT.url());
      settings.seeds = List.of();
      settings.serviceJoin = method;
      assertThat(
              ENGINE
                  .select(query.replace("@ ", "SERVICE <" + ENDPOINT.url() + "> "), settings)
                  .bag())
          .as("by %s", method)
          .isNotEmpty()
          .isEqualTo(expected);
    }
  }

  @Test
  void xmlResultsKeepEveryTerm() throws IOException {
    String query = "SELECT * { ?s ?p ?o }";
    var data = Jena.dataset(Map.of("urn:a", DATA));
    var xml = new ByteArrayOutputStream();
    ResultsWriter.create()
        .lang(ResultSetLang.RS_XML)
        .write(xml, QueryExec.dataset(data).query(query).select());
    List<String> rows = new ArrayList<>();
    XmlResults.read(
        new ByteArrayInputStream(xml.toByteArray()), row -> rows.add(Outcome.text(row)));
    assertThat(rows).containsExactlyInAnyOrderElementsOf(Jena.bag(query, data));
  }

  @Test
  void resultsThatAreNestedWithoutEndAreRefused() {
    var xml =
        new ByteArrayInputStream(
            ("<sparql><results><result><binding name='t'>" + "<triple><object>".repeat(5_000))
                .getBytes(UTF_8));
    var json =
        new ByteArrayInputStream(
            ("{\"results\":{\"bindings\":[" + "{\"object\":{\"value\":".repeat(5_000))
                .getBytes(UTF_8));
    assertThatThrownBy(() -> XmlResults.read(xml, row -> {}))
        .hasMessageContaining("nested more than");
    assertThatThrownBy(() -> JsonResults.read(json, row -> {}))
        .hasMessageContaining("nested more than");
  }
}
