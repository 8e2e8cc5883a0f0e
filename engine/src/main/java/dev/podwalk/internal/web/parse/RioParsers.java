package dev.podwalk.internal.web.parse;

import dev.podwalk.internal.base.url.Urls;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.rdf4j.common.xml.XMLReaderFactory;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.RDFParser;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;
import org.eclipse.rdf4j.rio.helpers.XMLParserSettings;
import org.eclipse.rdf4j.rio.rdfxml.RDFXMLParser;
import org.eclipse.rdf4j.rio.turtle.TurtleParser;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.XMLFilterImpl;

/**
 * Sets up Rio's parsers. Checking IRIs is left to {@link Triples}, since here one bad IRI would end
 * the parse.
 */
public final class RioParsers {
  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  private RioParsers() {}

  /** For a file of our own that may be too large to hold in memory, as a document is held. */
  public static RDFParser turtleStream() {
    return lenient(new TurtleParser());
  }

  private static RDFParser lenient(RDFParser parser) {
    return parser
        .set(BasicParserSettings.VERIFY_URI_SYNTAX, false)
        .set(BasicParserSettings.VERIFY_RELATIVE_URIS, false)
        .set(BasicParserSettings.VERIFY_LANGUAGE_TAGS, false)
        .set(BasicParserSettings.PROCESS_ENCODED_RDF_STAR, false)
        .set(BasicParserSettings.NAMESPACES, Set.of());
  }

  static RDFParser rdfXml(Parsing parsing, Consumer<String> warnings) {
    RDFParser parser =
        new RDFXMLParser() {
          private String base = parsing.url();

          @Override
          protected void setBaseURI(String iri) {
            base = iri;
            super.setBaseURI(iri);
          }

          @Override
          protected IRI resolveURI(String iri) {
            return VALUES.createIRI(Urls.resolve(base, iri));
          }
        };
    return lenient(parser)
        .set(XMLParserSettings.CUSTOM_XML_READER, new RdfXml12(boundedReader(parsing), warnings))
        .set(XMLParserSettings.SECURE_PROCESSING, true)
        .set(XMLParserSettings.LOAD_EXTERNAL_DTD, false)
        .set(XMLParserSettings.EXTERNAL_GENERAL_ENTITIES, false)
        .set(XMLParserSettings.EXTERNAL_PARAMETER_ENTITIES, false);
  }

  private static XMLFilterImpl boundedReader(Parsing parsing) {
    try {
      return new XMLFilterImpl(XMLReaderFactory.createXMLReader()) {
        private int depth;

        @Override
        public void startElement(String uri, String localName, String name, Attributes attributes)
            throws SAXException {
          // A level of RDF takes two elements.
          parsing.checkNesting(++depth / 2);
          super.startElement(uri, localName, name, attributes);
        }

        @Override
        public void endElement(String uri, String localName, String name) throws SAXException {
          depth--;
          super.endElement(uri, localName, name);
        }

        @Override
        public void characters(char[] text, int start, int length) throws SAXException {
          // Entities can make the text far longer than the document.
          parsing.memory().accept(4L * length);
          super.characters(text, start, length);
        }
      };
    } catch (SAXException e) {
      throw new IllegalStateException("this Java has no XML parser", e);
    }
  }
}
