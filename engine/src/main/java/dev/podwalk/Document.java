package dev.podwalk;

import java.util.List;
import org.eclipse.rdf4j.model.Statement;

/** An RDF document as it was read. Immutable, since queries share it. Not for apps to implement. */
public interface Document {
  /** Returns the URL after redirects, without a fragment. */
  String url();

  /** Returns the triples, in the order of the text. */
  List<Statement> triples();

  /** Returns the absolute targets of the response's {@code Link} headers with this relation. */
  List<String> links(String relation);
}
