package dev.podwalk.internal.results;

import static java.util.stream.Collectors.joining;

import dev.podwalk.internal.base.terms.TermSyntax;
import dev.podwalk.internal.bench.Spreadsheets;
import dev.podwalk.internal.text.Terminal;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** The W3C's CSV and TSV. RDF4J's writers respell numbers, and so change the terms. */
record SeparatedWriter(Writer out, boolean tabs, boolean defuseFormulas) implements RowWriter {
  @Override
  public void truth(boolean answer) throws IOException {
    line(Stream.of(Boolean.toString(answer)));
  }

  @Override
  public void begin(List<String> columns) throws IOException {
    line(columns.stream().map(column -> tabs ? "?" + column : column));
  }

  @Override
  public void row(List<@Nullable Value> cells) throws IOException {
    line(
        cells.stream()
            .map(
                cell ->
                    cell == null
                        ? ""
                        : tabs ? TermSyntax.of(cell, SeparatedWriter::asTurtle) : asText(cell)));
  }

  private void line(Stream<String> cells) throws IOException {
    out.write(cells.collect(joining(tabs ? "\t" : ",", "", tabs ? "\n" : "\r\n")));
  }

  private String asText(Value cell) {
    String text =
        cell.isTriple()
            ? TermSyntax.of(
                cell, part -> part.isLiteral() ? quoted(part.stringValue()) : bare(part))
            : bare(cell);
    String safe = defuseFormulas ? Spreadsheets.defused(text) : text;
    return safe.chars().anyMatch(c -> "\",\r\n".indexOf(c) >= 0) ? quoted(safe) : safe;
  }

  private static String bare(Value term) {
    return term.isBNode() ? "_:" + term.stringValue() : term.stringValue();
  }

  private static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  private static String asTurtle(Value cell) {
    if (cell instanceof Literal literal) {
      String text = literal.getLabel();
      if ((literal.getDatatype().equals(XSD.INTEGER) && text.matches("[+-]?\\d+"))
          || (literal.getDatatype().equals(XSD.DECIMAL) && text.matches("[+-]?\\d*\\.\\d+"))) {
        return text;
      }
      String suffix =
          literal
              .getLanguage()
              .map(language -> "@" + language)
              .orElse(
                  literal.getDatatype().equals(XSD.STRING)
                      ? ""
                      : "^^<" + literal.getDatatype() + ">");
      return Terminal.safe('"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"' + suffix);
    }
    return cell.isBNode() ? TermSyntax.of(cell) : Terminal.safe("<" + cell + ">");
  }
}
