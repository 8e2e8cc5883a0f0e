package dev.podwalk.internal.endpoint;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.podwalk.Document;
import dev.podwalk.Event;
import dev.podwalk.Report;
import dev.podwalk.internal.exec.PlanProfile;
import dev.podwalk.internal.results.JsonWriter;
import dev.podwalk.internal.text.Flags;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** What the workbench is told of a query, as lines of JSON arrays. Thread-safe. */
final class WalkLines implements PlanProfile.Listener {
  private static final JsonFactory JSON = new JsonFactory();
  private static final long FLUSH_EVERY_NANOS = 30_000_000;

  /** After so many lines, a busy query is flushed by time rather than line by line. */
  private static final int FLUSHED_SINGLY = 2_000;

  private static final int MOST_TERMS = 2_000;

  private final JsonGenerator json;
  private final Set<Value> terms = new HashSet<>();
  private long lastFlush = System.nanoTime();
  private long count;

  WalkLines(Writer out) throws IOException {
    this.json = JSON.createGenerator(out).setRootValueSeparator(null);
  }

  @Override
  public void accept(Event event) {
    if (event instanceof Event.LinkQueued link) {
      write("queued", link.url(), link.from(), link.rule());
    } else if (event instanceof Event.DocumentRead read) {
      write("read", read.url(), read.triples() + " triples");
    } else if (event instanceof Event.DocumentFailed failed) {
      write("failed", failed.url(), Flags.named(failed.message()), failed.cause());
    } else if (event instanceof Event.LinkSkipped skipped) {
      write("skipped", skipped.url(), skipped.reason());
    } else if (event instanceof Event.PlanChanged change) {
      write("restart", change.elapsed().toMillis(), change.reason());
    } else if (event instanceof PlanProfile plan) {
      write("plan", plan.steps().stream().map(WalkLines::fieldsOf).toList(), plan.notes());
    } else if (event instanceof Event.FrontFound front) {
      for (int i = 0; i < front.plans().size(); i++) {
        Event.Tradeoff plan = front.plans().get(i);
        write("tradeoff", plan.documents(), plan.rows(), i == front.chosen());
      }
    }
  }

  private static List<?> fieldsOf(PlanProfile.Step step) {
    PlanProfile.Figures figures = step.figures();
    return figures == null
        ? List.of(step.depth(), step.label())
        : List.of(
            step.depth(),
            step.label(),
            Math.round(figures.estimatedRows()),
            figures.rows(),
            figures.nanos() / 1e6,
            figures.remark());
  }

  /** Tells of each new predicate and class, for the editor to complete. */
  synchronized void vocabularyOf(Document document) {
    for (Statement triple : document.triples()) {
      term(triple.getPredicate());
      if (triple.getPredicate().equals(RDF.TYPE)) {
        term(triple.getObject());
      }
    }
  }

  private void term(Value term) {
    if (term.isIRI() && terms.size() < MOST_TERMS && terms.add(term)) {
      write("term", term.stringValue());
    }
  }

  synchronized void write(String kind, @Nullable Object... fields) {
    try {
      json.writeStartArray();
      json.writeString(kind);
      for (Object field : fields) {
        writeField(field);
      }
      json.writeEndArray();
      json.writeRaw('\n');
      if (count++ < FLUSHED_SINGLY || System.nanoTime() - lastFlush > FLUSH_EVERY_NANOS) {
        flush();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void writeField(@Nullable Object field) throws IOException {
    if (field instanceof Value term) {
      JsonWriter.writeTerm(json, term);
    } else if (field instanceof Report report) {
      JsonWriter.writeReport(json, report);
    } else if (field instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        writeField(item);
      }
      json.writeEndArray();
    } else {
      json.writeObject(field);
    }
  }

  synchronized void flush() throws IOException {
    json.flush();
    lastFlush = System.nanoTime();
  }
}
