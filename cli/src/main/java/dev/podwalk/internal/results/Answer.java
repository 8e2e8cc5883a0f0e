package dev.podwalk.internal.results;

import dev.podwalk.PodwalkException;
import dev.podwalk.QueryForm;
import dev.podwalk.Report;
import dev.podwalk.Results;
import dev.podwalk.internal.text.Screen;
import dev.podwalk.solid.Query;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.rio.RDFHandlerException;
import org.jspecify.annotations.Nullable;

/** A running query of any form, seen as columns and rows. */
public final class Answer implements AutoCloseable {
  /** How long a table waits after its first row, to get its columns' widths from more than one. */
  private static final Duration TABLE_LINGER = Duration.ofMillis(80);

  private final QueryForm form;
  private final List<String> columns;
  private final Results<?> results;
  private final Iterator<?> items;

  public Answer(Query query) {
    this.form = query.form();
    this.columns = columnsOf(query);
    this.results =
        form == QueryForm.SELECT
            ? query.select()
            : form == QueryForm.ASK ? query.ask() : query.construct();
    this.items = results.iterator();
  }

  public static List<String> columnsOf(Query query) {
    return Format.givesGraph(query.form())
        ? List.of("subject", "predicate", "object")
        : query.form() == QueryForm.ASK ? List.of("answer") : query.variables();
  }

  public List<String> columns() {
    return columns;
  }

  /** Waits for a row or the end. Throws if the query has failed. */
  public boolean hasNext() {
    return items.hasNext();
  }

  /** The cells of the next row; an unbound one is null. */
  public List<@Nullable Value> next() {
    Object item = items.next();
    if (item instanceof Statement triple) {
      return List.of(triple.getSubject(), triple.getPredicate(), triple.getObject());
    } else if (item instanceof BindingSet row) {
      return columns.stream().map(row::getValue).toList();
    }
    return List.of(BooleanLiteral.valueOf((Boolean) item));
  }

  public Results<?> results() {
    return results;
  }

  public Report report() {
    return results.report();
  }

  /**
   * For the command line: ends the document even if rows are missing, which the exit code tells.
   *
   * @param screen the terminal that a table should fit, if it goes to one
   */
  public void printTo(Writer out, Format format, boolean defuseFormulas, @Nullable Screen screen)
      throws IOException {
    write(out, format, defuseFormulas, /* closeIfCutShort= */ true, screen);
  }

  /** For the endpoint: if rows are missing, only JSON, which can say so, ends its document. */
  public void sendTo(Writer out, Format format) throws IOException {
    write(out, format, /* defuseFormulas= */ false, /* closeIfCutShort= */ false, null);
  }

  /**
   * Writes each row when it is found. Nothing is written before the first, so a query that fails at
   * once leaves no half document; one that fails later leaves its document unclosed.
   */
  private void write(
      Writer out,
      Format format,
      boolean defuseFormulas,
      boolean closeIfCutShort,
      @Nullable Screen screen)
      throws IOException {
    try {
      boolean any = hasNext();
      RowWriter writer = writer(out, format, defuseFormulas, screen);
      if (form == QueryForm.ASK) {
        writer.truth(any && BooleanLiteral.TRUE.equals(next().get(0)));
        // Waits for the end of the query, so that the report is final.
        hasNext();
      } else {
        writeRows(writer, out, format == Format.TABLE);
      }
      if (closeIfCutShort || format == Format.JSON || report().complete()) {
        writer.end(report());
      } else {
        writer.pause();
        out.flush();
      }
    } catch (RDFHandlerException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getMessage(), e);
    }
  }

  private void writeRows(RowWriter writer, Writer out, boolean lingers) throws IOException {
    long lingerUntil = System.nanoTime() + (lingers ? TABLE_LINGER.toNanos() : 0);
    writer.begin(columns);
    try {
      while (hasNext()) {
        writer.row(next());
        while (!results.ready() && System.nanoTime() - lingerUntil < 0) {
          LockSupport.parkNanos(1_000_000);
        }
        if (!results.ready()) {
          writer.pause();
          out.flush();
        }
      }
    } catch (PodwalkException e) {
      writer.pause();
      out.flush();
      throw e;
    }
  }

  private static RowWriter writer(
      Writer out, Format format, boolean defuseFormulas, @Nullable Screen screen)
      throws IOException {
    return switch (format) {
      case JSON -> new JsonWriter(out);
      case XML -> new XmlWriter(out);
      case CSV, TSV -> new SeparatedWriter(out, format == Format.TSV, defuseFormulas);
      case TABLE -> new TableWriter(out, screen);
      case NTRIPLES, NQUADS -> new QuadWriter(out);
      case JSONLD -> new JsonLdWriter(out);
      default -> new GraphWriter(format.syntax(), out);
    };
  }

  @Override
  public void close() {
    results.close();
  }
}
