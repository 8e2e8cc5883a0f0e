package dev.podwalk.internal.source.fragment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.Planner;
import dev.podwalk.internal.base.settings.SettingsBuilder;
import dev.podwalk.testing.Jena;
import dev.podwalk.testing.Peer;
import dev.podwalk.testing.TestEngine;
import dev.podwalk.testing.TestWeb;
import java.io.StringReader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.jena.sparql.core.DatasetGraph;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RealFragmentServerTest {
  private static final List<String> QUERIES =
      List.of(
          "SELECT ?name ?age { ?p :city :city3 ; :name ?name ; :age ?age }",
          "SELECT ?city { :person1 :knows/:knows/:city ?city }",
          "SELECT * { ?p :age 7 ; :knows ?f . ?f :city ?c . ?c :label 'Ville \"2\"'@fr OPTIONAL { ?f :nick ?nick } }",
          "SELECT ?c (COUNT(*) AS ?n) { ?p :city ?c ; :nick ?nick FILTER NOT EXISTS { ?p :knows/:age 3 } } GROUP BY ?c",
          "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }");

  private final TestEngine engine = new TestEngine();
  private DatasetGraph reference;
  private Peer server;
  private String url;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    var random = new Random(1);
    var turtle = new StringBuilder();
    for (int person = 0; person < 300; person++) {
      turtle.append(
          ":person%d :name 'Bird %d' ; :age %d ; :city :city%d ; :knows :person%d, :person%d %s.%n"
              .formatted(
                  person,
                  person,
                  person % 20,
                  person % 7,
                  random.nextInt(300),
                  random.nextInt(300),
                  person % 4 == 0 ? "; :nick 'é" + person + "'" : ""));
      turtle.append(":city%d :label 'Ville \"%d\"'@fr .%n".formatted(person % 7, person % 7));
    }
    try (Writer out = Files.newBufferedWriter(folder.resolve("data.nt"))) {
      Rio.write(
          Rio.parse(new StringReader(TestWeb.PREFIXES + turtle), RDFFormat.TURTLE),
          out,
          RDFFormat.NTRIPLES);
    }
    reference = Jena.dataset(Map.of("urn:all", turtle.toString()));
    int port = Peer.freePort();
    server = new Peer(port, "ldf", folder.resolve("data.nt").toString(), "" + port);
    url = "http://localhost:" + port + "/data";
  }

  @AfterAll
  void stop() {
    engine.close();
    if (server != null) {
      server.close();
    }
  }

  @ParameterizedTest
  @EnumSource(names = "PARETO", mode = EnumSource.Mode.EXCLUDE)
  void everyPlannerAndJoinGivesJenasBag(Planner planner) {
    for (String query : QUERIES) {
      for (boolean polymorphic : List.of(true, false)) {
        SettingsBuilder settings = TestEngine.from(url);
        settings.planner = planner;
        settings.polymorphicJoins = polymorphic;
        settings.eddies = planner == Planner.NLDE ? 2 : 0;
        settings.strict = true;
        assertThat(engine.select(query, settings).bag())
            .as(query)
            .isNotEmpty()
            .isEqualTo(Jena.quickBag(query, reference));
      }
    }
  }
}
