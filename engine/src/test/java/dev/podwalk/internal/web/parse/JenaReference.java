package dev.podwalk.internal.web.parse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.sparql.core.Quad;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Models;

/** Compares triples with those that Jena reads from a text, up to the names of blank nodes. */
final class JenaReference {
  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  private JenaReference() {}

  static void assertSame(List<Statement> actual, String text, Lang syntax, String base) {
    Model expected = new LinkedHashModel();
    RDFParser.create()
        .fromString(text)
        .lang(syntax)
        .base(base)
        .checking(false)
        .errorHandler(ErrorHandlerFactory.errorHandlerNoWarnings)
        .parse(
            new StreamRDFBase() {
              @Override
              public void triple(Triple triple) {
                quad(new Quad(Quad.defaultGraphIRI, triple));
              }

              @Override
              public void quad(Quad quad) {
                expected.add(
                    (Resource) value(quad.getSubject()),
                    (IRI) value(quad.getPredicate()),
                    value(quad.getObject()),
                    quad.isDefaultGraph() ? null : (Resource) value(quad.getGraph()));
              }
            });
    assertThat(Models.isomorphic(flattened(actual), flattened(expected)))
        .as(() -> base + "\n" + text + "\nwas read as " + actual + "\nand by Jena as " + expected)
        .isTrue();
  }

  /**
   * RDF4J does not match blank nodes inside triple terms, so each term becomes a described node.
   */
  private static Model flattened(Collection<Statement> triples) {
    Model flat = new LinkedHashModel();
    Map<Value, Resource> nodes = new HashMap<>();
    for (Statement triple : triples) {
      flat.add(
          triple.getSubject(),
          triple.getPredicate(),
          flattened(triple.getObject(), nodes, flat),
          triple.getContext());
    }
    return flat;
  }

  private static Value flattened(Value term, Map<Value, Resource> nodes, Model flat) {
    if (!(term instanceof org.eclipse.rdf4j.model.Triple triple)) {
      return term;
    }
    Resource node = nodes.computeIfAbsent(term, key -> VALUES.createBNode());
    flat.add(node, VALUES.createIRI("urn:part:subject"), triple.getSubject());
    flat.add(node, VALUES.createIRI("urn:part:predicate"), triple.getPredicate());
    flat.add(node, VALUES.createIRI("urn:part:object"), flattened(triple.getObject(), nodes, flat));
    return node;
  }

  private static Value value(Node node) {
    if (node.isURI()) {
      return VALUES.createIRI(node.getURI());
    } else if (node.isBlank()) {
      return VALUES.createBNode(node.getBlankNodeLabel());
    } else if (node.isTripleTerm()) {
      Triple triple = node.getTriple();
      return VALUES.createTriple(
          (Resource) value(triple.getSubject()),
          (IRI) value(triple.getPredicate()),
          value(triple.getObject()));
    } else if (node.getLiteralBaseDirection() != null) {
      return VALUES.createLiteral(
          node.getLiteralLexicalForm(),
          node.getLiteralLanguage() + "--" + node.getLiteralBaseDirection().direction());
    }
    return node.getLiteralLanguage().isEmpty()
        ? VALUES.createLiteral(
            node.getLiteralLexicalForm(), VALUES.createIRI(node.getLiteralDatatypeURI()))
        : VALUES.createLiteral(node.getLiteralLexicalForm(), node.getLiteralLanguage());
  }
}
