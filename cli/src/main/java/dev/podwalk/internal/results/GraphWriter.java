package dev.podwalk.internal.results;

import dev.podwalk.Report;
import dev.podwalk.internal.text.Terminal;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFWriter;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.helpers.BasicWriterSettings;
import org.eclipse.rdf4j.rio.turtle.TurtleWriterSettings;
import org.jspecify.annotations.Nullable;

/** Triples in an RDF syntax, by Rio. */
final class GraphWriter implements RowWriter {
  private final RDFWriter rio;

  GraphWriter(RDFFormat syntax, Writer out) {
    // Pretty printing holds triples back, and abbreviating a number respells it.
    this.rio =
        create(syntax, out)
            .set(BasicWriterSettings.ENCODE_RDF_STAR, false)
            .set(BasicWriterSettings.PRETTY_PRINT, false)
            .set(TurtleWriterSettings.ABBREVIATE_NUMBERS, false);
  }

  private static RDFWriter create(RDFFormat syntax, Writer out) {
    if (syntax.equals(RDFFormat.RDFXML)) {
      return new RdfXml12Writer(out);
    }
    return syntax.equals(RDFFormat.JSONLD)
        ? Rio.createWriter(syntax, escapingControls(out))
        : new Turtle12Writer(escapingControls(out));
  }

  /** Rio leaves control characters in strings as they are. Turtle's escape is also JSON's. */
  static Writer escapingControls(Writer out) {
    return new Writer() {
      @Override
      public void write(char[] text, int offset, int length) throws IOException {
        int written = offset;
        for (int i = offset; i < offset + length; i++) {
          char letter = text[i];
          if ((letter < ' ' || letter > '~')
              && letter != '\n'
              && letter != '\t'
              && letter != '\r') {
            out.write(text, written, i - written);
            out.write(Terminal.safe(String.valueOf(letter)));
            written = i + 1;
          }
        }
        out.write(text, written, offset + length - written);
      }

      @Override
      public void flush() throws IOException {
        out.flush();
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void truth(boolean answer) {
    throw new IllegalStateException("a boolean is no graph");
  }

  @Override
  public void begin(List<String> columns) {
    rio.startRDF();
  }

  @Override
  public void row(List<@Nullable Value> cells) {

    rio.handleStatement(
        SimpleValueFactory.getInstance()
            .createStatement((Resource) cells.get(0), (IRI) cells.get(1), cells.get(2)));
  }

  @Override
  public void end(Report report) {
    rio.endRDF();
  }
}
