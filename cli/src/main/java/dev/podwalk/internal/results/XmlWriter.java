package dev.podwalk.internal.results;

import dev.podwalk.Report;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** SPARQL XML. RDF4J's writer has neither directions nor the triple terms of RDF 1.2. */
final class XmlWriter implements RowWriter {
  private static final String START =
      "<?xml version='1.0' encoding='UTF-8'?>\n<sparql xmlns='http://www.w3.org/2005/sparql-results#'>\n\t<head>\n";

  private final Writer out;
  private List<String> columns = List.of();
  private boolean inRows;

  XmlWriter(Writer out) {
    this.out = out;
  }

  @Override
  public void truth(boolean answer) throws IOException {
    out.write(START + "\t</head>\n\t<boolean>" + answer + "</boolean>\n</sparql>\n");
  }

  @Override
  public void begin(List<String> names) throws IOException {
    columns = names;
    inRows = true;
    out.write(START);
    for (String name : names) {
      out.write("\t\t<variable" + XmlText.attribute("name", name) + "/>\n");
    }
    out.write("\t</head>\n\t<results>\n");
  }

  @Override
  public void row(List<@Nullable Value> cells) throws IOException {
    var result = new StringBuilder("\t\t<result>\n");
    for (int column = 0; column < cells.size(); column++) {
      Value cell = cells.get(column);
      if (cell != null) {
        result.append("\t\t\t<binding").append(XmlText.attribute("name", columns.get(column)));
        result.append(">\n\t\t\t\t").append(element(cell)).append("\n\t\t\t</binding>\n");
      }
    }
    out.append(result).write("\t\t</result>\n");
  }

  private static String element(Value term) {
    if (term instanceof Triple triple) {
      return "<triple><subject>%s</subject><predicate>%s</predicate><object>%s</object></triple>"
          .formatted(
              element(triple.getSubject()),
              element(triple.getPredicate()),
              element(triple.getObject()));
    }
    String text = XmlText.content(term);
    if (term instanceof Literal literal) {
      return "<literal" + XmlText.attributesOf(literal, "datatype") + ">" + text + "</literal>";
    }
    return term.isIRI() ? "<uri>" + text + "</uri>" : "<bnode>" + text + "</bnode>";
  }

  @Override
  public void end(Report report) throws IOException {
    if (inRows) {
      out.write("\t</results>\n</sparql>\n");
    }
    out.flush();
  }
}
