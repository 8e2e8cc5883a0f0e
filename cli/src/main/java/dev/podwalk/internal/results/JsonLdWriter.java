package dev.podwalk.internal.results;

import dev.podwalk.PodwalkException;
import dev.podwalk.Report;
import dev.podwalk.internal.base.terms.LanguageTags;
import dev.podwalk.internal.base.terms.TripleTerms;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.jspecify.annotations.Nullable;

/**
 * JSON-LD, by Rio, which holds all triples until the end and takes a direction for part of the
 * language.
 */
final class JsonLdWriter implements RowWriter {
  /**
   * Stands for the {@code --} of a tag meanwhile, since Rio complains of a tag that is not BCP 47.
   */
  private static final String MARK = "-x-podwalk-";

  /** Cannot match inside a string, where quotes are escaped. */
  private static final Pattern DIRECTED =
      Pattern.compile("(\"@language\"\\s*:\\s*\"[\\w-]+)" + MARK + "(ltr|rtl)\"");

  private final Writer out;
  private final StringWriter text = new StringWriter();
  private final GraphWriter graph = new GraphWriter(RDFFormat.JSONLD, text);

  JsonLdWriter(Writer out) {
    this.out = out;
  }

  @Override
  public void truth(boolean answer) {
    graph.truth(answer);
  }

  @Override
  public void begin(List<String> columns) {
    graph.begin(columns);
  }

  @Override
  public void row(List<@Nullable Value> cells) {
    if (cells.get(2) instanceof Triple) {
      throw new PodwalkException(
          "a result holds a triple term, which JSON-LD cannot carry. Use another format, such as turtle");
    }
    List<@Nullable Value> marked = new ArrayList<>(cells);
    if (cells.get(2) instanceof Literal string && TripleTerms.needsRdf12(string)) {
      marked.set(
          2,
          SimpleValueFactory.getInstance()
              .createLiteral(
                  string.getLabel(),
                  LanguageTags.language(string) + MARK + LanguageTags.direction(string)));
    }
    graph.row(marked);
  }

  @Override
  public void end(Report report) throws IOException {
    graph.end(report);
    out.write(DIRECTED.matcher(text.getBuffer()).replaceAll("$1\", \"@direction\": \"$2\""));
    out.write("\n");
    out.flush();
  }
}
