package dev.podwalk.internal.results;

import dev.podwalk.PodwalkException;
import dev.podwalk.internal.base.terms.TripleTerms;
import java.io.IOException;
import java.io.Writer;
import org.eclipse.rdf4j.common.xml.XMLUtil;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.rio.RDFHandlerException;
import org.eclipse.rdf4j.rio.rdfxml.RDFXMLWriter;

/** Rio's RDF/XML, and a description of its own for each triple that needs RDF/XML 1.2. */
final class RdfXml12Writer extends RDFXMLWriter {
  RdfXml12Writer(Writer out) {
    super(out);
  }

  @Override
  protected void consumeStatement(Statement triple) {
    XmlText.checkWritable(triple.getSubject());
    XmlText.checkWritable(triple.getPredicate());
    XmlText.checkWritable(triple.getObject());
    if (!TripleTerms.needsRdf12(triple.getObject())) {
      super.consumeStatement(triple);
      return;
    }
    try {
      if (!headerWritten) {
        writeHeader();
      }
      flushPendingStatements();
      writer.write(
          "\n"
              + description(
                  XmlText.attribute("rdf:version", "1.2"),
                  triple.getSubject(),
                  triple.getPredicate(),
                  triple.getObject())
              + "\n");
    } catch (IOException e) {
      throw new RDFHandlerException(e);
    }
  }

  private String description(String version, Value subject, IRI predicate, Value object)
      throws IOException {
    String iri = predicate.stringValue();
    int split = XMLUtil.findURISplitIndex(iri);
    if (split < 0) {
      throw new PodwalkException(
          "RDF/XML cannot name the predicate <" + iri + ">. Use another format");
    }
    String name = iri.substring(split);
    return "<rdf:Description%s%s><%s%s%s</%s></rdf:Description>"
        .formatted(
            version,
            reference("rdf:about", subject),
            name,
            XmlText.attribute("xmlns", iri.substring(0, split)),
            attributesAndContent(object),
            name);
  }

  private String attributesAndContent(Value object) throws IOException {
    if (object instanceof Triple term) {
      return " rdf:parseType='Triple'>"
          + description("", term.getSubject(), term.getPredicate(), term.getObject());
    }
    return object instanceof Literal literal
        ? XmlText.attributesOf(literal, "rdf:datatype") + ">" + XmlText.content(literal)
        : reference("rdf:resource", object) + ">";
  }

  private String reference(String attributeForIri, Value node) throws IOException {
    return node instanceof BNode blank
        ? XmlText.attribute("rdf:nodeID", getValidNodeId(blank))
        : XmlText.attribute(attributeForIri, node.stringValue());
  }
}
