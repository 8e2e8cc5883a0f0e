package dev.podwalk.internal.web.parse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.web.parse.turtle.Dialect;
import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.Shared;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The W3C's syntax and evaluation tests of RDF 1.1 and 1.2. Jena reads what is expected. */
@NeedsShared
class RdfSuiteTest {
  private static final String MANIFEST =
      "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
  private static final Map<String, Dialect> DIALECTS =
      Map.of(
          "ttl",
          Dialect.TURTLE,
          "trig",
          Dialect.TRIG,
          "nt",
          Dialect.N_TRIPLES,
          "nq",
          Dialect.N_QUADS);

  /** The negative tests that are read without a warning, by a pattern of their files' names. */
  private static final Map<String, String> ACCEPTED =
      Map.of(
          "(turtle|trig)-syntax-bad-uri-escape-04\\..*",
              "pods hold IRIs with braces, bars and the like, and links must match them",
          "turtle12-surrogate-pair-bad-0[12]\\.ttl",
              "rdflib.js escapes a character beyond U+FFFF as a surrogate pair",
          "ntriples-langdir-bad-4\\.nt",
              "a language tag is held to Turtle's grammar, not to BCP 47's lengths");

  @TestFactory
  Stream<DynamicTest> suites() throws IOException, InterruptedException {
    Path root = Shared.unpacked("w3c/rdf-tests.tar.xz");
    List<DynamicTest> tests = new ArrayList<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path manifest : files.filter(file -> file.endsWith("manifest.ttl")).sorted().toList()) {
        String base =
            "https://w3c.github.io/rdf-tests/" + root.relativize(manifest.getParent()) + "/";
        Model model =
            Rio.parse(new StringReader(Files.readString(manifest)), base, RDFFormat.TURTLE);
        for (Statement action : model.filter(null, Values.iri(MANIFEST + "action"), null)) {
          String url = action.getObject().stringValue();
          Path file = manifest.resolveSibling(url.substring(base.length()));
          boolean negative =
              model
                  .filter(action.getSubject(), RDF.TYPE, null)
                  .objects()
                  .toString()
                  .contains("Negative");
          Optional<Path> result =
              Models.getProperty(model, action.getSubject(), Values.iri(MANIFEST + "result"))
                  .map(iri -> manifest.resolveSibling(iri.stringValue().substring(base.length())));
          tests.add(
              DynamicTest.dynamicTest(
                  root.relativize(file).toString(),
                  () -> {
                    if (negative) {
                      isNoticed(file, url);
                    } else {
                      isRead(file, url, result);
                    }
                  }));
        }
      }
    }
    assertThat(tests).hasSizeGreaterThan(1_000);
    return tests.stream();
  }

  private static void isNoticed(Path file, String url) throws IOException {
    boolean noticed;
    try {
      noticed = !read(file, url).warnings().isEmpty();
    } catch (RDFParseException refused) {
      noticed = true;
    }
    String name = file.getFileName().toString();
    assertThat(noticed).as(name).isEqualTo(ACCEPTED.keySet().stream().noneMatch(name::matches));
  }

  private static void isRead(Path file, String url, Optional<Path> result) throws IOException {
    Triples triples = read(file, url);
    if (!url.endsWith(".rdf")) {
      assertThat(triples.warnings()).as(url).allMatch(warning -> warning.contains("kept as it is"));
    }
    if (result.isPresent()) {
      String expected = Files.readString(result.get());
      JenaReference.assertSame(triples.statements(), expected, Lang.NQUADS, url);
    }
  }

  private static Triples read(Path file, String url) throws IOException {
    byte[] body = Files.readAllBytes(file);
    Parsing parsing = Parsing.local(url);
    Dialect dialect = DIALECTS.get(url.substring(url.lastIndexOf('.') + 1));
    if (dialect == null) {
      return Objects.requireNonNull(
          DocumentParser.parse(body, "application/rdf+xml", null, parsing));
    }
    var triples = new Triples(parsing);
    TurtleFamily.read(dialect, body, url, parsing, triples);
    return triples;
  }
}
