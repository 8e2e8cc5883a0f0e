package dev.podwalk.solid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.testing.W3c;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.jena.query.Dataset;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RDFWriter;
import org.apache.jena.vocabulary.RDFS;

/**
 * The graph store of one W3C test, in a container that is read and written without Podwalk. The
 * test's example hosts become folders in it, so a named graph is a document. The default graph
 * starts as one document, and ends as all that are not named graphs, since a new triple goes to its
 * subject's document.
 */
final class W3cGraphStore {
  private static final String UPDATE = "http://www.w3.org/2009/sparql/tests/test-update#";
  private static final String CONTAINS = "http://www.w3.org/ns/ldp#contains";
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final W3c suite;
  private final String container;
  private final Set<String> initialGraphs = new TreeSet<>();

  W3cGraphStore(W3c suite, String container) {
    this.suite = suite;
    this.container = container;
  }

  String defaultGraph() {
    return container + "default";
  }

  String request(Resource action) throws IOException {
    return text(W3c.all(action, UPDATE + "request").get(0));
  }

  /** A state is the action or the result of a manifest's entry. */
  Set<String> namedGraphs(Resource state) throws IOException {
    Set<String> names = new TreeSet<>(documents(state).keySet());
    names.remove(defaultGraph());
    return names;
  }

  void fill(Resource state) throws IOException, InterruptedException {
    initialGraphs.addAll(namedGraphs(state));
    for (Map.Entry<String, String> document : documents(state).entrySet()) {
      send(
          HttpRequest.newBuilder(URI.create(document.getKey()))
              .header("Content-Type", "text/turtle")
              .PUT(HttpRequest.BodyPublishers.ofString(document.getValue())));
    }
  }

  /** Describes each graph that differs, by its path. An empty graph equals an absent one. */
  Map<String, String> differencesFrom(Resource state) throws IOException, InterruptedException {
    Map<String, String> expected = documents(state);
    initialGraphs.forEach(name -> expected.putIfAbsent(name, ""));
    Map<String, Model> actual = new TreeMap<>();
    expected.keySet().forEach(name -> actual.put(name, ModelFactory.createDefaultModel()));
    for (String url : documentsBelow(container)) {
      actual.get(expected.containsKey(url) ? url : defaultGraph()).add(get(url));
    }
    Map<String, String> differences = new TreeMap<>();
    actual.forEach(
        (name, found) -> {
          Model wanted = parse(expected.get(name), name);
          if (!found.isIsomorphicWith(wanted)) {
            differences.put(
                name.replace(container, ""),
                "lacks %s and should not hold %s"
                    .formatted(
                        wanted.difference(found).listStatements().toList(),
                        found.difference(wanted).listStatements().toList())
                    .replace(container, ""));
          }
        });
    return differences;
  }

  boolean hasSameUnionAs(Resource state) throws IOException, InterruptedException {
    Model expected = ModelFactory.createDefaultModel();
    documents(state).forEach((name, turtle) -> expected.add(parse(turtle, name)));
    Model actual = ModelFactory.createDefaultModel();
    for (String url : documentsBelow(container)) {
      actual.add(get(url));
    }
    return actual.isIsomorphicWith(expected);
  }

  private static String asText(Model graph) {
    return RDFWriter.source(graph).lang(Lang.NTRIPLES).asString();
  }

  private Map<String, String> documents(Resource state) throws IOException {
    Map<String, String> turtle = new TreeMap<>(Map.of(defaultGraph(), ""));
    for (Resource file : W3c.all(state, UPDATE + "data")) {
      if (file.getURI().endsWith(".trig")) {
        Dataset dataset = RDFParser.fromString(text(file), Lang.TRIG).toDataset();
        turtle.put(defaultGraph(), asText(dataset.getDefaultModel()));
        dataset
            .listNames()
            .forEachRemaining(name -> turtle.put(name, asText(dataset.getNamedModel(name))));
      } else {
        turtle.put(defaultGraph(), text(file));
      }
    }
    for (Resource graph : W3c.all(state, UPDATE + "graphData")) {
      turtle.put(
          inContainer(graph.getProperty(RDFS.label).getString()),
          text(W3c.all(graph, UPDATE + "graph").get(0)));
    }
    return turtle;
  }

  private String text(Resource file) throws IOException {
    return inContainer(suite.text(file.getURI()));
  }

  private String inContainer(String text) {
    return text.replaceAll("http://(?=(www\\.)?example[./])", container);
  }

  private static List<String> documentsBelow(String url) throws IOException, InterruptedException {
    if (!url.endsWith("/")) {
      return List.of(url);
    }
    Model listing = get(url);
    List<String> documents = new ArrayList<>();
    for (RDFNode member : listing.listObjectsOfProperty(listing.getProperty(CONTAINS)).toList()) {
      documents.addAll(documentsBelow(member.asResource().getURI()));
    }
    return documents;
  }

  private static Model get(String url) throws IOException, InterruptedException {
    return parse(
        send(HttpRequest.newBuilder(URI.create(url)).header("Accept", "text/turtle")), url);
  }

  private static Model parse(String turtle, String base) {
    return RDFParser.fromString(turtle, Lang.TURTLE).base(base).toModel();
  }

  private static String send(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<String> response =
        CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as("%s: %s", response, response.body()).isBetween(200, 299);
    return response.body();
  }
}
