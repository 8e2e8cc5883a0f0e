package dev.podwalk.internal.results;

import java.io.IOException;
import java.io.Writer;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.rio.turtle.TurtleWriter;

/** Rio's Turtle, with triple terms. It is also TriG, for a default graph. */
final class Turtle12Writer extends TurtleWriter {
  Turtle12Writer(Writer out) {
    super(out);
  }

  @Override
  protected void writeTriple(Triple term, boolean canShorten) throws IOException {
    writer.write("<<( ");
    writeValue(term.getSubject(), false);
    writer.write(" ");
    writeURI(term.getPredicate());
    writer.write(" ");
    writeValue(term.getObject(), false);
    writer.write(" )>>");
  }
}
