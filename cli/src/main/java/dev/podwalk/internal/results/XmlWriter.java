package dev.podwalk.internal.results;

import static java.util.Objects.requireNonNull;

import dev.podwalk.PodwalkException;
import dev.podwalk.Report;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.impl.ListBindingSet;
import org.eclipse.rdf4j.query.resultio.sparqlxml.SPARQLBooleanXMLWriter;
import org.eclipse.rdf4j.query.resultio.sparqlxml.SPARQLResultsXMLWriter;
import org.jspecify.annotations.Nullable;

/** SPARQL XML, by RDF4J. */
final class XmlWriter implements RowWriter {
  /** What XML 1.0 cannot hold, even escaped. */
  private static final Pattern FORBIDDEN =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");

  private final Writer out;
  private @Nullable SPARQLResultsXMLWriter rows;
  private List<String> columns = List.of();

  XmlWriter(Writer out) {
    this.out = out;
  }

  @Override
  public void truth(boolean answer) {
    new SPARQLBooleanXMLWriter(out).handleBoolean(answer);
  }

  @Override
  public void begin(List<String> names) {
    columns = names;
    rows = new SPARQLResultsXMLWriter(out);
    rows.startQueryResult(names);
  }

  static void checkWritable(List<@Nullable Value> cells) {
    if (cells.stream()
        .anyMatch(cell -> cell != null && FORBIDDEN.matcher(cell.stringValue()).find())) {
      throw new PodwalkException(
          "a result holds a control character that XML cannot carry. Use another format");
    }
  }

  @Override
  public void row(List<@Nullable Value> cells) {
    checkWritable(cells);
    requireNonNull(rows).handleSolution(new ListBindingSet(columns, cells));
  }

  @Override
  public void end(Report report) {
    if (rows != null) {
      rows.endQueryResult();
    }
  }
}
