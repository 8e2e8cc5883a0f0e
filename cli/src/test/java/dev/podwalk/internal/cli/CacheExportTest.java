package dev.podwalk.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.podwalk.Authenticator;
import dev.podwalk.Results;
import dev.podwalk.solid.Podwalk;
import dev.podwalk.testing.EditablePod;
import dev.podwalk.testing.Virtuoso;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheExportTest {
  private static final String ANN = "https://ann.example/card#me";

  @AutoClose
  private final EditablePod pod =
      new EditablePod()
          .put("/notes/a", "_:x :text 'wren\\n\"é\"\\u001b'@en ; :size 01 . :both :in :two .")
          .put("/notes/b", "_:x :text 'unmistakable' . :both :in :two .")
          .put("/tasks/c", "<#it> :text 'c' .");

  @TempDir Path home;

  @BeforeEach
  void sync() {
    assertThat(run("sync", pod.url("/"), "--only-origin", pod.url("/")).code()).isZero();
  }

  @Test
  void eachDocumentIsAGraphWithItsOwnBlankNodes() throws IOException {
    Cli export = run("cache", "export");
    Model quads = parse(export);

    assertThat(export.code()).isZero();
    assertThat(export.err()).startsWith("exported 14 quads in 6 documents for the anonymous user");
    assertThat(export.out()).doesNotContain("\u001b");
    assertThat(graphs(export)).containsExactlyInAnyOrderElementsOf(pod.all().keySet());
    assertThat(quads.subjects()).filteredOn(Value::isBNode).hasSize(2);
    assertThat(quads.objects()).map(Value::stringValue).contains("wren\n\"é\"\u001b", "01");
  }

  @Test
  void virtuosoLoadsIt(@TempDir Path database) throws Exception {
    try (var virtuoso = new Virtuoso(database, 1_000)) {
      String endpoint = virtuoso.loadQuads(run("cache", "export").out());
      String query =
          """
          SELECT ?g ?n { SERVICE <%s> {
            SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s <urn:x:text> ?text . ?s ?p ?o } } GROUP BY ?g
          } } ORDER BY ?g""";

      assertThat(
              Cli.run("query", "-t", "csv", "--only-origin", endpoint, query.formatted(endpoint))
                  .out()
                  .lines())
          .containsExactly(
              "g,n", pod.url("/notes/a,2"), pod.url("/notes/b,1"), pod.url("/tasks/c,1"));
    }
  }

  @Test
  void aPrefixNarrowsIt() throws IOException {
    assertThat(graphs(run("cache", "export", pod.url("/tasks/"))))
        .containsExactlyInAnyOrder(pod.url("/tasks/"), pod.url("/tasks/c"));
    assertThat(run("cache", "export", pod.url("/none/")).code()).isEqualTo(Main.FAILED);
    assertThat(run("cache", "export", "notes").code()).isEqualTo(Main.BAD_USAGE);
  }

  @Test
  void anotherUsersDocumentsAreExportedOnlyByName() throws IOException {
    pod.put("/private/diary", "<#it> :text 'secret' .");
    syncAsAnn("/private/");

    assertThat(run("cache", "export").out()).contains("unmistakable").doesNotContain("secret");
    assertThat(run("cache", "export", pod.url("/private/")).err()).contains("--user " + ANN);
    assertThat(graphs(run("cache", "export", "--user", ANN)))
        .containsExactlyInAnyOrder(pod.url("/private/"), pod.url("/private/diary"));
    assertThat(run("cache", "export", "--user", ANN, "--anonymous").code())
        .isEqualTo(Main.BAD_USAGE);
  }

  @Test
  void aLoginChoosesItsOwnDocumentsWithoutARequest() throws Exception {
    pod.put("/private/diary", "<#it> :text 'secret' .");
    syncAsAnn("/private/");
    Files.writeString(
        Files.createDirectories(home.resolve("config/podwalk")).resolve("session.json"),
"""
{"version": 1, "issuer": "%s", "clientId": "app", "webId": "%s", "key": %s,
 "accessToken": "expired", "bound": true, "renewAt": "2020-01-01T00:00:00Z"}"""
            .formatted(
                pod.url("/"), ANN, new ECKeyGenerator(Curve.P_256).generate().toJSONString()));
    pod.web.forgetRequests();

    assertThat(run("cache", "export").out()).contains("secret").doesNotContain("unmistakable");
    assertThat(run("cache", "export", "--anonymous").out())
        .contains("unmistakable")
        .doesNotContain("secret");
    assertThat(pod.web.requests()).isEmpty();
  }

  @Test
  void aDamagedDocumentIsNamedAndFailsTheExport() throws IOException {
    try (Stream<Path> files = Files.list(home.resolve("podwalk"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String bytes = Files.readString(file, ISO_8859_1);
        Files.writeString(file, bytes.replace("unmistakable", "unmistakeble"), ISO_8859_1);
      }
    }
    Cli export = run("cache", "export");
    Cli again = run("cache", "export");

    assertThat(export.code()).isEqualTo(Main.FAILED);
    assertThat(export.err()).contains("damaged copy of " + pod.url("/notes/b"), "1 left out");
    assertThat(graphs(export)).hasSize(5).doesNotContain(pod.url("/notes/b"));
    assertThat(again.code()).isEqualTo(Main.CUT_SHORT);
    assertThat(again.err()).contains(pod.url("/notes/b") + " is left out");
  }

  private void syncAsAnn(String path) {
    var ann =
        new Authenticator() {
          @Override
          public String webId() {
            return ANN;
          }

          @Override
          public Map<String, String> headers(String method, URI url) {
            return Map.of("Authorization", "Bearer ann");
          }
        };
    try (Podwalk engine =
            Podwalk.builder()
                .onlyOrigin(pod.url("/"))
                .authenticator(ann)
                .cacheDirectory(home.resolve("podwalk"))
                .build();
        Results<String> urls = engine.prepareSync().seed(pod.url(path)).run()) {
      assertThat(urls.stream()).isNotEmpty();
    }
  }

  private static List<String> graphs(Cli export) throws IOException {
    return parse(export).contexts().stream().map(Value::stringValue).toList();
  }

  private static Model parse(Cli export) throws IOException {
    return Rio.parse(new StringReader(export.out()), RDFFormat.NQUADS);
  }

  private Cli run(String... arguments) {
    return Cli.run(
        Map.of(
            "XDG_CACHE_HOME",
            home.toString(),
            "XDG_CONFIG_HOME",
            home.resolve("config").toString()),
        arguments);
  }
}
