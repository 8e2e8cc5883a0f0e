package dev.podwalk.internal.results;

import static java.util.Objects.requireNonNull;

import dev.podwalk.Report;
import dev.podwalk.internal.base.terms.TermSyntax;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;
import org.jspecify.annotations.Nullable;

/** N-Quads, and N-Triples, which is N-Quads without graphs. */
public final class QuadWriter implements RowWriter {
  private final Writer out;

  public QuadWriter(Writer out) {
    this.out = GraphWriter.escapingControls(out);
  }

  /**
   * Writes a document in the graph that its URL names, along with any graph that it names inside
   * itself.
   */
  public void write(String url, List<Statement> triples) throws IOException {
    IRI graph = SimpleValueFactory.getInstance().createIRI(url);
    for (Statement triple : triples) {
      row(List.of(triple.getSubject(), triple.getPredicate(), triple.getObject(), graph));
    }
  }

  @Override
  public void truth(boolean answer) {
    throw new IllegalStateException("a boolean is no graph");
  }

  @Override
  public void begin(List<String> columns) {}

  @Override
  public void row(List<@Nullable Value> cells) throws IOException {
    var line = new StringBuilder();
    for (Value cell : cells) {
      line.append(TermSyntax.of(requireNonNull(cell), QuadWriter::inUnicode)).append(' ');
    }
    out.write(line.append(".\n").toString());
  }

  private static String inUnicode(Value term) {
    var text = new StringBuilder();
    try {
      NTriplesUtil.append(term, text, /* xsdStringToPlain= */ true, /* escapeUnicode= */ false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  @Override
  public void end(Report report) throws IOException {
    out.flush();
  }
}
