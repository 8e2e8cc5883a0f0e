package dev.podwalk.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.internal.base.url.Urls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.RDFList;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.sparql.resultset.RDFInput;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.BindingSet;

/** The W3C's test suites, served over HTTP as documents. */
public final class W3c implements AutoCloseable {
  public static final String MANIFEST = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
  public static final String QUERY = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";

  /** One entry of a manifest. */
  public record Case(String name, Resource entry) {
    public String type() {
      return entry.getPropertyResourceValue(org.apache.jena.vocabulary.RDF.type).getLocalName();
    }

    public boolean isApproved() {
      return all(entry, "http://www.w3.org/2001/sw/DataAccess/tests/test-dawg#approval").stream()
          .anyMatch(state -> state.getLocalName().equals("Approved"));
    }

    public Resource action() {
      return all(entry, MANIFEST + "action").get(0);
    }

    public String query() {
      return action().isAnon() ? urls("query").get(0) : action().getURI();
    }

    public String result() {
      return all(entry, MANIFEST + "result").get(0).getURI();
    }

    public List<String> urls(String property) {
      return all(action(), QUERY + property).stream().map(Resource::getURI).toList();
    }
  }

  private final Path folder;
  private final TestWeb web;

  /** The tests of queries. */
  public W3c() throws IOException, InterruptedException {
    this("sparql-tests.tar.xz");
  }

  public W3c(String archive) throws IOException, InterruptedException {
    folder = Shared.unpacked("w3c/" + archive);
    web = new TestWeb();
    web.put("/empty", "");
    web.otherwise(
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          TestWeb.respond(
              exchange,
              200,
              path.endsWith(".rdf") ? "application/rdf+xml" : "text/turtle",
              Files.readAllBytes(file(web.url(path))));
        });
  }

  public static List<Resource> all(Resource subject, String property) {
    return subject
        .listProperties(subject.getModel().createProperty(property))
        .mapWith(Statement::getResource)
        .toList();
  }

  /** The entries of some manifests, and of those that they include. */
  public List<Case> cases(String... manifests) {
    List<Case> cases = new ArrayList<>();
    for (String manifest : manifests) {
      Model model = model(web.url("/" + manifest));
      list(model, "include")
          .forEach(
              included -> cases.addAll(cases(included.getURI().substring(web.url("/").length()))));
      list(model, "entries")
          .forEach(
              entry ->
                  cases.add(
                      new Case(
                          manifest.replaceFirst("manifest.*", "")
                              + entry.getURI().replaceFirst(".*[#/]", ""),
                          entry)));
    }
    return cases;
  }

  private static List<Resource> list(Model model, String property) {
    return model.listObjectsOfProperty(model.createProperty(MANIFEST + property)).toList().stream()
        .flatMap(list -> list.as(RDFList.class).asJavaList().stream())
        .map(RDFNode::asResource)
        .toList();
  }

  public String empty() {
    return web.url("/empty");
  }

  public Path file(String url) {
    return folder.resolve(url.substring(web.url("/").length()));
  }

  public String text(String url) throws IOException {
    return Files.readString(file(url));
  }

  public Model model(String url) {
    return RDFParser.source(file(url)).base(url).toModel();
  }

  /** The expected rows of a SELECT, in order. */
  public List<Map<String, Value>> rows(String url) throws IOException {
    return rows(
        url.matches(".*\\.(ttl|rdf)")
            ? RDFInput.fromRDF(model(url))
            : ResultSetMgr.read(
                new ByteArrayInputStream(Files.readAllBytes(file(url))),
                org.apache.jena.riot.RDFLanguages.filenameToLang(url)));
  }

  public static List<Map<String, Value>> rows(org.apache.jena.query.ResultSet results) {
    List<Map<String, Value>> rows = new ArrayList<>();
    while (results.hasNext()) {
      Map<String, Value> row = new HashMap<>();
      results
          .nextBinding()
          .forEach((variable, node) -> row.put(variable.getVarName(), Jena.value(node)));
      rows.add(row);
    }
    return rows;
  }

  public boolean truth(String url) {
    if (!url.endsWith(".ttl")) {
      return ResultSetMgr.readBoolean(file(url).toString());
    }
    Model model = model(url);
    return model
        .listObjectsOfProperty(
            model.createProperty("http://www.w3.org/2001/sw/DataAccess/tests/result-set#boolean"))
        .next()
        .asLiteral()
        .getBoolean();
  }

  public static Map<String, Value> row(BindingSet bindings) {
    return bindings.getBindingNames().stream()
        .collect(Collectors.toMap(name -> name, bindings::getValue));
  }

  /**
   * Compares up to the names of blank nodes. SPARQL does not say how a computed number is spelt, so
   * numbers of one datatype compare by value.
   */
  public static void assertSameRows(
      List<Map<String, Value>> actual, List<Map<String, Value>> expected, boolean ordered) {
    assertThat(Models.isomorphic(asGraph(actual, ordered), asGraph(expected, ordered)))
        .as("got %s, expected %s", actual, expected)
        .isTrue();
  }

  private static org.eclipse.rdf4j.model.Model asGraph(
      List<Map<String, Value>> rows, boolean ordered) {
    var graph = new LinkedHashModel();
    Map<String, Integer> repeats = new HashMap<>();
    for (Map<String, Value> whole : rows) {
      Map<String, Value> row = new HashMap<>();
      whole.forEach((name, value) -> putParts(row, name, value));
      String shape =
          new TreeMap<>(row)
              .entrySet().stream()
                  .map(
                      cell ->
                          cell.getKey()
                              + (cell.getValue().isBNode() ? "_" : canonical(cell.getValue())))
                  .collect(joining());
      int number = repeats.merge(ordered ? "" : shape, 1, Integer::sum);
      boolean ground = row.values().stream().noneMatch(Value::isBNode);
      org.eclipse.rdf4j.model.Resource node =
          ordered || ground
              ? Values.iri(
                  "urn:row:" + number + ":" + UUID.nameUUIDFromBytes(shape.getBytes(UTF_8)))
              : Values.bnode();
      graph.add(node, RDF.TYPE, RDF.LIST);
      row.forEach(
          (name, value) ->
              graph.add(node, Values.iri("urn:column:" + Urls.encode(name)), canonical(value)));
    }
    return graph;
  }

  /** A triple term takes three columns, so that the blank nodes in it may be renamed too. */
  private static void putParts(Map<String, Value> row, String name, Value value) {
    if (value instanceof Triple triple) {
      putParts(row, name + "/s", triple.getSubject());
      putParts(row, name + "/p", triple.getPredicate());
      putParts(row, name + "/o", triple.getObject());
    } else {
      row.put(name, value);
    }
  }

  private static Value canonical(Value value) {
    if (!(value instanceof Literal literal)) {
      return value;
    }
    boolean number =
        XMLDatatypeUtil.isNumericDatatype(literal.getDatatype())
            && XMLDatatypeUtil.isValidValue(literal.getLabel(), literal.getDatatype());
    ValueFactory values = SimpleValueFactory.getInstance();
    return number
        ? values.createLiteral(Double.toString(literal.doubleValue()), literal.getDatatype())
        : literal
            .getLanguage()
            .map(tag -> values.createLiteral(literal.getLabel(), tag.toLowerCase(Locale.ROOT)))
            .orElse(literal);
  }

  @Override
  public void close() {
    web.close();
  }
}
