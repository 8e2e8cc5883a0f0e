package dev.podwalk.internal.results;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFHandlerException;
import org.eclipse.rdf4j.rio.RDFWriter;
import org.eclipse.rdf4j.rio.Rio;

/** Documents as N-Quads, each in the graph that its URL names. */
public final class QuadWriter {
  private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

  private final RDFWriter rio;

  public QuadWriter(Writer out) {
    this.rio = Rio.createWriter(RDFFormat.NQUADS, GraphWriter.escapingControls(out));
    rio.startRDF();
  }

  /** A graph that the document names inside itself becomes part of the document's own. */
  public void write(String url, List<Statement> triples) throws IOException {
    IRI graph = VALUES.createIRI(url);
    try {
      for (Statement triple : triples) {
        rio.handleStatement(
            VALUES.createStatement(
                triple.getSubject(), triple.getPredicate(), triple.getObject(), graph));
      }
    } catch (RDFHandlerException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getMessage(), e);
    }
  }
}
