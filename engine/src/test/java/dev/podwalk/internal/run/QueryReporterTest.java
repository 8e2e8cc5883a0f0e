package dev.podwalk.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.settings.Settings;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.internal.sparql.algebra.ParsedQuery;
import dev.podwalk.internal.sparql.syntax.QueryParser;
import dev.podwalk.internal.web.http.Session;
import dev.podwalk.internal.web.http.Web;
import java.util.Map;
import org.junit.jupiter.api.Test;

class QueryReporterTest {
  @Test
  void aPatternThatWasSearchedAroundIsNamedOnceAsItWasWritten() {
    ParsedQuery query =
        QueryParser.parse(
            """
        PREFIX ex: <http://example.org/>
        SELECT * {
          ?post ex:in/(^ex:has|ex:of)+/!ex:not ex:me .
          [] a ex:Post; ex:size 3 .
          { SELECT ?s { GRAPH ?g { ?s ex:by <http://example.org/you> } } }
        }""",
            null,
            Map.of(),
            100);
    Settings settings = new SettingsBuilder().build();
    try (var web = new Web();
        var session = new Session(web, settings.http())) {
      var statistics = new QueryStatistics(session, 0);
      query
          .patterns()
          .forEach(new QueryReporter(statistics, settings.run(), query)::searchedAround);
      assertThat(statistics.searchedAround())
          .containsExactlyInAnyOrder(
              "?post ex:in/(^ex:has|ex:of)+/!(ex:not) ex:me",
              "[] a ex:Post",
              "[] ex:size 3",
              "GRAPH ?g { ?s ex:by <http://example.org/you> }");
    }
  }
}
