package dev.podwalk.internal.source.service;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.MapBindingSet;

/** Reads SPARQL 1.2 results in XML, row by row. RDF4J's parser drops base directions. */
final class XmlResults {
  private static final String ITS = "http://www.w3.org/2005/11/its";

  private final XMLStreamReader xml;

  private XmlResults(XMLStreamReader xml) {
    this.xml = xml;
  }

  /** Malformed results are an {@link IllegalArgumentException}. */
  static void read(InputStream body, Consumer<BindingSet> onRow) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      new XmlResults(factory.createXMLStreamReader(body)).readRows(onRow);
    } catch (XMLStreamException e) {
      if (e.getNestedException() instanceof IOException failure) {
        throw failure;
      }
      throw new IllegalArgumentException(String.valueOf(e.getMessage()).replace('\n', ' '), e);
    }
  }

  private void readRows(Consumer<BindingSet> onRow) throws XMLStreamException {
    boolean found = false;
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamConstants.START_ELEMENT && xml.getLocalName().equals("results")) {
        found = true;
        while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
          var row = new MapBindingSet();
          readTerms(0).forEach(row::addBinding);
          onRow.accept(row);
        }
      }
    }
    if (!found) {
      throw new IllegalArgumentException("there is no list of results");
    }
  }

  /** The bindings of a row by their variables, or the parts of a triple term by their positions. */
  private Map<String, Value> readTerms(int depth) throws XMLStreamException {
    Map<String, Value> terms = new HashMap<>();
    while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
      String name = depth == 0 ? xml.getAttributeValue(null, "name") : xml.getLocalName();
      if (name == null) {
        throw new IllegalArgumentException("a binding has no name");
      }
      while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
        if (xml.getLocalName().equals("unbound")) {
          xml.nextTag();
        } else {
          terms.put(name, readTerm(depth));
        }
      }
    }
    return terms;
  }

  private Value readTerm(int depth) throws XMLStreamException {
    return switch (xml.getLocalName()) {
      case "uri" -> ResultTerms.VALUES.createIRI(xml.getElementText());
      case "bnode" -> ResultTerms.VALUES.createBNode(xml.getElementText());
      case "triple" -> ResultTerms.triple(readTerms(ResultTerms.below(depth)));
      case "literal" -> {
        String language = xml.getAttributeValue(XMLConstants.XML_NS_URI, "lang");
        String direction = xml.getAttributeValue(ITS, "dir");
        String datatype = xml.getAttributeValue(null, "datatype");
        yield ResultTerms.literal(xml.getElementText(), language, direction, datatype);
      }
      default -> throw new IllegalArgumentException("a term has an unknown type");
    };
  }
}
